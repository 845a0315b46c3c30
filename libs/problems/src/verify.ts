import { Type } from '@sinclair/typebox';
import { conform } from './input/schema-check';
import { nullable, numeric, oneOf } from './input/schema-parts';
import { kindOf, type Problem } from './kinds';
import { type Numeric, toExact, toNumeric } from './numbers/decimal';
import { compare } from './numbers/exact';
import { STATUSES } from './result';
import { validateSolution, within } from './validate';

export interface Verification {
  /** Empty where the solution is feasible and has the objective that the result states. */
  readonly violations: readonly string[];
  /** The solution's true objective; null where the result has no solution to check. */
  readonly objective: Numeric | null;
}

const claimSchema = Type.Object({
  status: Type.Optional(oneOf(STATUSES)),
  objective: Type.Optional(nullable(numeric())),
  bound: Type.Optional(nullable(numeric())),
  solution: Type.Optional(nullable(Type.Object({}))),
});

/** Checks a result's solution and objective. It cannot check a proof of optimality or infeasibility. */
export function verifyResult(problem: Problem, result: unknown): Verification {
  const { status, objective: claimed = null, bound = null, solution = null } = conform(claimSchema, result);
  if (solution === null) {
    const needsSolution = status === undefined || status === 'optimal' || status === 'feasible';
    return { violations: needsSolution ? ['the result has no solution'] : [], objective: null };
  }

  const kind = kindOf(problem);
  const assessment = kind.check(
    problem,
    within('solution', () => validateSolution(problem, solution)),
  );
  const violations = [...assessment.violations];
  const objective = toNumeric(assessment.objective);
  const against = (figure: Numeric): number =>
    figure === objective ? 0 : compare(toExact(figure), assessment.objective);

  if (claimed !== null && against(claimed) !== 0) {
    violations.push(`the objective is ${objective}, not ${claimed}`);
  }
  if (bound !== null && against(bound) === (kind.sense(problem) === 'min' ? 1 : -1)) {
    violations.push(`the solution, at ${objective}, is better than the bound of ${bound}`);
  }
  if (status === 'infeasible') violations.push('the result is called infeasible and has a solution');
  return { violations, objective };
}
