import { exact, type Int } from '@primalq/problems';
import { floorDivide, type IntegerRow, magnitude } from '../integer';

const WORK_PER_TERM = 150;
/** The test is given up beyond these, since elimination may fill the rows and swell their numbers. */
const MOST_WORK = 100_000_000;
const LARGEST_COEFFICIENT = 2n ** 2048n;
/** The constant is kept as one more term, so that an equation reads `Σ terms = 0`. */
const CONSTANT = -1;

type Equation = Map<number, Int>;

/**
 * Whether the equalities are proved to have no solution in integers, whatever the bounds. Substituting
 * `x_s − Σ ⌊a_j / a_s⌋ x_j` for `x_s` keeps the integer points and is a step of Euclid's algorithm on one row.
 */
export function* lackIntegerSolution(equalities: readonly IntegerRow[]): Generator<number, boolean> {
  const terms = equalities.reduce((sum, { columns }) => sum + columns.length, 0);
  let work = terms * WORK_PER_TERM;
  if (work > MOST_WORK / 4) return false;
  const equations = equalities.map(equationOf);
  const users = new Map<number, Set<Equation>>();
  for (const equation of equations) {
    for (const column of equation.keys()) users.set(column, (users.get(column) ?? new Set()).add(equation));
  }
  yield work;

  for (const equation of equations) {
    for (let pivot = smallestTerm(equation); pivot !== null; pivot = smallestTerm(equation)) {
      if (work > MOST_WORK || magnitude(equation.get(pivot) ?? 0) > LARGEST_COEFFICIENT) return false;
      const done = substitute(equation, pivot, users) * WORK_PER_TERM;
      work += done;
      yield done;
      if (equation.size > (equation.has(CONSTANT) ? 2 : 1)) continue;
      // What is left of the constant is a remainder, which the last term cannot make up. Otherwise that term is 0.
      if (equation.has(CONSTANT)) return true;
      for (const user of users.get(pivot) ?? []) user.delete(pivot);
    }
    if (equation.has(CONSTANT)) return true;
  }
  return false;
}

function equationOf({ columns, coefficients, lower }: IntegerRow): Equation {
  const equation: Equation = new Map(columns.map((column, term) => [column, coefficients[term]]));
  return lower === 0 ? equation : equation.set(CONSTANT, exact.negate(lower as Int));
}

function smallestTerm(equation: Equation): number | null {
  let best: number | null = null;
  let smallest: Int = Infinity;
  for (const [column, coefficient] of equation) {
    if (column === CONSTANT || magnitude(coefficient) >= smallest) continue;
    best = column;
    smallest = magnitude(coefficient);
  }
  return best;
}

/** Returns the number of terms that it wrote. */
function substitute(source: Equation, pivot: number, users: Map<number, Set<Equation>>): number {
  const divisor = source.get(pivot) as Int;
  const multiples = [...source]
    .filter(([column]) => column !== pivot)
    .map(([column, coefficient]) => ({ column, multiple: floorDivide(coefficient, divisor) }));
  const affected = users.get(pivot) as Set<Equation>;
  for (const equation of affected) {
    const factor = equation.get(pivot) ?? 0;
    for (const { column, multiple } of factor === 0 ? [] : multiples) {
      const coefficient = exact.subtract(equation.get(column) ?? 0, exact.multiply(multiple, factor));
      if (coefficient === 0) equation.delete(column);
      else equation.set(column, coefficient);
      users.get(column)?.add(equation);
    }
  }
  return affected.size * source.size;
}
