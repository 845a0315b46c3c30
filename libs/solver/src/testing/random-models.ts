import { kindOf, type LinearModel, type LinearProblem, type Numeric, type Problem } from '@primalq/problems';
import { Random } from '../random';

export interface RandomShape {
  mostVariables?: number;
  mostConstraints?: number;
  /** The largest coefficient. */
  magnitude?: number;
  /** Whether a variable may lack a bound. */
  missingBounds?: boolean;
}

export function modelOf(problem: Problem): LinearModel {
  return kindOf(problem).translate(problem).model;
}

/**
 * A small all-integer problem with equalities, ranges, decimals and negative bounds.
 * Most rows hold at a planted point, so most problems are feasible.
 */
export function randomProblem(seed: number, shape: RandomShape = {}): LinearProblem {
  const { mostVariables = 4, mostConstraints = 4, magnitude = 9, missingBounds = true } = shape;
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const chance = (share: number) => random.next() < share;
  const coefficient = () => {
    const size = chance(0.25) ? Math.min(9, magnitude) : magnitude;
    return chance(0.2) ? 0 : random.between(-size, size);
  };
  const decimal = (whole: number, places: number): Numeric => (places === 0 ? whole : `${whole}e-${places}`);

  const planted = Array.from({ length: random.between(1, mostVariables) }, () => random.between(-3, 3));
  const ids = planted.map((_, position) => `x${position + 1}`);
  const boundAt = (value: number) => {
    if (missingBounds && chance(0.2)) return null;
    return chance(0.1) ? value + 0.5 : value;
  };
  const variables = planted.map((value, position) => ({
    id: ids[position],
    min: boundAt(value - 1 - random.below(3)),
    max: boundAt(value + random.below(4)),
  }));
  const termsOf = (coefficients: number[], places: number) =>
    Object.fromEntries(coefficients.map((value, position) => [ids[position], decimal(value, places)]));

  const constraints = Array.from({ length: random.between(0, mostConstraints) }, () => {
    const coefficients = planted.map(coefficient);
    const places = chance(0.25) ? random.between(1, 2) : 0;
    const terms = termsOf(coefficients, places);
    const miss = chance(0.12) ? random.between(-2 * magnitude, 2 * magnitude) : 0;
    const activity = coefficients.reduce((sum, value, position) => sum + value * planted[position], miss);
    const min = decimal(activity - random.below(magnitude), places);
    const max = decimal(activity + random.below(magnitude), places);
    const sides = [{ equal: decimal(activity, places) }, { min, max }, { min }, { min }, { max }, { max }];
    return { terms, ...sides[random.below(sides.length)] };
  });

  return {
    kind: 'linear',
    sense: chance(0.5) ? 'min' : 'max',
    variables,
    objective: termsOf(planted.map(coefficient), chance(0.25) ? 1 : 0),
    offset: chance(0.3) ? decimal(random.between(-99, 99), 1) : 0,
    constraints,
  };
}

/** Binary columns under dense rows, each with room for half of its weight. */
export function knapsackProblem(seed: number, columns: number, rows: number): LinearProblem {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const ids = Array.from({ length: columns }, (_, position) => `x${position + 1}`);
  const draw = () => Object.fromEntries(ids.map((id) => [id, random.between(1, 99)]));
  const constraints = Array.from({ length: rows }, () => {
    const terms = draw();
    return { terms, max: Math.floor(Object.values(terms).reduce((sum, weight) => sum + weight) / 2) };
  });
  const variables = ids.map((id) => ({ id, type: 'binary' as const }));
  return { kind: 'linear', sense: 'max', variables, objective: draw(), constraints };
}
