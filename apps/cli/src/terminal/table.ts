import { paint } from './output';
import { padEnd, padStart, printable, widthOf } from './text';

export type Cell = string | number | null;

export interface Column {
  readonly title: string;
  readonly isFigure?: boolean;
}

export function words(title: string): Column {
  return { title };
}

export function figures(title: string): Column {
  return { title, isFigure: true };
}

/** One long name pushes its own row out of line instead of widening all the others. */
const WIDEST_COLUMN = 48;

/** Aligned lines. Titles and cells may hold users' text. */
export function table(columns: readonly Column[], rows: readonly (readonly Cell[])[]): string[] {
  const texts = [columns.map(({ title }) => title), ...rows].map((row) =>
    row.map((cell) => printable(String(cell ?? ''))),
  );
  const widths = columns.map((_, column) =>
    texts.reduce((widest, row) => Math.max(widest, Math.min(WIDEST_COLUMN, widthOf(row[column]))), 0),
  );
  const lines = texts.map((row) =>
    row
      .map((text, column) => (columns[column].isFigure ? padStart : padEnd)(text, widths[column]))
      .join('  ')
      .trimEnd(),
  );
  return lines.with(0, paint('dim', lines[0]));
}

/** Piped output has a fixed width, so that it does not depend on where it was made. */
export function screenWidth(): number {
  return process.stdout.columns || 110;
}
