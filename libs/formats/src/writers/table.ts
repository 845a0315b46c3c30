import type { Numeric } from '@primalq/problems';

/** Text, a number, a blank, or one of those with more to it than CSV can show. */
export type OutputCell =
  string | number | null | { readonly text: string; readonly fill: string } | { readonly isoTime: string };

export interface OutputTable {
  readonly name: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly OutputCell[])[];
}

export function plainCell(cell: OutputCell): Numeric | null {
  if (typeof cell !== 'object' || cell === null) return cell;
  return 'text' in cell ? cell.text : cell.isoTime;
}

/** A table from its columns, without the `optional` ones that are blank all the way down. */
export function tableOf<Item>(
  name: string,
  items: readonly Item[],
  columns: Record<string, (item: Item, position: number) => OutputCell | undefined>,
  optional: readonly string[] = [],
): OutputTable {
  const kept = Object.entries(columns)
    .map(([heading, cellOf]) => ({
      heading,
      cells: items.map((item, position) => cellOf(item, position) ?? null),
    }))
    .filter(({ heading, cells }) => !optional.includes(heading) || cells.some((cell) => cell !== null));
  return {
    name,
    header: kept.map(({ heading }) => heading),
    rows: items.map((_, row) => kept.map(({ cells }) => cells[row])),
  };
}
