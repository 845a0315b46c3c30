import type { IntegerModel } from '../integer';
import { isFixed } from '../presolve/bounds';
import { limitOfCut } from './cut-limit';
import { eliminate } from './elimination';
import { coneAt, valuesAt } from './layout';
import type { RoundPlan } from './plan';
import { writeReferenceRow } from './reference-row';
import { Round } from './round';
import { ceilingOf } from './size';
import { breachesOf, startingFrom, withLoans } from './start';

export type Opening = Round | 'infeasible' | 'unbounded' | 'memoryLimit';

/** Builds a round's first tableau, and yields the work done every so often. */
export function* openRound(model: IntegerModel, plan: RoundPlan): Generator<number, Opening> {
  const atApex = yield* coneAt(model, plan.apex);
  if (atApex.freeColumns.length > 0 || model.rows.some(isFixed)) {
    // A round that is reviewed gets its bounds from the reviews, so a loose reference row saves it a relaxation.
    const outcome = yield* eliminate(atApex, (side, column) =>
      plan.isReviewed ? limitOfCut(model, atApex, side, column) : null,
    );
    if (outcome === 'memoryLimit' && plan.apex !== plan.corner) {
      return yield* openRound(model, { ...plan, apex: plan.corner });
    }
    if (outcome !== 'done') return outcome;
  }
  const atStart = plan.known === null ? atApex : yield* startingFrom(atApex, valuesAt(model, plan.known));
  const breaches = breachesOf(atStart.tableau);
  const cone = breaches.length === 0 ? atStart : yield* withLoans(atStart, breaches);
  if (!(yield* writeReferenceRow(cone, cone.limits.map(plan.drawWeight)))) return 'unbounded';

  return new Round(cone.tableau, {
    phase: breaches.length === 0 ? 2 : 1,
    hasKnownStart: atStart !== atApex,
    looksAhead: plan.looksAhead,
    isReviewed: plan.isReviewed,
    patience: plan.patience,
    ceiling: ceilingOf(cone.tableau, 'round'),
    candidates: [],
    slackLimits: [],
    pivotColumn: 0,
    source: 0,
    idleIterations: 0,
    isReviewDue: plan.isReviewed && plan.known !== null,
  });
}
