import { quote } from '../input/faults';
import { lookUp } from '../model/ids';
import type { Assessment } from '../model/problem-kind';
import { type Numeric, toDecimalText, toExact } from '../numbers/decimal';
import { abs, add, compare, type Exact, isInteger, max, multiply, subtract } from '../numbers/exact';
import type { LinearProblem, LinearSolution, LinearVariable } from './schema';

/** Allowed only where a continuous variable takes part, relative to the largest continuous term or 1. */
const TOLERANCE = toExact(1e-6);

type Limit = Numeric | null | undefined;

export function checkLinear(problem: LinearProblem, solution: LinearSolution): Assessment {
  const violations: string[] = [];
  const values = new Map<string, Exact>();
  const continuous = new Set<string>();

  for (const variable of problem.variables) {
    const value = toExact(lookUp(solution.values, variable.id) ?? 0);
    values.set(variable.id, value);
    if (variable.type === 'continuous') continuous.add(variable.id);
    const breach = breachOfDomain(variable, value);
    if (breach !== null)
      violations.push(`variable ${quote(variable.id)} is ${toDecimalText(value)}, ${breach}`);
  }
  for (const id of Object.keys(solution.values)) {
    if (!values.has(id)) violations.push(`the problem has no variable ${quote(id)}`);
  }

  const evaluate = (terms: Record<string, Numeric>): { sum: Exact; slack: Exact } => {
    let sum: Exact = 0;
    let scale: Exact = 0;
    for (const id of Object.keys(terms)) {
      const term = multiply(toExact(terms[id]), values.get(id) ?? 0);
      sum = add(sum, term);
      if (continuous.has(id)) scale = max(scale, max(1, abs(term)));
    }
    return { sum, slack: scale === 0 ? 0 : multiply(scale, TOLERANCE) };
  };

  problem.constraints?.forEach((constraint, index) => {
    const { sum, slack } = evaluate(constraint.terms);
    const breach = breachOf(
      sum,
      constraint.equal ?? constraint.min,
      constraint.equal ?? constraint.max,
      slack,
    );
    if (breach === null) return;
    const name = constraint.id === undefined ? `constraints[${index}]` : `constraint ${quote(constraint.id)}`;
    violations.push(`${name} comes to ${toDecimalText(sum)}, ${breach}`);
  });

  return { violations, objective: add(toExact(problem.offset ?? 0), evaluate(problem.objective ?? {}).sum) };
}

function breachOfDomain(variable: LinearVariable, value: Exact): string | null {
  const isContinuous = variable.type === 'continuous';
  const slack = isContinuous ? multiply(max(1, abs(value)), TOLERANCE) : 0;
  if (variable.semi && compare(abs(value), slack) <= 0) return null;
  if (!isContinuous && !isInteger(value)) return 'not a whole number';
  if (variable.type === 'binary' && value !== 0 && value !== 1) return 'not 0 or 1';
  return breachOf(value, variable.min === undefined ? 0 : variable.min, variable.max, slack);
}

function breachOf(value: Exact, least: Limit, most: Limit, slack: Exact): string | null {
  if (least !== null && least !== undefined && compare(add(value, slack), toExact(least)) < 0) {
    return `below ${least}`;
  }
  if (most !== null && most !== undefined && compare(subtract(value, slack), toExact(most)) > 0) {
    return `above ${most}`;
  }
  return null;
}
