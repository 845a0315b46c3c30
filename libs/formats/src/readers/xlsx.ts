import { posix } from 'node:path';
import { type InputLimits, quote } from '@primalq/problems';
import { type Cell, cellCounter, type Sheet, tidy } from '../sheets/sheet';
import type { Warnings } from '../warnings';
import { dateText, type NumberStyle, readNumberStyles } from './xlsx-dates';
import { type Attributes, notAWorkbook, XlsxPackage, type XmlVisitor } from './xlsx-package';

const MOST_SHEETS = 1000;
/** Spreadsheets calculate in binary and show this many digits, so 0.1 + 0.2 is the 0.3 that the user sees. */
const SHOWN_DIGITS = 15;

interface Relationship {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

/** The visible sheets of a workbook, with each formula's saved value. */
export async function readXlsx(bytes: Uint8Array, limits: InputLimits, warnings: Warnings): Promise<Sheet[]> {
  const archive = await XlsxPackage.open(bytes, limits);
  const main =
    (await relationshipsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path ??
    'xl/workbook.xml';
  const listed: Attributes[] = [];
  let startsIn1904 = false;
  await archive.visit(main, {
    open: (element, attributes) => {
      if (element === 'workbookPr') startsIn1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (element === 'sheet' && listed.push(attributes) > MOST_SHEETS) {
        throw notAWorkbook(`it has more than ${MOST_SHEETS} sheets`);
      }
    },
  });
  if (listed.length === 0) throw notAWorkbook('it has no sheets; save it as .xlsx or as CSV');

  const parts = await relationshipsOf(archive, main);
  const pathOf = (type: string): string => parts.find((part) => part.type === type)?.path ?? `xl/${type}.xml`;
  const shared: Shared = {
    strings: await readStrings(archive, pathOf('sharedStrings')),
    styles: await readNumberStyles(archive, pathOf('styles')),
    startsIn1904,
    count: cellCounter(limits),
  };
  const sheets: Sheet[] = [];
  for (const { name = '', state = 'visible', id } of listed) {
    if (state !== 'visible') {
      warnings.add(`sheet ${quote(name)}`, 'is hidden, and is left out');
      continue;
    }
    const reader = new SheetReader(shared);
    const path = parts.find((part) => part.id === id)?.path;
    if (path === undefined || !(await archive.visit(path, reader)))
      throw notAWorkbook(`sheet ${quote(name)} is missing`);
    sheets.push({ name, rows: reader.finish() });
  }
  return sheets;
}

async function relationshipsOf(archive: XlsxPackage, owner: string): Promise<Relationship[]> {
  const folder = posix.dirname(owner);
  const found: Relationship[] = [];
  await archive.visit(posix.join(folder, '_rels', `${posix.basename(owner)}.rels`), {
    open: (element, { Id = '', Type = '', Target = '' }) => {
      if (element !== 'Relationship') return;
      found.push({ id: Id, type: posix.basename(Type), path: posix.resolve('/', folder, Target).slice(1) });
    },
  });
  return found;
}

/** Joins the runs of a rich text, without the phonetic guides that Japanese text carries. */
class TextRuns {
  private text = '';
  private isPhonetic = false;

  open(element: string): void {
    if (element === 'rPh') this.isPhonetic = true;
  }

  close(element: string, text: string): void {
    if (element === 'rPh') this.isPhonetic = false;
    if (element === 't' && !this.isPhonetic) this.text += text;
  }

  take(): string {
    const text = this.text.replace(/_x([\dA-F]{4})_/gi, (_, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
    this.text = '';
    return tidy(text);
  }
}

async function readStrings(archive: XlsxPackage, path: string): Promise<string[]> {
  const strings: string[] = [];
  const runs = new TextRuns();
  await archive.visit(path, {
    open: (element) => runs.open(element),
    close: (element, text) => (element === 'si' ? strings.push(runs.take()) : runs.close(element, text)),
  });
  return strings;
}

interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  readonly startsIn1904: boolean;
  count(cells: number): void;
}

function positionOf(reference: string): { row: number; column: number } {
  const match = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference);
  if (match === null) throw notAWorkbook(`${quote(reference)} is not the name of a cell`);
  const column = [...match[1]].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(match[2]), column };
}

class SheetReader implements XmlVisitor {
  private readonly rows = new Map<number, Cell[]>();
  private readonly merged: string[] = [];
  private readonly runs = new TextRuns();
  private row = 0;
  private column = -1;
  private cell: Attributes = {};
  private value = '';
  private formula = '';

  constructor(private readonly shared: Shared) {}

  open(element: string, attributes: Attributes): void {
    const { r: reference } = attributes;
    if (element === 'c') {
      this.column = reference === undefined ? this.column + 1 : positionOf(reference).column;
      [this.cell, this.value, this.formula] = [attributes, '', ''];
    } else if (element === 'row') {
      this.row = Number(reference) || this.row + 1;
      this.column = -1;
    } else if (element === 'mergeCell') {
      this.merged.push(attributes.ref ?? '');
    } else {
      this.runs.open(element);
    }
  }

  close(element: string, text: string): void {
    if (element === 'c') this.put(this.row, this.column, this.content());
    else if (element === 'v') this.value = text;
    else if (element === 'f') this.formula = `=${text}`;
    else this.runs.close(element, text);
  }

  finish(): Sheet['rows'] {
    for (const range of this.merged) this.spread(range);
    return Array.from(this.rows, ([number, cells]) => ({ number, cells })).sort(
      (a, b) => a.number - b.number,
    );
  }

  private content(): Cell {
    const { value, shared } = this;
    const { t: type = 'n', s: style = 0 } = this.cell;
    if (type === 'inlineStr') return this.runs.take();
    // A formula that was never calculated must not pass for a blank.
    if (value === '') return type === 'str' ? '' : this.formula;
    if (type === 's') return shared.strings[Number(value)] ?? '#REF!';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    const number = Number(value);
    if (type !== 'n' || !Number.isFinite(number)) return tidy(value);
    const date = dateText(number, shared.styles[Number(style)] ?? 'number', shared.startsIn1904);
    if (date !== null) return date;
    if (!Number.isInteger(number)) return Number(number.toPrecision(SHOWN_DIGITS));
    return Number.isSafeInteger(number) ? number : value;
  }

  private put(row: number, column: number, cell: Cell): void {
    if (cell === '') return;
    const cells = this.rows.get(row) ?? [];
    this.rows.set(row, cells);
    this.shared.count(Math.max(1, column + 1 - cells.length));
    while (cells.length < column) cells.push('');
    cells[column] = cell;
  }

  /** A merged cell's value holds for each row and column that it spans, unless it is alone in its row: a title. */
  private spread(range: string): void {
    const [first, last = first] = range.split(':').map(positionOf);
    const cells = this.rows.get(first.row) ?? [];
    const value = cells[first.column] ?? '';
    this.shared.count(cells.length);
    if (value === '' || cells.every((cell, column) => cell === '' || column === first.column)) return;
    for (let row = first.row; row <= last.row; row++) {
      for (let column = first.column; column <= last.column; column++) this.put(row, column, value);
    }
  }
}
