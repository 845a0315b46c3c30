import { Random } from '../../random';
import type { WorkMeter } from '../work-meter';
import type { Basis } from './basis';
import { DUAL_TOLERANCE } from './ratio-test';
import type { Box, Relaxation } from './relaxation';

/** Where a column's cost pulls it toward a bound that it lacks, it waits this far out. */
const ARTIFICIAL_BOUND = 1e7;

/** The way that a variable may move: up from its lower bound, down from its upper, either way, or not at all. */
export const UP = 1;
export const DOWN = -1;
export const EITHER = 2;
export const STILL = 0;

/** The primal and dual values that go with a basis and a box. Each array has the columns, then the rows' activities. */
export class BasicSolution {
  /** Holds the four arrays below, so that they are saved in one copy. */
  readonly numbers: Float64Array;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly moves: Int8Array;
  /** Scaled like the relaxation's costs. */
  objective = 0;
  private readonly cost: Float64Array;
  private readonly rowShift: Float64Array;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly basis: Basis,
    private readonly meter: WorkMeter,
  ) {
    const { columnCount, rowCount } = relaxation;
    const size = columnCount + rowCount;
    this.numbers = new Float64Array(4 * size);
    this.values = this.numbers.subarray(0, size);
    this.reducedCosts = this.numbers.subarray(size, 2 * size);
    this.lower = this.numbers.subarray(2 * size, 3 * size);
    this.upper = this.numbers.subarray(3 * size);
    this.lower.set(relaxation.rowLower, columnCount);
    this.upper.set(relaxation.rowUpper, columnCount);
    this.values.set(relaxation.fixed);
    this.moves = new Int8Array(size);
    this.cost = relaxation.cost.slice();
    this.rowShift = new Float64Array(rowCount);
  }

  /**
   * Shifts costs slightly, which breaks ties. A column without a bound is drawn toward that side, so that
   * its true reduced cost has the sign that a safe bound needs.
   */
  perturbCosts({ lower, upper }: Box, seed: number): void {
    const { cost, costScale } = this.relaxation;
    const random = new Random(seed);
    for (let column = 0; column < cost.length; column++) {
      const range = upper[column] - lower[column];
      let shift = Math.min(1e-6, (1e-4 * costScale) / Math.max(1, range)) * (cost[column] < 0 ? -1 : 1);
      if (range === Infinity)
        shift = 1e-9 * (Number(lower[column] === -Infinity) - Number(upper[column] === Infinity));
      this.cost[column] = cost[column] + shift * (1 + random.next());
    }
  }

  /** Reduced costs from scratch, and the side on which each tight row rests. */
  priceVariables(): void {
    const { reducedCosts, moves, values, lower, upper, cost } = this;
    const { table, stride, variableAt, tightRows, tightCount } = this.basis;
    const { columnCount, rowCount, byRow } = this.relaxation;
    reducedCosts.fill(0).set(cost);
    moves.fill(STILL, columnCount);
    for (let slot = 0; slot < tightCount; slot++) {
      const row = tightRows[slot];
      const variable = columnCount + row;
      let dual = 0;
      for (let position = 0; position < rowCount; position++) {
        if (variableAt[position] < columnCount)
          dual += cost[variableAt[position]] * table[position * stride + slot];
      }
      for (let entry = byRow.starts[row]; entry < byRow.starts[row + 1]; entry++) {
        reducedCosts[byRow.indices[entry]] -= dual * byRow.values[entry];
      }
      const isAtLower = upper[variable] === Infinity || (dual >= 0 && lower[variable] > -Infinity);
      reducedCosts[variable] = dual;
      values[variable] = isAtLower ? lower[variable] : upper[variable];
      if (lower[variable] < upper[variable]) moves[variable] = isAtLower ? UP : DOWN;
    }
    for (let position = 0; position < rowCount; position++) {
      reducedCosts[variableAt[position]] = 0;
      moves[variableAt[position]] = STILL;
    }
    this.meter.spent += rowCount * tightCount + byRow.values.length;
  }

  /** Puts each nonbasic column on a bound, and derives the basic values and the objective. */
  placeVariables(): void {
    const { values, moves, lower, upper, reducedCosts, rowShift, basis } = this;
    const { columnCount, rowCount, liveColumns, cost, costOffset } = this.relaxation;
    const { positionOf, variableAt, response } = basis;
    let objective = costOffset;
    for (let row = 0; row < rowCount; row++) {
      rowShift[row] = positionOf[columnCount + row] < 0 ? -values[columnCount + row] : 0;
    }
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      if (positionOf[column] >= 0) continue;
      const least = lower[column];
      const most = upper[column];
      let move = STILL;
      let value = least;
      if (least < most) {
        const reducedCost = reducedCosts[column];
        if (reducedCost > DUAL_TOLERANCE) move = UP;
        else if (reducedCost < -DUAL_TOLERANCE) move = DOWN;
        else if (least === -Infinity) move = most === Infinity ? EITHER : DOWN;
        else move = moves[column] === DOWN && most < Infinity ? DOWN : UP;

        if (move === UP) value = least > -Infinity ? least : Math.min(most, 0) - ARTIFICIAL_BOUND;
        else if (move === DOWN) value = most < Infinity ? most : Math.max(least, 0) + ARTIFICIAL_BOUND;
        else value = 0;
      }
      moves[column] = move;
      values[column] = value;
      if (value === 0) continue;
      objective += cost[column] * value;
      this.shiftRows(column, value);
    }
    basis.respondToRows(rowShift);
    for (let position = 0; position < rowCount; position++) {
      const variable = variableAt[position];
      values[variable] = response[position];
      if (variable < columnCount) objective += cost[variable] * response[position];
    }
    this.objective = objective;
    this.meter.spent += 8 * (liveColumns.length + rowCount);
  }

  flipBounds(flips: Int32Array, flipCount: number): void {
    const { values, moves, rowShift } = this;
    const { columnCount } = this.relaxation;
    rowShift.fill(0);
    for (let flip = 0; flip < flipCount; flip++) {
      const variable = flips[flip];
      const target = moves[variable] === UP ? this.upper[variable] : this.lower[variable];
      const change = target - values[variable];
      values[variable] = target;
      moves[variable] = -moves[variable];
      this.objective += this.reducedCosts[variable] * change;
      if (variable < columnCount) this.shiftRows(variable, change);
      else rowShift[variable - columnCount] -= change;
    }
    this.basis.respondToRows(rowShift);
    this.moveBasics(1);
  }

  /** Moves the basic variables by `step` times the basis's last response. */
  moveBasics(step: number): void {
    const { variableAt, response } = this.basis;
    const { values } = this;
    for (let position = 0; position < variableAt.length; position++) {
      values[variableAt[position]] += step * response[position];
    }
  }

  restsOnArtificialBound(): boolean {
    const { moves, lower, upper } = this;
    return this.relaxation.liveColumns.some((column) =>
      moves[column] === UP
        ? lower[column] === -Infinity
        : moves[column] === DOWN && upper[column] === Infinity,
    );
  }

  private shiftRows(column: number, change: number): void {
    const { starts, indices, values } = this.relaxation.byColumn;
    const { rowShift } = this;
    const end = starts[column + 1];
    for (let entry = starts[column]; entry < end; entry++) rowShift[indices[entry]] += values[entry] * change;
  }
}
