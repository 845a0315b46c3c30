import type { TSchema } from '@sinclair/typebox';
import type { FaultList } from '../input/faults';
import type { InputLimits } from '../input/limits';
import type { Exact } from '../numbers/exact';
import type { Sense, Translation } from './linear-model';

export interface Assessment {
  /** Each broken rule, in the planner's words. Empty for a feasible solution. */
  readonly violations: readonly string[];
  readonly objective: Exact;
}

/** Everything the product knows about one kind of problem. */
export interface ProblemKind<Problem, Solution> {
  readonly schema: TSchema;
  readonly solutionSchema: TSchema;
  /** Reports what the schema cannot: repeated ids, unknown references, sizes past the limits. */
  inspect(problem: Problem, faults: FaultList, limits: InputLimits): void;
  sense(problem: Problem): Sense;
  /** Judges a solution against the problem as the user wrote it. Shares no code with `translate` or an engine. */
  check(problem: Problem, solution: Solution): Assessment;
  /** A `known` solution may be used to keep the model small. Throws `InputError` if it would be too large. */
  translate(problem: Problem, known?: Solution): Translation<Solution>;
  /**
   * For a kind whose objective depends on `options.start`: the problem with the start written into it,
   * or null if this problem has no use for it. Such a start need not be feasible.
   */
  absorbStart?(problem: Problem, start: Solution): Problem | null;
}
