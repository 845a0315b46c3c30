import { InputError, type InputLimits, quote } from '@primalq/problems';

/** A number only where a workbook stores one. A workbook's dates and times become ISO text. Blank is `''`. */
export type Cell = string | number;

export interface SheetRow {
  /** From 1, as a spreadsheet program shows it. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** A CSV file or a workbook's sheet, without its empty rows. */
export interface Sheet {
  readonly name?: string;
  /** What separates the fields of a CSV file. */
  readonly separator?: string;
  readonly rows: readonly SheetRow[];
}

export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}

export function placeOfRow({ name }: Pick<Sheet, 'name'>, row: number): string {
  return name === undefined ? `row ${row}` : `sheet ${quote(name)}, row ${row}`;
}

export function filledCells({ cells }: SheetRow): Cell[] {
  return cells.filter((cell) => cell !== '');
}

/** Counts the cells of one file, blank ones included, against the limit of nonzeros. */
export function cellCounter({ nonzeros }: InputLimits): (cells: number) => void {
  let count = 0;
  return (cells) => {
    count += cells;
    if (count > nonzeros) throw InputError.at('', `the file has more cells than the limit of ${nonzeros}`);
  };
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes start with one.
const INVISIBLE = /\x1b\[[\d;]*m|[\0-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

/** Text as it looks: without stray spaces and invisible marks, and with one spelling of each accented letter. */
export function tidy(text: string): string {
  const plain = /[^ -~]/.test(text) ? text.replace(INVISIBLE, '').normalize('NFC') : text;
  // An apostrophe keeps a spreadsheet from running the text as a formula, and is no part of it.
  return plain
    .replace(/[^\S\n]{2,}|[^\S \n]/g, ' ')
    .trim()
    .replace(/^'(?=[=+\-@])/, '');
}
