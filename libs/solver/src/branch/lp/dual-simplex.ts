import { Random } from '../../random';
import type { WorkMeter } from '../work-meter';
import { Basis, type BasisState, NOISE } from './basis';
import { DUAL_TOLERANCE, PRIMAL_TOLERANCE, RatioTest } from './ratio-test';
import type { Box, Relaxation } from './relaxation';

const PIVOT_TOLERANCE = 1e-9;
/** Where a column's cost pulls it toward a bound that it lacks, it waits this far out. */
const ARTIFICIAL_BOUND = 1e7;

/** The way that a variable may move: up from its lower bound, down from its upper, either way, or not at all. */
const UP = 1;
const DOWN = -1;
const EITHER = 2;
const STILL = 0;

/** `paused` is for want of work or pivots, and `run` may be called again. */
export type LpStatus = 'optimal' | 'infeasible' | 'cutoff' | 'paused';

export interface SimplexState {
  readonly basis: BasisState;
  readonly numbers: Float64Array;
  readonly moves: Int8Array;
  readonly objective: number;
  readonly pivotsLeft: number;
  readonly waitingColumns: readonly number[] | null;
}

/**
 * The bounded dual simplex, with steepest-edge pricing. Each box starts from the basis that the last one left,
 * which stays dual feasible because nonbasic columns go to the bound that their reduced cost asks for.
 * Nothing here is trusted: it only proposes the multipliers that `SafeBound` turns into proofs.
 */
export class DualSimplex {
  readonly basis: Basis;
  /** Of the columns, then of the rows' activities. */
  readonly values: Float64Array;
  /** Scaled, and rising with every pivot. */
  objective = 0;
  /** Pivots made by this object, whatever was loaded since. */
  pivots = 0;
  private readonly reducedCosts: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly numbers: Float64Array;
  private readonly moves: Int8Array;
  private readonly cost: Float64Array;
  private readonly pivotRow: Float64Array;
  private readonly rowShift: Float64Array;
  private readonly ratioTest: RatioTest;
  /** Until the inverse is built afresh. */
  private pivotsLeft = 0;
  /** While the inverse is being built: the columns that have yet to enter. */
  private waitingColumns: number[] | null = [];
  private blockedPosition = 0;

