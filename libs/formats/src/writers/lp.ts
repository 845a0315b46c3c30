import {
  type Exact,
  exact,
  type LinearModel,
  type ModelColumn,
  type ModelRow,
  toDecimalText,
} from '@primalq/problems';
import { lpName } from './model-names';
import { isFixed, portableModel } from './portable-model';

const LINE_WIDTH = 100;

/** CPLEX LP. Every column is in the objective, so that readers number them in the model's order. */
export function writeLp(model: LinearModel): string {
  const { sense, objectiveName, columns, rows } = portableModel(model, lpName, { hasRanges: false });
  const term = (coefficient: Exact, column: number): string => {
    const size = exact.abs(coefficient);
    const sign = exact.compare(coefficient, 0) < 0 ? '-' : '+';
    return `${sign} ${size === 1 ? '' : `${toDecimalText(size)} `}${columns[column].name}`;
  };
  const constraint = (row: ModelRow): string => {
    const terms = row.columns.map((column, at) => term(row.coefficients[at], column));
    return wrapped([`${row.name}:`, ...(terms.length > 0 ? terms : [term(0, 0)]), sideOf(row)]);
  };
  const section = (heading: string, lines: string[]): string[] =>
    lines.length > 0 ? [heading, ...lines] : [];
  const names = (chosen: ModelColumn[]): string[] => chosen.map(({ name }) => ` ${name}`);

  return [
    sense === 'max' ? 'Maximize' : 'Minimize',
    wrapped([`${objectiveName}:`, ...columns.map(({ cost }, column) => term(cost, column))]),
    ...section('Subject To', rows.map(constraint)),
    ...section('Bounds', columns.flatMap(boundsOf)),
    ...section('Generals', names(columns.filter((column) => column.integer && !isBinary(column)))),
    ...section('Binaries', names(columns.filter(isBinary))),
    'End\n',
  ].join('\n');
}

function isBinary({ integer, lower, upper }: ModelColumn): boolean {
  return integer && lower === 0 && upper === 1;
}

function sideOf(row: ModelRow): string {
  if (row.lower === null) return `<= ${toDecimalText(row.upper as Exact)}`;
  return `${isFixed(row) ? '=' : '>='} ${toDecimalText(row.lower)}`;
}

function boundsOf(column: ModelColumn): string[] {
  const { name, lower, upper } = column;
  const least = lower === null ? '-inf' : toDecimalText(lower);
  if (isBinary(column) || (lower === 0 && upper === null)) return [];
  if (upper === null) return [lower === null ? ` ${name} free` : ` ${name} >= ${least}`];
  return [isFixed(column) ? ` ${name} = ${least}` : ` ${least} <= ${name} <= ${toDecimalText(upper)}`];
}

function wrapped(pieces: readonly string[]): string {
  const lines = [''];
  for (const piece of pieces) {
    if (lines[lines.length - 1].length + piece.length >= LINE_WIDTH) lines.push('  ');
    lines[lines.length - 1] += ` ${piece}`;
  }
  return lines.join('\n');
}
