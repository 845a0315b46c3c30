import { type Exact, exact, type LinearModel, type Result, toExact, toNumeric } from '@primalq/problems';

const { add, compare, multiply, negate } = exact;

/** How far a variable is followed where it has no bound. */
const WINDOW = 8;

export interface Enumeration {
  /** The best among the points that were tried. */
  readonly objective: Exact | null;
  readonly point: readonly number[] | null;
  /** Whether every point was tried, because every variable has both bounds. */
  readonly isComplete: boolean;
}

/** Tries the points of a small all-integer model in exact arithmetic. */
export function bruteForce({ sense, offset, columns, rows }: LinearModel): Enumeration {
  const direction = sense === 'min' ? 1 : -1;
  const ranges = columns.map(({ lower, upper }) => {
    const least = lower === null ? null : Number(exact.ceil(lower));
    const most = upper === null ? null : Number(exact.floor(upper));
    return [least ?? Math.min(0, most ?? 0) - WINDOW, most ?? Math.max(0, least ?? 0) + WINDOW];
  });
  // A row is judged as soon as its last column has a value.
  const rowsByDepth = Array.from({ length: columns.length + 1 }, (_, depth) =>
    rows.filter((row) => Math.max(-1, ...row.columns) + 1 === depth),
  );
  const point: number[] = [];
  let best: Omit<Enumeration, 'isComplete'> = { objective: null, point: null };

  const visit = (depth: number, objective: Exact) => {
    for (const { columns: positions, coefficients, lower, upper } of rowsByDepth[depth]) {
      let sum: Exact = 0;
      for (let at = 0; at < positions.length; at++)
        sum = add(sum, multiply(coefficients[at], point[positions[at]]));
      if ((lower !== null && compare(sum, lower) < 0) || (upper !== null && compare(sum, upper) > 0)) return;
    }
    if (depth === columns.length) {
      if (best.objective === null || compare(objective, best.objective) * direction < 0) {
        best = { objective, point: [...point] };
      }
      return;
    }
    for (point[depth] = ranges[depth][0]; point[depth] <= ranges[depth][1]; point[depth]++) {
      visit(depth + 1, add(objective, multiply(columns[depth].cost, point[depth])));
    }
  };
  visit(0, offset);
  return { ...best, isComplete: columns.every(({ lower, upper }) => lower !== null && upper !== null) };
}

/** Whether some direction keeps every limit and improves the objective, by Fourier–Motzkin elimination. */
export function hasImprovingRay({ sense, columns, rows }: LinearModel): boolean {
  // Each entry reads `Σ entry[j] · ray[j] + entry[last] ≤ 0`.
  let system: Exact[][] = [[...columns.map(({ cost }) => (sense === 'min' ? cost : negate(cost))), 1]];
  const bounds = columns.map((column, at) => ({ ...column, columns: [at], coefficients: [1] }));
  for (const row of [...rows, ...bounds]) {
    const dense = [...columns, null].map((_, at) => row.coefficients[row.columns.indexOf(at)] ?? 0);
    if (row.upper !== null) system.push(dense);
    if (row.lower !== null) system.push(dense.map((value) => negate(value)));
  }
  const withSign = (column: number, sign: number) =>
    system.filter((entry) => compare(entry[column], 0) === sign);
  const growth = (column: number) => withSign(column, 1).length * withSign(column, -1).length;
  const remaining = [...columns.keys()];
  while (remaining.length > 0) {
    const column = remaining.sort((a, b) => growth(b) - growth(a)).pop() as number;
    const below = withSign(column, -1);
    const combined = withSign(column, 1).flatMap((above) =>
      below.map((other) =>
        above.map((value, at) =>
          exact.subtract(multiply(other[at], above[column]), multiply(value, other[column])),
        ),
      ),
    );
    system = [...withSign(column, 0), ...combined].filter((entry) => entry.some((value) => value !== 0));
  }
  return system.every((entry) => compare(entry[columns.length], 0) <= 0);
}

type Claim = Pick<Result, 'status' | 'objective' | 'bound'>;

/** What is wrong with a result on a small model, or null. Its solution is taken to have passed the checker. */
export function contradiction(model: LinearModel, { status, objective, bound }: Claim): string | null {
  const { objective: best, isComplete } = bruteForce(model);
  const hasRay = !isComplete && hasImprovingRay(model);
  if (status === 'unbounded') return hasRay ? null : 'called unbounded, but no ray improves the objective';
  if (best === null)
    return isComplete && objective !== null ? 'solved, but there is no feasible point' : null;
  if (status === 'infeasible') return `called infeasible, but a point reaches ${toNumeric(best)}`;
  const limit = status === 'optimal' ? objective : bound;
  if (limit === null) return null;
  if (hasRay) return `claims the limit ${limit}, but the model is unbounded`;
  const excess = compare(toExact(toNumeric(best)), toExact(limit)) * (model.sense === 'min' ? -1 : 1);
  return excess > 0 ? `claims the limit ${limit}, but a point reaches ${toNumeric(best)}` : null;
}
