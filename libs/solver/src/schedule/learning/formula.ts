/**
 * Variables are integers. Each has two views: `2v` is the variable and `2v + 1` its negative, so `view ^ 1`
 * flips the sign, and an upper bound is a lower bound on the other view. A literal says `view ≥ value`;
 * its negation is `view ^ 1 ≥ 1 − value`. A Boolean is a variable from 0 to 1, and its views stand for
 * "true" and "false" without a value.
 */
export type View = number;

/** Variable 0 is the constant 1. */
export const TRUE: View = 0;
export const FALSE: View = 1;

/** The value that a Boolean's view reaches when it holds. */
export function truth(view: View): number {
  return 1 - (view & 1);
}

/** Integers in 32 bits where they fit, which is faster, and otherwise in doubles. */
export type Integers = Int32Array | Float64Array;

/** Four values of this size add up within 32 bits. */
const NARROW_LIMIT = 2 ** 28;

/** How the search may branch on a variable. */
export const Branch = { never: 0, asBoolean: 1, onBounds: 2 } as const;

/** Variables, clauses and difference constraints, as they are collected for a solver. */
export class Formula {
  /** By view. */
  readonly lower: number[] = [1, -1];
  /** By variable. */
  readonly branch: number[] = [Branch.never];
  /** Each is a list of `view, value` pairs. */
  readonly clauses: number[][] = [];
  /** Where `guard` holds, `target ≥ source + weight`. */
  readonly edges = {
    source: [] as View[],
    target: [] as View[],
    weight: [] as number[],
    guard: [] as View[],
  };
  private isWide = false;

  integer(least: number, most: number, branch: number): View {
    this.allow(least);
    this.allow(most);
    this.branch.push(branch);
    return this.lower.push(least, 0 - most) - 2;
  }

  boolean(branch: number = Branch.asBoolean): View {
    return this.integer(0, 1, branch);
  }

  /** Also adds the same constraint between the negated views, which carries upper bounds back. */
  edge(source: View, target: View, weight: number, guard: View = TRUE): void {
    const { edges } = this;
    this.allow(weight);
    edges.source.push(source, target ^ 1);
    edges.target.push(target, source ^ 1);
    edges.weight.push(weight, weight);
    edges.guard.push(guard, guard);
  }

  implies(premise: View, conclusion: View): void {
    if (conclusion !== TRUE) this.edge(premise, conclusion, truth(conclusion) - truth(premise));
  }

  /** One of the Booleans holds, or one of the `bounds`, given as `view, value` pairs. */
  anyOf(booleans: readonly View[], bounds: readonly number[] = []): void {
    for (const value of bounds) this.allow(value);
    const possible = booleans.filter((view) => view !== FALSE);
    if (!possible.includes(TRUE))
      this.clauses.push([...possible.flatMap((view) => [view, truth(view)]), ...bounds]);
  }

  /** Makes room for a number that a propagator will store. */
  allow(value: number): void {
    this.isWide ||= Math.abs(value) > NARROW_LIMIT;
  }

  /** Call only once the formula is complete. */
  newIntegers(length: number): Integers {
    return this.isWide ? new Float64Array(length) : new Int32Array(length);
  }
}
