import type { Exact } from '../numbers/exact';

export type Sense = 'min' | 'max';

export interface ModelColumn {
  /** The user's id where there is one. Any text, and not always unique. */
  readonly name: string;
  readonly integer: boolean;
  /** Null is no bound. An integer column's bounds need not be integers. */
  readonly lower: Exact | null;
  readonly upper: Exact | null;
  readonly cost: Exact;
}

/** `lower ≤ Σ coefficients[k] · x[columns[k]] ≤ upper`. No column repeats and no coefficient is 0. */
export interface ModelRow {
  /** What a `conflict` calls this row, in the user's terms. Rows of one rule may share a name. */
  readonly name: string;
  readonly columns: readonly number[];
  readonly coefficients: readonly Exact[];
  readonly lower: Exact | null;
  readonly upper: Exact | null;
}

/** Optimise `offset + Σ cost · x`. */
export interface LinearModel {
  readonly sense: Sense;
  readonly offset: Exact;
  readonly columns: readonly ModelColumn[];
  readonly rows: readonly ModelRow[];
}

/** A problem as a linear model with the same optimum, and the way between their solutions. */
export interface Translation<Solution> {
  readonly model: LinearModel;
  /** The solution is at least as good as the point. */
  toSolution(point: readonly Exact[]): Solution;
  /** For a solution that passes the checker: a feasible point that is at least as good, if the model has one. */
  toPoint(solution: Solution): Exact[] | null;
}
