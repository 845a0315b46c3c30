import { PROBLEM_FIELD } from './layout';
import type { Column, Entry, Table } from './table';
import type { Value } from './value';
import { TOTALS } from './words';

/** A table with names down its side and across its top. */
export interface Grid {
  readonly table: Table;
  readonly down: readonly Value[];
  readonly across: readonly Value[];
  at(row: number, column: number): Value | undefined;
}

/** Leaves out the problem's column, totals, and notes: columns that hold text and nothing that `belongs`. */
export function gridOf(
  table: Table,
  entries: readonly Entry[],
  names: Column,
  belongs: (text: string) => boolean,
): Grid {
  const isNotes = (column: Column): boolean => {
    const cells = entries.flatMap((entry) => entry.at(column) ?? []);
    return column.field === undefined && cells.length > 0 && !cells.some(({ text }) => belongs(text));
  };
  const columns = table.columns.filter(
    (column) =>
      column !== names &&
      column.heading !== '' &&
      column.field !== PROBLEM_FIELD &&
      !TOTALS.find(column.heading) &&
      !isNotes(column),
  );
  table.use([names, ...columns]);
  return {
    table,
    down: entries.map((entry) => entry.at(names) ?? entry.placeOf('').fail('the row has no name')),
    across: columns.map((column) => table.heading(column)),
    at: (row, column) => entries[row].at(columns[column]),
  };
}

export function transposed({ table, down, across, at }: Grid): Grid {
  return { table, down: across, across: down, at: (row, column) => at(column, row) };
}
