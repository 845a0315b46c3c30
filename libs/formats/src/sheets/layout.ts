import type { SheetRow } from './sheet';
import type { Column } from './table';
import { unitOfHeading, Vocabulary } from './words';

/** The column that turns a table into a batch. Every layout has it. */
export const PROBLEM_FIELD = 'problem';
const PROBLEM_HEADINGS = 'Problem, problem name, problem id, scenario, instance, case';

/** One way to lay out a table, known by its headings. */
export interface Layout {
  /** What messages call such a table. */
  readonly name: string;
  readonly fields: Vocabulary;
  /** It must have at least one field of each group. */
  readonly required: readonly (readonly string[])[];
  /** Fields that hold lists. They may take several columns, such as `After 1` and `After 2`. */
  readonly lists?: readonly string[];
  /** For a grid, where the user's own names are headings: whether the other columns and the rows below suit it. */
  fits?(columns: readonly Column[], rowsBelow: readonly SheetRow[]): boolean;
}

export function fieldsOf(headings: Record<string, string>): Vocabulary {
  return new Vocabulary<string>({ ...headings, [PROBLEM_FIELD]: PROBLEM_HEADINGS });
}

/** The row's columns, each with its field if it has one. Of two headings for one field, the more usual has it. */
export function columnsOf({ fields, lists = [] }: Layout, { cells }: SheetRow): Column[] {
  const found = cells.map((cell) => {
    const heading = String(cell);
    const numbered = /\D\d\d?$/.test(heading) ? fields.find(heading.replace(/\d+$/, '')) : undefined;
    return fields.find(heading) ?? (lists.includes(numbered?.meaning ?? '') ? numbered : undefined);
  });
  const bestRanks = new Map<string, number>();
  for (const match of found) {
    if (match) bestRanks.set(match.meaning, Math.min(match.rank, bestRanks.get(match.meaning) ?? Infinity));
  }
  return found.map((match, index) => {
    const heading = String(cells[index]).replace(/\s+/g, ' ');
    const field =
      match !== undefined && match.rank === bestRanks.get(match.meaning) ? match.meaning : undefined;
    return { index, heading, field, unit: field === undefined ? undefined : unitOfHeading(heading) };
  });
}

/** The groups of required fields that these columns lack. */
export function missingFrom({ required }: Layout, columns: readonly Column[]): (readonly string[])[] {
  return required.filter(
    (group) => !columns.some(({ field }) => field !== undefined && group.includes(field)),
  );
}

/** The columns that have a heading which is no field. */
export function otherColumns(columns: readonly Column[]): Column[] {
  return columns.filter(({ field, heading }) => field === undefined && heading !== '');
}
