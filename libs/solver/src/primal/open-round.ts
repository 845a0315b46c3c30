import { exact, type Int } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { isFixed } from '../presolve/bounds';
import { eliminate } from './elimination';
import { coneAt, valuesAt } from './layout';
import { writeReferenceRow } from './reference-row';
import { Round } from './round';
import { ceilingOf } from './size';
import { breachesOf, startingFrom, withLoans } from './start';

export interface RoundPlan {
  /** A value for each variable, at one of its bounds if it has any. */
  readonly corner: readonly Int[];
  /** The first solution, if not the corner. It satisfies every equality. */
  readonly point: readonly Int[] | null;
}

export type Opening = Round | 'infeasible' | 'unbounded' | 'memoryLimit';

/** Builds a round's first tableau, and yields the work done every so often. */
export function* openRound(model: IntegerModel, { corner, point }: RoundPlan): Generator<number, Opening> {
  let cone = yield* coneAt(model, corner);
  if (needsElimination(model)) {
    const outcome = yield* eliminate(cone, exact.multiply(ceilingOf(cone.tableau), 2n ** 512n));
    if (outcome !== 'done') return outcome === 'infeasible' ? outcome : 'memoryLimit';
  }
  const cornerCone = cone;
  if (point !== null) cone = yield* startingFrom(cone, valuesAt(model, point));
  const hasKnownStart = cone !== cornerCone;
  const breaches = breachesOf(cone.tableau);
  if (breaches.length > 0) cone = yield* withLoans(cone, breaches);
  if (!(yield* writeReferenceRow(cone))) return 'unbounded';

  return new Round(cone.tableau, {
    phase: breaches.length > 0 ? 1 : 2,
    hasKnownStart,
    ceiling: ceilingOf(cone.tableau),
    candidates: [],
    pivotColumn: 0,
    idleIterations: 0,
  });
}

function needsElimination({ columns, rows }: IntegerModel): boolean {
  return rows.some(isFixed) || columns.some(({ lower, upper }) => lower === null && upper === null);
}
