import { lookUp, positionsById } from '../model/ids';
import type { ModelColumn, ModelRow, Translation } from '../model/linear-model';
import { type Numeric, toExact, toNumeric } from '../numbers/decimal';
import { type Exact, max, min, negate } from '../numbers/exact';
import type { LinearConstraint, LinearProblem, LinearSolution, LinearVariable } from './schema';

export function translateLinear(problem: LinearProblem): Translation<LinearSolution> {
  const { variables, objective = {}, constraints = [] } = problem;
  const positions = positionsById(variables);
  const columns = variables.map((variable) => columnOf(variable, lookUp(objective, variable.id) ?? 0));
  const rows = constraints.map((constraint, index) => rowOf(constraint, index, positions));

  const switched: number[] = [];
  variables.forEach(({ semi }, position) => {
    if (!semi) return;
    switched.push(position);
    addSwitch(position, columns, rows);
  });

  return {
    model: { sense: problem.sense ?? 'min', offset: toExact(problem.offset ?? 0), columns, rows },
    toSolution: (point) => ({
      values: Object.fromEntries(variables.map(({ id }, position) => [id, toNumeric(point[position])])),
    }),
    toPoint: ({ values }) => {
      const point = variables.map(({ id }) => toExact(lookUp(values, id) ?? 0));
      return point.concat(switched.map((position) => (point[position] === 0 ? 0 : 1)));
    },
  };
}

function limitOf(value: Numeric | null | undefined): Exact | null {
  return value === null || value === undefined ? null : toExact(value);
}

function columnOf(variable: LinearVariable, cost: Numeric): ModelColumn {
  const lower = variable.min === undefined ? 0 : limitOf(variable.min);
  const upper = limitOf(variable.max);
  const isBinary = variable.type === 'binary';
  return {
    name: variable.id,
    integer: variable.type !== 'continuous',
    lower: isBinary ? max(lower ?? 0, 0) : lower,
    upper: isBinary ? min(upper ?? 1, 1) : upper,
    cost: toExact(cost),
  };
}

function rowOf(constraint: LinearConstraint, index: number, positions: Map<string, number>): ModelRow {
  const columns: number[] = [];
  const coefficients: Exact[] = [];
  for (const id of Object.keys(constraint.terms)) {
    const coefficient = toExact(constraint.terms[id]);
    if (coefficient === 0) continue;
    columns.push(positions.get(id) as number);
    coefficients.push(coefficient);
  }
  return {
    name: constraint.id ?? `constraints[${index}]`,
    columns,
    coefficients,
    lower: limitOf(constraint.equal ?? constraint.min),
    upper: limitOf(constraint.equal ?? constraint.max),
  };
}

/** A semi variable is 0 or within its bounds: `lower · on ≤ x ≤ upper · on` for a new binary `on`. */
function addSwitch(position: number, columns: ModelColumn[], rows: ModelRow[]): void {
  const column = columns[position];
  const [lower, upper] = [column.lower ?? 0, column.upper ?? 0];
  const on = columns.push({ name: `${column.name}_on`, integer: true, lower: 0, upper: 1, cost: 0 }) - 1;
  columns[position] = { ...column, lower: min(lower, 0), upper: max(upper, 0) };
  const link = (bound: Exact): Omit<ModelRow, 'lower' | 'upper'> =>
    bound === 0
      ? { name: column.name, columns: [position], coefficients: [1] }
      : { name: column.name, columns: [position, on], coefficients: [1, negate(bound)] };
  rows.push({ ...link(lower), lower: 0, upper: null }, { ...link(upper), lower: null, upper: 0 });
}
