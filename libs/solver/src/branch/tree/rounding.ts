import type { Box, Relaxation } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';
import { INTEGRALITY } from './branching';

const ROW_TOLERANCE = 1e-9;

/** Rounds a relaxed solution without breaking a row, then moves single columns for as long as that pays. */
export class Rounding {
  private readonly point: Float64Array;
  private readonly activities: Float64Array;
  /** The columns that have a cost, the dearest first. */
  private readonly byCost: Int32Array;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly meter: WorkMeter,
  ) {
    const { cost, liveColumns } = relaxation;
    this.point = relaxation.fixed.slice();
    this.activities = new Float64Array(relaxation.rowCount);
    this.byCost = liveColumns
      .filter((column) => cost[column] !== 0)
      .sort((first, second) => Math.abs(cost[second]) - Math.abs(cost[first]));
  }

  /** `values` are the simplex's. Gives a point that seems feasible and no dearer than `cutoff`, if it finds one. */
  round(
    values: Float64Array,
    fractional: Int32Array,
    count: number,
    root: Box,
    cutoff: number,
  ): number[] | null {
    const { point, activities, byCost } = this;
    const { columnCount, liveColumns, cost, costOffset, costScale } = this.relaxation;
    for (let row = 0; row < activities.length; row++) activities[row] = values[columnCount + row];
    for (let live = 0; live < liveColumns.length; live++)
      point[liveColumns[live]] = values[liveColumns[live]];
    this.meter.spent += 2 * (activities.length + liveColumns.length);

    for (let at = 0; at < count; at++) {
      const column = fractional[at];
      const down = point[column] - Math.floor(point[column]);
      const canFall = this.reach(column, -1) >= down;
      const canRise = (!canFall || cost[column] < 0) && this.reach(column, 1) >= 1 - down;
      if (!canFall && !canRise) return null;
      this.shift(column, canRise ? 1 - down : -down);
    }

    let total = costOffset;
    for (let at = 0; at < byCost.length; at++) {
      const column = byCost[at];
      const direction = cost[column] < 0 ? 1 : -1;
      const room = direction > 0 ? root.upper[column] - point[column] : point[column] - root.lower[column];
      if (room > 0.5) {
        const steps = Math.floor(Math.min(room, this.reach(column, direction)) + INTEGRALITY);
        if (steps > 0 && steps < Infinity) this.shift(column, direction * steps);
      }
      total += cost[column] * point[column];
    }
    this.meter.spent += 12 * byCost.length;
    return total / costScale < cutoff + 0.5 ? nearestPoint(point, columnCount) : null;
  }

  /** How far the column can go in `direction` before a row stops it. */
  private reach(column: number, direction: number): number {
    const { byColumn, rowLower, rowUpper } = this.relaxation;
    let reach = Infinity;
    for (let entry = byColumn.starts[column]; entry < byColumn.starts[column + 1] && reach > 1e-7; entry++) {
      const row = byColumn.indices[entry];
      const rate = direction * byColumn.values[entry];
      const room = rate > 0 ? rowUpper[row] - this.activities[row] : this.activities[row] - rowLower[row];
      const steps = (room + ROW_TOLERANCE) / Math.abs(rate);
      if (steps < reach) reach = steps;
    }
    return reach;
  }

  private shift(column: number, change: number): void {
    const { starts, indices, values } = this.relaxation.byColumn;
    this.point[column] += change;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      this.activities[indices[entry]] += values[entry] * change;
    }
  }
}

/** Null if a value is too large to be an exact integer. */
export function nearestPoint(values: Float64Array, columnCount: number): number[] | null {
  const point: number[] = [];
  for (let column = 0; column < columnCount; column++) {
    const value = Math.round(values[column]) + 0;
    if (!Number.isSafeInteger(value)) return null;
    point.push(value);
  }
  return point;
}
