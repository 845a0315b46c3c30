import { InputError, type InputLimits, quote, suggestion } from '@primalq/problems';
import type { FileContents } from '../files';
import type { Warnings } from '../warnings';
import { type Findings, findTables, ROWS_ABOVE_A_HEADER } from './find-tables';
import { ALL_LAYOUTS, SHEET_KINDS, type SheetKindName } from './kinds';
import { columnsOf, missingFrom, otherColumns, PROBLEM_FIELD } from './layout';
import { Names } from './names';
import { Notation } from './notation';
import { filledDown, type Part, Reading, readEach, type SheetKind } from './reading';
import { SETTINGS } from './settings';
import { cellCounter, placeOfRow, type Sheet } from './sheet';
import type { Entry, SheetFile, Table } from './table';
import { Vocabulary } from './words';

const KIND_NAMES = new Vocabulary<SheetKindName>({
  tasks: 'tasks',
  staffing: 'staffing',
  assignment: 'assignment',
  roster: 'roster, rota',
});
const DECIMAL_MARKS = new Vocabulary({ '.': 'point, dot, period', ',': 'comma' });
/** Their cells hold names and lists, in which `1,2` and `1.2` say nothing of the decimal mark. */
const FIELDS_WITHOUT_DECIMALS = ['id', 'task', 'job', 'start', 'end', 'period', 'day', PROBLEM_FIELD];

/** The problems in a file's sheets. Their headings tell the kind. */
export function readSheets(
  sheets: readonly Sheet[],
  limits: InputLimits,
  warnings: Warnings,
): FileContents['problems'] {
  const notation = new Notation((purpose) => textsOf(tables, purpose), sheets[0]?.separator);
  const { kind, findings } = recogniseKind({ limits, warnings, notation }, sheets);
  const tables: Table[] = findings.flatMap((found) => found.tables);
  if (tables.every(({ layout }) => layout === SETTINGS)) throw noTableIn(sheets);
  findings.forEach(({ tables: own, notes }, at) => {
    const { name = '', rows } = sheets[at];
    if (own.length === 0 && rows.length > 0)
      warnings.add(`sheet ${quote(name)}`, 'has no header that is known, and is left out');
    else for (const [place, message] of notes) warnings.add(place, message);
  });
  readEach(tables, (table) => table.inspect());

  const problems: FileContents['problems'][number][] = [];
  readEach(problemsIn(tables, limits), ({ name, parts }) => {
    const reading = new Reading(parts, kind.settings);
    stateNotation(reading, notation);
    try {
      const problem = reading.validate(kind.build(reading), limits);
      problems.push(name === undefined ? { problem } : { name, problem });
    } catch (error) {
      if (!(error instanceof InputError) || name === undefined) throw error;
      throw new InputError(
        error.faults.map(({ path, message }) => ({ path: path || `problem ${quote(name)}`, message })),
      );
    }
  });
  for (const table of tables) table.warnOfUnreadColumns();
  return problems;
}

/** The kind that a setting names, or else the one that knows the most headings. */
function recogniseKind(file: SheetFile, sheets: readonly Sheet[]): { kind: SheetKind; findings: Findings[] } {
  const candidates = Object.entries(SHEET_KINDS).map(([name, kind]) => {
    const findings = sheets.map((sheet) => findTables(file, sheet, kind.layouts, kind.settings));
    const tables = findings.flatMap((found) => found.tables);
    const merit = tables.reduce((sum, { layout, columns }) => {
      const known = columns.filter(({ field }) => field !== undefined).length;
      return sum + (layout === SETTINGS ? 0.1 : known + (layout.fits === undefined ? 0 : 0.5));
    }, 0);
    return { name, kind, findings, tables, merit };
  });
  const best = candidates.reduce((first, other) => (other.merit > first.merit ? other : first));
  const stated = best.tables
    .flatMap(({ layout, entries }) => (layout === SETTINGS ? entries : []))
    .find((entry) => best.kind.settings.meaningOf(entry.get('setting')?.text ?? '') === 'kind')
    ?.get('value')
    ?.oneOf(KIND_NAMES);
  return candidates.find(({ name }) => name === stated) ?? best;
}

