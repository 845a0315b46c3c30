import {
  InputError,
  type InputLimits,
  type LinearProblem,
  type Numeric,
  quote,
  suggestion,
} from '@primalq/problems';
import { isNegative, negated, sum } from '../numbers';
import { Warnings } from '../warnings';
import { type DraftRow, emptyTerms, ModelDraft } from './model-draft';
import { applyBound, applyDefaultBounds, parseBound } from './mps-bounds';
import { fixedFields, freeFields, isTrailingComment } from './mps-fields';

const REFUSED_SECTIONS = new Map([
  ['QUADOBJ', 'quadratic objectives'],
  ['QMATRIX', 'quadratic objectives'],
  ['QSECTION', 'quadratic terms'],
  ['QCMATRIX', 'quadratic constraints'],
  ['CSECTION', 'cone constraints'],
  ['SOS', 'special ordered sets (SOS)'],
  ['SETS', 'special ordered sets (SOS)'],
  ['INDICATORS', 'indicator constraints'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'piecewise-linear objectives'],
]);
const ROW_SECTIONS = ['ROWS', 'LAZYCONS', 'USERCUTS'];
const OPENING_SECTIONS = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME'];
const SECTIONS = new Set([
  ...OPENING_SECTIONS,
  ...ROW_SECTIONS,
  ...['COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'ENDATA'],
  ...REFUSED_SECTIONS.keys(),
]);

/** The first line of a maximisation that we wrote. Other solvers skip it; we restore the sense. */
export const NEGATED_MAXIMUM =
  '* Maximisation: the objective is negated, so the maximum is minus the minimum.';

interface MpsRow extends DraftRow {
  readonly type: string;
  rhs?: Numeric;
  range?: Numeric;
}

/** Reads free MPS, or fixed MPS where that fits the file better. */
export function readMps(text: string, limits: InputLimits, warnings: Warnings): LinearProblem {
  const free = attempt(new MpsReader(limits, false), text);
  const fixed = free.flaws === 0 ? free : attempt(new MpsReader(limits, true), text);
  const bothFailed = free.flaws === Infinity && fixed.flaws === Infinity;
  const prefersFixed = bothFailed
    ? fixed.reader.draft.line > free.reader.draft.line
    : fixed.flaws < free.flaws;
  const { reader, outcome } = prefersFixed ? fixed : free;
  if (outcome instanceof InputError) throw outcome;
  warnings.addAll(reader.warnings);
  return outcome;
}

function attempt(
  reader: MpsReader,
  text: string,
): { reader: MpsReader; outcome: LinearProblem | InputError; flaws: number } {
  try {
    return { reader, outcome: reader.read(text), flaws: reader.warnings.count };
  } catch (error) {
    if (error instanceof InputError) return { reader, outcome: error, flaws: Infinity };
    throw error;
  }
}

class MpsReader {
  readonly draft: ModelDraft;
  readonly warnings = new Warnings();
  private readonly rows = new Map<string, MpsRow>();
  private readonly firstSets = new Map<string, string>();
  private section = 'NAME';
  private objectiveName: string | undefined;
  private isInIntegerBlock = false;

  constructor(
    limits: InputLimits,
    private readonly isFixed: boolean,
  ) {
    this.draft = new ModelDraft(limits);
  }

  read(text: string): LinearProblem {
    const draft: ModelDraft = this.draft;
    for (let start = 0, number = 1; this.section !== 'ENDATA'; number++) {
      if (start >= text.length) draft.fail('the file ends without ENDATA, so it may have been cut short');
      const end = text.indexOf('\n', start) + 1 || text.length;
      const line = text.slice(start, end).trimEnd();
      start = end;
      draft.line = number;
      if (line !== '' && !line.startsWith('*')) this.readLine(line);
    }
    if (this.objectiveName !== undefined && this.rows.get(this.objectiveName)?.type !== 'N') {
      draft.fail(`OBJNAME names ${quote(this.objectiveName)}, which is not an N row`);
    }
    for (const row of this.rows.values()) {
      if (row.type !== 'N') setSides(row);
      else if (row.terms === draft.objective) draft.offset = negated(row.rhs ?? 0);
    }
    for (const column of draft.columns.values()) applyDefaultBounds(column, this.warnings);
    if (text.trimStart().startsWith(NEGATED_MAXIMUM) && draft.sense === 'min') {
      draft.sense = 'max';
      draft.offset = negated(draft.offset);
      for (const id of Object.keys(draft.objective)) draft.objective[id] = negated(draft.objective[id]);
    }
    return draft.toProblem();
  }

  private readLine(line: string): void {
    const draft: ModelDraft = this.draft;
    const words = freeFields(line);
    const keyword = words[0].toUpperCase();
    const isIndented = line[0] !== words[0][0];
    if (SECTIONS.has(keyword) && this.isHeading(keyword, words, isIndented)) {
      this.section = keyword;
      if (words.length > 1 && OPENING_SECTIONS.includes(keyword)) this.readOpening(words.slice(1));
    } else if (OPENING_SECTIONS.includes(this.section)) {
      if (words[0].startsWith('*')) return;
      if (this.section === 'NAME') draft.fail(`expected NAME or ROWS, found ${quote(line.trim())}`);
      this.readOpening(words);
    } else if (words.length === 1 && !isIndented) {
      draft.fail(`no section ${quote(words[0])}${suggestion(words[0], SECTIONS)}`);
    } else {
      const fields = this.isFixed ? fixedFields(line) : words;
      if (fields === null || fields.length === 0) draft.fail('a field is outside the columns of fixed MPS');
      this.readData(fields);
    }
  }

  /** A column or a set may have the name of a section. */
  private isHeading(keyword: string, words: readonly string[], isIndented: boolean): boolean {
    if (words.length === 1 || OPENING_SECTIONS.includes(this.section)) return true;
    if (isIndented) return false;
    if (isTrailingComment(words[1]) && !this.rows.has(words[1])) return true;
    return words.length === 2 ? keyword !== this.section : keyword === 'CSECTION';
  }

  private readOpening([word]: readonly string[]): void {
    if (this.section === 'OBJNAME') this.objectiveName = word;
    if (!this.section.startsWith('OBJSENS')) return;
    if (!/^(max|min)(imi[sz]e)?$/i.test(word)) this.draft.fail(`OBJSENSE is MAX or MIN, not ${quote(word)}`);
    this.draft.sense = /^max/i.test(word) ? 'max' : 'min';
  }

  private readData(fields: readonly string[]): void {
    const { section, draft } = this;
    if (section === 'COLUMNS') this.readColumn(fields);
    else if (section === 'RHS') this.readSide(fields, 'rhs');
    else if (section === 'RANGES') this.readSide(fields, 'range');
    else if (ROW_SECTIONS.includes(section)) this.readRow(fields);
    else if (section === 'BOUNDS') {
      const bound = parseBound(fields, draft);
      if (this.isFirstSet(bound.set)) applyBound(bound, draft, this.warnings);
    } else draft.refuse(`${section}: ${REFUSED_SECTIONS.get(section)}`);
  }

  private readRow([letter, id, extra]: readonly string[]): void {
    const { draft } = this;
    const type = letter.toUpperCase();
    if (!['N', 'L', 'G', 'E'].includes(type))
      draft.fail(`a row's type is N, L, G or E, not ${quote(letter)}`);
    if (id === undefined) draft.fail('the row has no name');
    if (extra !== undefined && !isTrailingComment(extra))
      draft.fail(`unexpected ${quote(extra)} after the row's name`);
    if (this.rows.has(id)) draft.fail(`there is already a row ${quote(id)}`);

    if (type === 'N') this.objectiveName ??= id;
    const terms = id === this.objectiveName ? draft.objective : emptyTerms();
    const row: MpsRow = { id, type, terms, lower: -Infinity, upper: Infinity };
    this.rows.set(id, row);
    if (type !== 'N') draft.addRow(row);
    else if (id !== this.objectiveName) this.warn(`row ${quote(id)} is a second N row, and is left out`);
  }

  private readColumn(fields: readonly string[]): void {
    const { draft } = this;
    if (/^['"]?MARKER['"]?$/i.test(fields[1]) && !this.rows.has(fields[1])) {
      this.readMarker(fields[2] ?? '');
      return;
    }
    if (fields.includes("'SOSORG'")) draft.refuse('special ordered sets (SOS)');
    const column = draft.column(fields[0]);
    if (this.isInIntegerBlock) column.type = 'integer';
    this.forEachEntry(fields, 1, (row, text) => {
      const coefficient = draft.number(text);
      if (row.terms[column.id] === undefined) draft.addTerm(row.terms, column, coefficient);
      else
        this.warn(
          `column ${quote(column.id)} is in row ${quote(row.id as string)} twice; the first value counts`,
        );
    });
  }

  private readMarker(field: string): void {
    const marker = field.replace(/['"]/g, '').toUpperCase();
    if (marker.startsWith('SOS')) this.draft.refuse('special ordered sets (SOS)');
    if (marker !== 'INTORG' && marker !== 'INTEND')
      this.draft.fail(`a marker is 'INTORG' or 'INTEND', not ${quote(field)}`);
    this.isInIntegerBlock = marker === 'INTORG';
  }

  private readSide(fields: readonly string[], side: 'rhs' | 'range'): void {
    const hasSet = !this.rows.has(fields[0]) || (fields.length % 2 === 1 && this.rows.has(fields[1]));
    if (!this.isFirstSet(hasSet ? fields[0] : '')) return;
    this.forEachEntry(fields, hasSet ? 1 : 0, (row, text) => {
      const name = quote(row.id as string);
      if (side === 'range' && row.type === 'N')
        this.warn(`row ${name} is an N row, so its range is left out`);
      else if (row[side] !== undefined)
        this.warn(`row ${name} is in ${this.section} twice; the first value counts`);
      const value = row.type === 'N' ? this.draft.number(text) : this.draft.bound(text);
      row[side] ??= value;
    });
  }

  /** Visits the pairs of a row and a value that a line holds from field `first` on. */
  private forEachEntry(
    fields: readonly string[],
    first: number,
    visit: (row: MpsRow, value: string) => void,
  ): void {
    const { draft } = this;
    if (fields.length === first) draft.fail(`expected a row and a value after ${quote(fields[0])}`);
    for (let at = first; at < fields.length; at += 2) {
      const row = this.rows.get(fields[at]);
      if (row === undefined && isTrailingComment(fields[at])) return;
      if (at + 1 === fields.length) draft.fail(`expected a row and a value, found only ${quote(fields[at])}`);
      if (row !== undefined) {
        visit(row, fields[at + 1]);
      } else {
        draft.bound(fields[at + 1]);
        this.warn(`ROWS has no row ${quote(fields[at])}, so its entry is left out`);
      }
    }
  }

  /** A section may hold alternative sets of values, of which the first is the model's. */
  private isFirstSet(name: string): boolean {
    if (name === '') return true;
    const first = this.firstSets.get(this.section) ?? name;
    this.firstSets.set(this.section, first);
    if (name !== first) {
      this.warnings.add(
        this.section,
        `only the first set, ${quote(first)}, is read; ${quote(name)} is left out`,
      );
    }
    return name === first;
  }

  private warn(message: string): void {
    this.warnings.add(this.draft.place, message);
  }
}

/** A range R widens a G row upwards and an L row downwards by |R|, and an E row in the direction of its sign. */
function setSides(row: MpsRow): void {
  const { type, rhs = 0, range } = row;
  if (type !== 'L') row.lower = rhs;
  if (type !== 'G') row.upper = rhs;
  if (range === undefined || isInfinite(rhs)) return;
  const goesDown = type === 'L' || (type === 'E' && isNegative(range));
  const step = goesDown === isNegative(range) ? range : negated(range);
  row[goesDown ? 'lower' : 'upper'] = isInfinite(step) ? step : sum(rhs, step);
}

function isInfinite(value: Numeric): boolean {
  return value === Infinity || value === -Infinity;
}
