import type { WorkMeter } from '../work-meter';
import { BasicSolution, DOWN, EITHER, STILL, UP } from './basic-solution';
import { Basis, type BasisState, NOISE } from './basis';
import { PRIMAL_TOLERANCE, RatioTest } from './ratio-test';
import type { Box, Relaxation } from './relaxation';

const PIVOT_TOLERANCE = 1e-9;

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
  readonly solution: BasicSolution;
  /** Of the columns, then of the rows' activities. */
  readonly values: Float64Array;
  /** Pivots made by this object, whatever was loaded since. */
  pivots = 0;
  private readonly pivotRow: Float64Array;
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
    this.basis = new Basis(relaxation, meter);
    this.solution = new BasicSolution(relaxation, this.basis, meter);
    this.values = this.solution.values;
    this.pivotRow = new Float64Array(relaxation.columnCount);
    this.ratioTest = new RatioTest(this.solution.lower, this.solution.upper, meter);
  }

  /** Scaled, and rising with every pivot. */
  get objective(): number {
    return this.solution.objective;
  }

  /** Builds the inverse afresh, during the next `run`, for these basic columns and tight rows. */
  setBasis(columns: number[], tightRows: Iterable<number>): void {
    const { columnCount } = this.relaxation;
    this.solution.moves.fill(STILL, columnCount);
    for (const row of tightRows) this.solution.moves[columnCount + row] = UP;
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
    this.solution.lower.set(box.lower);
    this.solution.upper.set(box.upper);
    if (this.waitingColumns === null) this.solution.placeVariables();
  }

  /** A cheaper `setBox`, for a change of one basic column. */
  restrictBasic(column: number, lower: number, upper: number): void {
    this.solution.lower[column] = lower;
    this.solution.upper[column] = upper;
  }

  /** Pivots until the objective passes `limit`, the meter reaches `deadline`, or `pivots` reaches `lastPivot`. */
  run(limit: number, deadline: number, lastPivot: number): LpStatus {
    while (this.meter.spent < deadline && this.pivots < lastPivot) {
      if (this.waitingColumns !== null) {
        this.continueInverting(this.waitingColumns);
        continue;
      }
      if (this.solution.objective > limit) return 'cutoff';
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
    for (let row = 0; row < rowCount; row++) multipliers[row] = this.solution.reducedCosts[columnCount + row];
  }

  /** After `infeasible`: the combination of rows that the box cannot meet. */
  farkasRay(multipliers: Float64Array): void {
    const variable = this.basis.variableAt[this.blockedPosition];
    const sign = this.values[variable] < this.solution.lower[variable] ? 1 : -1;
    this.basis.multipliersOf(this.blockedPosition, sign, multipliers);
  }

  /** Shares this object's arrays. */
  state(): SimplexState {
    const { pivotsLeft, waitingColumns } = this;
    const { numbers, moves, objective } = this.solution;
    return { basis: this.basis.state(), numbers, moves, objective, pivotsLeft, waitingColumns };
  }

  load(state: SimplexState): void {
    this.basis.load(state.basis);
    this.solution.numbers.set(state.numbers);
    this.solution.moves.set(state.moves);
    this.solution.objective = state.objective;
    this.pivotsLeft = state.pivotsLeft;
    this.waitingColumns = state.waitingColumns && [...state.waitingColumns];
  }

  private continueInverting(waitingColumns: number[]): void {
    const { basis } = this;
    const { moves } = this.solution;
    const { columnCount, rowCount } = this.relaxation;
    const column = waitingColumns.pop();
    if (column === undefined) {
      this.waitingColumns = null;
      this.pivotsLeft = 500 + 20 * basis.tightCount;
      this.solution.priceVariables();
      this.solution.placeVariables();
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

  private chooseLeaving(): number {
    const { values, lower, upper } = this.solution;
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
    const { basis, ratioTest, pivotRow } = this;
    const { values, moves, reducedCosts } = this.solution;
    const { columnCount, liveColumns } = this.relaxation;
    const { table, tightRows, tightCount, response } = basis;
    const leaving = basis.variableAt[position];
    const direction = values[leaving] < this.solution.lower[leaving] ? UP : DOWN;
    const target = direction === UP ? this.solution.lower[leaving] : this.solution.upper[leaving];
    const start = position * basis.stride;

    this.offerCandidates(position, direction);
    const entering = ratioTest.choose(Math.abs(target - values[leaving]));
    if (entering < 0) {
      this.blockedPosition = position;
      return false;
    }
    if (ratioTest.flipCount > 0) this.solution.flipBounds(ratioTest.flips, ratioTest.flipCount);

    basis.respondToVariable(entering);
    const primalStep = (target - values[leaving]) / response[position];
    this.solution.moveBasics(primalStep);
    values[entering] += primalStep;
    values[leaving] = target;
    this.solution.objective += reducedCosts[entering] * primalStep;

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
    moves[leaving] = this.solution.lower[leaving] < this.solution.upper[leaving] ? direction : STILL;
    if (Math.abs(response[position]) < 1e-6) this.pivotsLeft = Math.min(this.pivotsLeft, 5);
    basis.exchange(position, entering);
    return true;
  }

  /** Computes the pivot row, and offers the ratio test every variable that can move the basic one in `direction`. */
  private offerCandidates(position: number, direction: number): void {
    const { basis, ratioTest, pivotRow } = this;
    const { moves, reducedCosts } = this.solution;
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
}
