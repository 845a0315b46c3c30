import { Type } from '@sinclair/typebox';
import { FaultList, InputError } from './input/faults';
import { DEFAULT_LIMITS, type InputLimits } from './input/limits';
import { conform } from './input/schema-check';
import { oneOf } from './input/schema-parts';
import { KIND_NAMES, KINDS, kindOf, type Problem, type Solution } from './kinds';
import { optionsSchema, type SolveOptions } from './options';

/** A problem with its options, both known to be valid. */
export interface SolveRequest {
  readonly problem: Problem;
  readonly options: SolveOptions;
}

const anyKindSchema = Type.Object({ kind: oneOf(KIND_NAMES) });

/** Runs `read`, and places any fault that it finds under `path`. */
export function within<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? error.under(path) : error;
  }
}

/** Throws an `InputError` with paths that start inside the problem. */
export function validateProblem(input: unknown, limits: InputLimits = DEFAULT_LIMITS): Problem {
  const { kind } = conform(anyKindSchema, input);
  const problem = conform(KINDS[kind].schema, input, limits) as Problem;
  const faults = new FaultList();
  kindOf(problem).inspect(problem, faults, limits);
  faults.throwIfAny();
  return problem;
}

/** Checks the shape alone; the kind's checker judges the content. */
export function validateSolution(
  problem: Problem,
  input: unknown,
  limits: InputLimits = DEFAULT_LIMITS,
): Solution {
  return conform(kindOf(problem).solutionSchema, input, limits) as Solution;
}

/** Checks all that can be checked without the problem. Paths start with `options`. */
export function validateOptions(input: unknown, limits: InputLimits = DEFAULT_LIMITS): SolveOptions {
  const options = within('options', () => conform(optionsSchema, input, limits)) as SolveOptions;
  if ((options.timeLimit ?? 0) > limits.timeLimit) {
    throw InputError.at('options.timeLimit', `is more than the limit of ${limits.timeLimit} seconds`);
  }
  return options;
}

/** Joins a valid problem and valid options, and refuses those that do not suit each other. */
export function makeRequest(
  problem: Problem,
  options: SolveOptions,
  limits: InputLimits = DEFAULT_LIMITS,
): SolveRequest {
  if (options.method === 'primal' && problem.kind === 'linear') {
    const continuous = problem.variables.findIndex(({ type }) => type === 'continuous');
    if (continuous !== -1) {
      const cause = `the primal algorithm takes integers only, and variables[${continuous}] is continuous`;
      throw InputError.at('options.method', `${cause}; use "auto"`);
    }
  }
  if (options.start === undefined) return { problem, options };

  const kind = kindOf(problem);
  const start = within('options.start', () => validateSolution(problem, options.start, limits));
  const absorbed = within('options.start', () => kind.absorbStart?.(problem, start) ?? null);
  if (absorbed !== null) return { problem: absorbed, options: { ...options, start: undefined } };

  const faults = new FaultList();
  for (const violation of kind.check(problem, start).violations) faults.add('options.start', violation);
  faults.throwIfAny();
  return { problem, options: { ...options, start } };
}
