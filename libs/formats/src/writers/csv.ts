import { type OutputTable, plainCell } from './table';

const RUNS_AS_FORMULA = /^(?!-\d+(?:\.\d+)?$)(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

/** One CSV line with its line end. Text that a spreadsheet would run as a formula gets an apostrophe. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  const field = (cell: string | number | null): string => {
    if (typeof cell !== 'string') return String(cell ?? '');
    const text = RUNS_AS_FORMULA.test(cell) ? `'${cell}` : cell;
    return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${cells.map(field).join(',')}\r\n`;
}

/** The tables above each other, with an empty line between. */
export function writeCsv(tables: readonly OutputTable[]): string {
  const text = tables
    .map(({ header, rows }) => [header, ...rows].map((row) => csvLine(row.map(plainCell))).join(''))
    .join('\r\n');
  // Excel needs the mark to see UTF-8, and other programs do best without it.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}