  constructor(
    readonly relaxation: Relaxation,
    private readonly meter: WorkMeter,
  ) {
    const { columnCount, rowCount } = relaxation;
    const size = columnCount + rowCount;
    this.basis = new Basis(relaxation, meter);
    this.numbers = new Float64Array(4 * size);
    this.values = this.numbers.subarray(0, size);
    this.reducedCosts = this.numbers.subarray(size, 2 * size);
    this.lower = this.numbers.subarray(2 * size, 3 * size);
    this.upper = this.numbers.subarray(3 * size);
    this.lower.set(relaxation.rowLower, columnCount);
    this.upper.set(relaxation.rowUpper, columnCount);
    this.values.set(relaxation.fixed);
    this.moves = new Int8Array(size);
    this.cost = new Float64Array(columnCount);
    this.pivotRow = new Float64Array(columnCount);
    this.rowShift = new Float64Array(rowCount);
    this.ratioTest = new RatioTest(this.lower, this.upper, meter);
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

  /** Builds the inverse afresh, during the next `run`, for these basic columns and tight rows. */
  setBasis(columns: number[], tightRows: Iterable<number>): void {
    const { columnCount } = this.relaxation;
    this.moves.fill(STILL, columnCount);
    for (const row of tightRows) this.moves[columnCount + row] = UP;
    this.waitingColumns = columns;
    this.basis.clear();
  }

  basicColumns(): number[] {
    const basic = Array.from(this.basis.variableAt).filter(
      (variable) => variable < this.relaxation.columnCount,
    );
    return basic.concat(this.waitingColumns ?? []);
  }

  isTight(row: number): boolean {
    return this.basis.positionOf[this.relaxation.columnCount + row] < 0;
  }

  setBox(box: Box): void {
    this.lower.set(box.lower);
    this.upper.set(box.upper);
    if (this.waitingColumns === null) this.placeVariables();
  }

  /** A cheaper `setBox`, for a change of one basic column. */
  restrictBasic(column: number, lower: number, upper: number): void {
    this.lower[column] = lower;
    this.upper[column] = upper;
  }

  /** Pivots until the objective passes `limit`, the meter reaches `deadline`, or `pivots` reaches `lastPivot`. */
  run(limit: number, deadline: number, lastPivot: number): LpStatus {
    while (this.meter.spent < deadline && this.pivots < lastPivot) {
      if (this.waitingColumns !== null) {
        this.continueInverting(this.waitingColumns);
        continue;
      }
      if (this.objective > limit) return 'cutoff';
      const position = this.chooseLeaving();
      if (position < 0) return 'optimal';
      if (!this.pivotOut(position)) return 'infeasible';
      this.pivots++;
      if (--this.pivotsLeft <= 0) {
        this.setBasis(this.basicColumns(), this.basis.tightRows.subarray(0, this.basis.tightCount));
      }
    }
    return 'paused';
  }

  duals(multipliers: Float64Array): void {
    const { columnCount, rowCount } = this.relaxation;
    for (let row = 0; row < rowCount; row++) multipliers[row] = this.reducedCosts[columnCount + row];
  }

  /** After `infeasible`: the combination of rows that the box cannot meet. */
  farkasRay(multipliers: Float64Array): void {
    const variable = this.basis.variableAt[this.blockedPosition];
    const sign = this.values[variable] < this.lower[variable] ? 1 : -1;
    this.basis.multipliersOf(this.blockedPosition, sign, multipliers);
  }

  restsOnArtificialBound(): boolean {
    const { moves, lower, upper } = this;
    return this.relaxation.liveColumns.some((column) =>
      moves[column] === UP
        ? lower[column] === -Infinity
        : moves[column] === DOWN && upper[column] === Infinity,
    );
  }

  /** Among the columns that the box does not fix: the furthest from an integer, then the dearest. −1 if there is none. */
  leastSettledColumn({ lower, upper }: Box): number {
    const { liveColumns, cost } = this.relaxation;
    let best = -1;
    let bestScore = -1;
    for (const column of liveColumns) {
      const offInteger = Math.abs(this.values[column] - Math.round(this.values[column])) || 0;
      const score = offInteger + 1e-14 * Math.abs(cost[column]);
      if (lower[column] === upper[column] || score <= bestScore) continue;
      best = column;
      bestScore = score;
    }
    return best;
  }

  /** Shares this object's arrays. */
  state(): SimplexState {
    const { numbers, moves, objective, pivotsLeft, waitingColumns } = this;
    return { basis: this.basis.state(), numbers, moves, objective, pivotsLeft, waitingColumns };
  }

  load(state: SimplexState): void {
    this.basis.load(state.basis);
    this.numbers.set(state.numbers);
    this.moves.set(state.moves);
    this.objective = state.objective;
    this.pivotsLeft = state.pivotsLeft;
    this.waitingColumns = state.waitingColumns && [...state.waitingColumns];
  }

  private continueInverting(waitingColumns: number[]): void {
    const { basis, moves } = this;
    const { columnCount, rowCount } = this.relaxation;
    const column = waitingColumns.pop();
    if (column === undefined) {
      this.waitingColumns = null;
      this.pivotsLeft = 500 + 20 * basis.tightCount;
      this.priceVariables();
      this.placeVariables();
      return;
    }
    basis.respondToVariable(column);
    let best = -1;
    let largest = PIVOT_TOLERANCE;
    for (let row = 0; row < rowCount; row++) {
      const size = Math.abs(basis.response[row]);
      if (size > largest && moves[columnCount + row] !== STILL && basis.variableAt[row] >= columnCount) {
        largest = size;
        best = row;
      }
    }
    if (best >= 0) basis.exchange(best, column);
  }

  /** Reduced costs from scratch, and the side on which each tight row rests. */
  private priceVariables(): void {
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
  private placeVariables(): void {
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

  private shiftRows(column: number, change: number): void {
    const { starts, indices, values } = this.relaxation.byColumn;
    const { rowShift } = this;
    const end = starts[column + 1];
    for (let entry = starts[column]; entry < end; entry++) rowShift[indices[entry]] += values[entry] * change;
  }

  private chooseLeaving(): number {
    const { values, lower, upper } = this;
    const { variableAt, weights } = this.basis;
    let best = -1;
    let bestScore = 0;
    for (let position = 0; position < variableAt.length; position++) {
      const variable = variableAt[position];
      const value = values[variable];
      const excess = value < lower[variable] ? lower[variable] - value : value - upper[variable];
      if (excess > PRIMAL_TOLERANCE && excess * excess > bestScore * weights[position]) {
        bestScore = (excess * excess) / weights[position];
        best = position;
      }
    }
    return best;
  }

  /** Sends the basic variable at `position` to the bound that it breaks. False if nothing can get it there. */
  private pivotOut(position: number): boolean {
    const { basis, values, moves, reducedCosts, ratioTest, pivotRow } = this;
    const { columnCount, liveColumns } = this.relaxation;
    const { table, tightRows, tightCount, response } = basis;
    const leaving = basis.variableAt[position];
    const direction = values[leaving] < this.lower[leaving] ? UP : DOWN;
    const target = direction === UP ? this.lower[leaving] : this.upper[leaving];
    const start = position * basis.stride;

    this.offerCandidates(position, direction);
    const entering = ratioTest.choose(Math.abs(target - values[leaving]));
    if (entering < 0) {
      this.blockedPosition = position;
      return false;
    }
    if (ratioTest.flipCount > 0) this.flipBounds();

    basis.respondToVariable(entering);
    const primalStep = (target - values[leaving]) / response[position];
    this.moveBasics(primalStep);
    values[entering] += primalStep;
    values[leaving] = target;
    this.objective += reducedCosts[entering] * primalStep;

    const dualStep = reducedCosts[entering] / response[position];
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      reducedCosts[column] -= dualStep * pivotRow[column];
    }
    for (let slot = 0; slot < tightCount; slot++) {
      reducedCosts[columnCount + tightRows[slot]] -= dualStep * table[start + slot];
    }
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = dualStep;
    moves[entering] = STILL;
    moves[leaving] = this.lower[leaving] < this.upper[leaving] ? direction : STILL;
    if (Math.abs(response[position]) < 1e-6) this.pivotsLeft = Math.min(this.pivotsLeft, 5);
    basis.exchange(position, entering);
    return true;
  }

  /** Computes the pivot row, and offers the ratio test every variable that can move the basic one in `direction`. */
  private offerCandidates(position: number, direction: number): void {
    const { basis, moves, reducedCosts, ratioTest, pivotRow } = this;
    const { columnCount, liveColumns } = this.relaxation;
    const { table, tightRows, tightCount } = basis;
    const ownRow = basis.variableAt[position] - columnCount;
    ratioTest.clear();
    pivotRow.fill(0);
    if (ownRow >= 0) this.addToPivotRow(ownRow, 1);
    for (let slot = 0; slot < tightCount; slot++) {
      const entry = table[position * basis.stride + slot];
      if (Math.abs(entry) <= NOISE) continue;
      this.addToPivotRow(tightRows[slot], -entry);
      const variable = columnCount + tightRows[slot];
      const slope = entry * moves[variable] * direction;
      if (slope > PIVOT_TOLERANCE) ratioTest.offer(variable, slope, reducedCosts[variable] * moves[variable]);
    }
    for (let live = 0; live < liveColumns.length; live++) {
      const column = liveColumns[live];
      const move = moves[column];
      const slope = move === EITHER ? Math.abs(pivotRow[column]) : pivotRow[column] * move * direction;
      if (slope > PIVOT_TOLERANCE) ratioTest.offer(column, slope, reducedCosts[column] * move);
    }
    this.meter.spent += 8 * (liveColumns.length + basis.variableAt.length) + 200;
  }

  private addToPivotRow(row: number, factor: number): void {
    const { starts, indices, values } = this.relaxation.byRow;
    const { pivotRow } = this;
    const end = starts[row + 1];
    for (let entry = starts[row]; entry < end; entry++) pivotRow[indices[entry]] += factor * values[entry];
    this.meter.spent += 2 * (end - starts[row] + 4);
  }

  private flipBounds(): void {
    const { values, moves, rowShift } = this;
    const { flips, flipCount } = this.ratioTest;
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

  private moveBasics(step: number): void {
    const { variableAt, response } = this.basis;
    const { values } = this;
    for (let position = 0; position < variableAt.length; position++) {
      values[variableAt[position]] += step * response[position];
    }
  }
}
