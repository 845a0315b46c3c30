import { type Exact, exact, kindOf, type Problem, type Solution, toDouble } from '@primalq/problems';

/** The best solution of a run. Nothing gets in without passing its kind's checker. */
export class Incumbent {
  solution: Solution | null = null;
  objective: Exact | null = null;
  /** 1 when minimising, −1 when maximising. */
  private readonly direction: number;

  constructor(private readonly problem: Problem) {
    this.direction = kindOf(problem).sense(problem) === 'min' ? 1 : -1;
  }

  /**
   * Keeps the solution if it is better or final, and returns whether it was better.
   * Throws if it breaks a rule, which is a fault of an engine.
   */
  offer(solution: Solution, isFinal = false): boolean {
    const { violations, objective } = kindOf(this.problem).check(this.problem, solution);
    if (violations.length > 0) {
      throw new Error(
        `an engine gave a solution that fails the checker: ${violations.slice(0, 3).join('; ')}`,
      );
    }
    const isBetter = this.objective === null || this.isBetter(objective, this.objective);
    if (isBetter || isFinal) {
      this.solution = solution;
      this.objective = objective;
    }
    return isBetter;
  }

  isBetter(value: Exact, other: Exact): boolean {
    return exact.compare(value, other) * this.direction < 0;
  }
}

export function relativeGap(objective: Exact | null, bound: Exact | null): number | null {
  if (objective === null || bound === null) return null;
  const difference = exact.subtract(objective, bound);
  if (difference === 0) return 0;
  if (objective === 0) return 1;
  if (typeof difference === 'number' && typeof objective === 'number')
    return Math.abs(difference / objective);
  return Math.abs(toDouble(exact.divide(difference, objective)));
}
