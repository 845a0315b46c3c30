import {
  type Exact,
  exact,
  type LinearModel,
  type ModelColumn,
  type ModelRow,
  toDecimalText,
} from '@primalq/problems';
import { NEGATED_MAXIMUM } from '../readers/mps';
import { mpsName, uniqueNames } from './model-names';
import { isFixed, portableModel } from './portable-model';

/** Free MPS. GLPK refuses OBJSENSE and CBC ignores it, so a maximum is written as the minimum of the negation. */
export function writeMps(model: LinearModel): string {
  const { sense, objectiveName, columns, rows } = portableModel(model, mpsName, { hasRanges: true });
  const entries = columns.map(({ name, cost }) => [
    line('', name, objectiveName, sense === 'max' ? exact.negate(cost) : cost),
  ]);
  for (const row of rows) {
    row.columns.forEach((column, at) => {
      entries[column].push(line('', columns[column].name, row.name, row.coefficients[at]));
    });
  }
  const isInteger = (position: number): boolean => columns[position]?.integer ?? false;
  const marked = (own: string[], position: number): string[] => [
    ...(isInteger(position) && !isInteger(position - 1) ? [marker('INTORG')] : []),
    ...own,
    ...(isInteger(position) && !isInteger(position + 1) ? [marker('INTEND')] : []),
  ];
  // Readers take a set that has the name of a row or a column for that row or column.
  const taken = [...rows, ...columns].map(({ name }) => name);
  const [sides, widths, bounds] = uniqueNames([...taken, 'RHS', 'RANGE', 'BOUND'], mpsName).slice(-3);
  const ranges = rows.flatMap((row) => rangeOf(row, widths));

  return [
    ...(sense === 'max' ? [NEGATED_MAXIMUM] : []),
    'NAME          primalq FREE',
    'ROWS',
    ` N  ${objectiveName}`,
    ...rows.map((row) => ` ${typeOf(row)}  ${row.name}`),
    'COLUMNS',
    ...entries.flatMap(marked),
    'RHS',
    ...rows.map(({ name, lower, upper }) => line('', sides, name, lower ?? (upper as Exact))),
    ...(ranges.length > 0 ? ['RANGES', ...ranges] : []),
    'BOUNDS',
    ...columns.flatMap((column) => boundsOf(column, bounds)),
    'ENDATA\n',
  ].join('\n');
}

function line(type: string, first: string, second: string, value?: Exact): string {
  const number = value === undefined ? '' : toDecimalText(value);
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${number}`.trimEnd();
}

function marker(name: string): string {
  return `    MARKER    'MARKER'                 '${name}'`;
}

function typeOf(row: ModelRow): string {
  if (row.lower === null) return 'L';
  return isFixed(row) ? 'E' : 'G';
}

function rangeOf(row: ModelRow, set: string): string[] {
  const { name, lower, upper } = row;
  return lower === null || upper === null || isFixed(row)
    ? []
    : [line('', set, name, exact.subtract(upper, lower))];
}

/** An integer column always states its upper bound, which readers otherwise take for 1. */
function boundsOf(column: ModelColumn, set: string): string[] {
  const { name, integer, lower, upper } = column;
  const bound = (type: string, value?: Exact): string => line(type, set, name, value);
  if (lower === null && upper === null) return [bound('FR')];
  if (isFixed(column)) return [bound('FX', lower as Exact)];
  const bounds = lower === 0 ? [] : [lower === null ? bound('MI') : bound('LO', lower)];
  if (upper !== null) bounds.push(bound('UP', upper));
  else if (integer) bounds.push(bound('PL'));
  return bounds;
}
