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

/** Every column with a heading is part of the grid, apart from the names, the problem and any totals. */
export function gridOf(table: Table, entries: readonly Entry[], names: Column): Grid {
  table.claim();
  const columns = table.columns.filter(
    (column) =>
      column !== names &&
      column.heading !== '' &&
      column.field !== PROBLEM_FIELD &&
      !TOTALS.find(column.heading),
  );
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
