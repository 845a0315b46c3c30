import type { Int } from '@primalq/problems';
import { costAt, type IntegerColumn, type IntegerModel, type IntegerRow } from '../integer';
import { clamp, exceeds, isEmpty, isFixed } from './bounds';
import { lackIntegerSolution } from './equalities';
import { locksOf } from './locks';
import { propagate, reduceRow, withoutFixed } from './row-rules';
import { withUsefulBounds } from './useful-bounds';

/** Bounds can creep for ever, as with `x > y` and `y > x`. */
const MOST_PASSES = 16;
const WORK_PER_TERM = 120;
const WORK_PER_SLICE = 1_000_000;

/** A smaller or tighter model with the same verdict and optimum. Its rows keep their names. */
export interface Presolved {
  readonly model: IntegerModel;
  /** The original cost is this plus the reduced model's. */
  readonly offset: Int;
  /** The original's point for a point of the reduced model. */
  restore(point: readonly Int[]): Int[];
  /** For a feasible point of the original: a feasible point of the reduced model that costs no more. */
  project(point: readonly Int[]): Int[];
}

/** Null if the model is proved infeasible. */
export function presolve(model: IntegerModel): Presolved | null {
  const slices = presolving(model);
  for (;;) {
    const slice = slices.next();
    if (slice.done) return slice.value;
  }
}

/** `presolve` in slices, each of which yields the work that it did. */
export function* presolving(model: IntegerModel): Generator<number, Presolved | null> {
  if (model.columns.some(isEmpty)) return null;
  const reduction = new Reduction(model);
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const changes = reduction.changes;
    if (!(yield* reduction.passOverRows())) return null;
    yield reduction.passOverColumns();
    if (reduction.changes === changes) break;
  }
  const presolved = reduction.result();
  const equalities = presolved.model.rows.filter(isFixed);
  return equalities.length > 1 && (yield* lackIntegerSolution(equalities)) ? null : presolved;
}

class Reduction implements IntegerModel {
  readonly columns: IntegerColumn[];
  rows: readonly IntegerRow[];
  /** How often a bound has changed. It is the clock of the two lists below. */
  changes = 0;
  private readonly changedAt: number[];
  private visitedAt: number[];
  private hasEmptyColumn = false;

  constructor({ columns, rows }: IntegerModel) {
    this.columns = [...columns];
    this.rows = rows;
    this.changedAt = columns.map(() => 0);
    this.visitedAt = rows.map(() => -1);
  }

  /** Reduces each row whose variables' bounds have changed. Returns false if the model is infeasible. */
  *passOverRows(): Generator<number, boolean> {
    const kept: IntegerRow[] = [];
    const visitedAt: number[] = [];
    let work = 0;
    for (let at = 0; at < this.rows.length; at++) {
      const row = this.rows[at];
      const lastVisit = this.visitedAt[at];
      const isStale = lastVisit < 0 || row.columns.some((column) => this.changedAt[column] > lastVisit);
      const reduced = isStale ? reduceRow(row, this.columns) : row;
      if (reduced === 'infeasible') return false;
      if (reduced !== 'redundant') {
        kept.push(reduced);
        visitedAt.push(this.changes);
        if (isStale)
          propagate(reduced, this.columns, (column, lower, upper) => this.imply(column, lower, upper));
        if (this.hasEmptyColumn) return false;
      }
      work += (row.columns.length + 2) * (isStale ? WORK_PER_TERM : 4);
      if (work < WORK_PER_SLICE) continue;
      yield work;
      work = 0;
    }
    this.rows = kept;
    this.visitedAt = visitedAt;
    yield work;
    return true;
  }

  /** Drops values that no optimum needs. Returns the work done. */
  passOverColumns(): number {
    const locks = locksOf(this);
    withUsefulBounds(this, locks).forEach((column, at) => {
      const isIdle = locks[at] === 0 && column.cost === 0;
      if (isIdle) this.narrow(at, clamp(0, column), clamp(0, column));
      else this.narrow(at, column.lower, column.upper);
    });
    return this.rows.reduce((work, row) => work + 30 * row.columns.length, 30 * this.columns.length);
  }

  result(): Presolved {
    const { columns } = this;
    const kept: number[] = [];
    const positions = columns.map((column, at) => (isFixed(column) ? -1 : kept.push(at) - 1));
    const fixedValues = columns.map((column) => (isFixed(column) ? (column.lower as Int) : 0));
    const renumbered = (row: IntegerRow): IntegerRow => ({
      ...row,
      columns: row.columns.map((at) => positions[at]),
    });
    const rows =
      kept.length === columns.length
        ? this.rows
        : this.rows.map((row) => renumbered(withoutFixed(row, columns)));
    return {
      model: { columns: kept.map((at) => columns[at]), rows },
      offset: costAt(this, fixedValues),
      restore: (point) => positions.map((position, at) => (position < 0 ? fixedValues[at] : point[position])),
      project: (point) => kept.map((at) => clamp(point[at], columns[at])),
    };
  }

  /** Bounds past 2^53 are left to their rows, or a chain of rows could swell them without end. */
  private imply(column: number, lower: Int | null, upper: Int | null): void {
    this.narrow(column, typeof lower === 'bigint' ? null : lower, typeof upper === 'bigint' ? null : upper);
  }

  private narrow(at: number, lower: Int | null, upper: Int | null): void {
    const column = this.columns[at];
    const isRaised = lower !== null && (column.lower === null || exceeds(lower, column.lower));
    const isLowered = upper !== null && (column.upper === null || exceeds(column.upper, upper));
    if (!isRaised && !isLowered) return;
    const { name, cost } = column;
    this.columns[at] = {
      name,
      lower: isRaised ? lower : column.lower,
      upper: isLowered ? upper : column.upper,
      cost,
    };
    this.changedAt[at] = ++this.changes;
    this.hasEmptyColumn ||= isEmpty(this.columns[at]);
  }
}
