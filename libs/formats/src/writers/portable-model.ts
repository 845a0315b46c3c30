import { exact, type LinearModel, type ModelColumn, type ModelRow } from '@primalq/problems';
import { uniqueNames } from './model-names';

export interface PortableModel extends Omit<LinearModel, 'offset'> {
  readonly objectiveName: string;
}

/**
 * The same model in the terms on which solvers agree. They differ over an objective's constant, so it becomes
 * the cost of a column fixed at 1; some refuse crossed or fractional bounds, and a model with no row or column.
 */
export function portableModel(
  model: LinearModel,
  legalName: (name: string) => string,
  { hasRanges }: { hasRanges: boolean },
): PortableModel {
  const rows = model.rows.flatMap((row) => (hasRanges && !isCrossed(row) ? [row] : oneSided(row)));
  const columns = model.columns.map(withWholeBounds).map((column, position) => {
    if (!isCrossed(column)) return column;
    rows.push({
      name: column.name,
      columns: [position],
      coefficients: [1],
      lower: null,
      upper: column.upper,
    });
    return { ...column, upper: null };
  });
  if (model.offset !== 0 || columns.length === 0) {
    columns.push({ name: 'constant', integer: false, lower: 1, upper: 1, cost: model.offset });
  }
  const binding = rows.filter(({ lower, upper }) => lower !== null || upper !== null);
  if (binding.length === 0)
    binding.push({ name: 'none', columns: [], coefficients: [], lower: 0, upper: null });

  const columnNames = uniqueNames(
    columns.map(({ name }) => name),
    legalName,
  );
  const rowNames = uniqueNames([...binding.map(({ name }) => name), 'objective'], legalName);
  return {
    sense: model.sense,
    objectiveName: rowNames[binding.length],
    columns: columns.map((column, position) => ({ ...column, name: columnNames[position] })),
    rows: binding.map((row, position) => ({ ...row, name: rowNames[position] })),
  };
}

type Interval = Pick<ModelRow, 'lower' | 'upper'>;

export function isFixed({ lower, upper }: Interval): boolean {
  return lower !== null && upper !== null && exact.compare(lower, upper) === 0;
}

function isCrossed({ lower, upper }: Interval): boolean {
  return lower !== null && upper !== null && exact.compare(lower, upper) > 0;
}

function oneSided(row: ModelRow): ModelRow[] {
  if (row.lower === null || row.upper === null || isFixed(row)) return [row];
  return [
    { ...row, name: `${row.name}_min`, upper: null },
    { ...row, name: `${row.name}_max`, lower: null },
  ];
}

function withWholeBounds(column: ModelColumn): ModelColumn {
  const { integer, lower, upper } = column;
  if (!integer) return column;
  return {
    ...column,
    lower: lower === null ? null : exact.ceil(lower),
    upper: upper === null ? null : exact.floor(upper),
  };
}