/** A table without a problem column is shared by all the problems. */
function* problemsIn(
  tables: readonly Table[],
  limits: InputLimits,
): Generator<{ name?: string; parts: Part[] }> {
  const problems = new Names<{ name: string; own: Map<Table, Entry[]> }>('problem');
  const shared = tables.map((table) =>
    filledDown(table.entries, PROBLEM_FIELD).flatMap((name, at) => {
      if (name === undefined) return [table.entries[at]];
      const { own } = problems.mention(name, (id) => ({ name: id, own: new Map() }));
      own
        .set(table, own.get(table) ?? [])
        .get(table)
        ?.push(table.entries[at]);
      return [];
    }),
  );
  const batch = problems.items;
  if (batch.length === 0) yield { parts: tables.map((table) => ({ table, entries: table.entries })) };
  // Shared rows are read once for each problem.
  cellCounter(limits)(
    batch.length * (tables.length + shared.flat().reduce((sum, { row }) => sum + row.cells.length, 0)),
  );
  for (const { name, own } of batch) {
    const parts = tables.map((table, at) => ({ table, entries: shared[at].concat(own.get(table) ?? []) }));
    yield { name, parts: parts.filter(({ entries }) => entries.length > 0) };
  }
}

function stateNotation(reading: Reading, notation: Notation): void {
  const mark = reading.get('decimalMark');
  const order = reading.get('dateOrder');
  notation.statedMark = mark?.text === '.' || mark?.text === ',' ? mark.text : mark?.oneOf(DECIMAL_MARKS);
  if (order !== undefined && !/^[dm]/i.test(order.text)) order.expected('DMY or MDY');
  notation.statedOrder = order && (/^d/i.test(order.text) ? 'dmy' : 'mdy');
}

function* textsOf(tables: readonly Table[], purpose: 'numbers' | 'dates'): Generator<string> {
  for (const { layout, header, columns, entries } of tables) {
    const isTelling = (field = ''): boolean =>
      purpose === 'dates'
        ? !['id', 'task', 'after'].includes(field)
        : !FIELDS_WITHOUT_DECIMALS.includes(field) && !layout.lists?.includes(field);
    const telling = columns.filter(({ field }) => isTelling(field));
    for (const { cells } of [header, ...entries.map(({ row }) => row)]) {
      for (const { index } of telling) if (typeof cells[index] === 'string') yield cells[index];
    }
  }
}

/** Points at the row that comes nearest to being a header. */
function noTableIn(sheets: readonly Sheet[]): InputError {
  let nearest = {
    known: 0,
    place: '',
    cause: 'no row is a header that is known, such as Task, Duration, Resource, After',
  };
  for (const sheet of sheets) {
    for (const row of sheet.rows.slice(0, ROWS_ABOVE_A_HEADER)) {
      for (const layout of ALL_LAYOUTS) {
        const columns = columnsOf(layout, row);
        const known = columns.filter(({ field }) => field !== undefined).length;
        const missing = missingFrom(layout, columns).map(([field]) => layout.fields.nameOf(field));
        if (known <= nearest.known || missing.length === 0) continue;
        const typo = otherColumns(columns).find(({ heading }) => suggestion(heading, missing) !== '');
        const hint = typo === undefined ? '' : `; is ${quote(typo.heading)} misspelt?`;
        const cause = `a ${layout.name} needs a column ${missing.map(quote).join(' and a column ')}${hint}`;
        nearest = { known, place: placeOfRow(sheet, row.number), cause };
      }
    }
  }
  return InputError.at(nearest.place, `${nearest.cause} (\`primalq template KIND\` writes an example)`);
}
