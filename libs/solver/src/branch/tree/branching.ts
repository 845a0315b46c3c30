import type { DualSimplex, SimplexState } from '../lp/dual-simplex';
import type { Box } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';

export const INTEGRALITY = 1e-6;
const PROBE_PIVOTS = 12;
/** Probing ends after this many columns in a row that are no better. */
const LOOKAHEAD = 6;
const PROBE_WORK_PER_BOX = 20_000_000;
const LEAST_GAIN = 1e-6;

/** The observed rise in cost per unit that a side (see `Domain`) was moved. */
export class PseudoCosts {
  /** A sum and a count for each side, and last for all sides together. */
  readonly records: Float64Array;

  constructor(columnCount: number) {
    this.records = new Float64Array(4 * columnCount + 2);
  }

  observe(side: number, distance: number, gain: number): void {
    if (distance < INTEGRALITY || !Number.isFinite(gain)) return;
    const { records } = this;
    const rate = Math.max(0, gain) / distance;
    records[2 * side] += rate;
    records[2 * side + 1]++;
    records[records.length - 2] += rate;
    records[records.length - 1]++;
  }

  isKnown(side: number): boolean {
    return this.records[2 * side + 1] > 0;
  }

  rateOf(side: number): number {
    const { records } = this;
    const at = records[2 * side + 1] > 0 ? 2 * side : records.length - 2;
    return records[at + 1] > 0 ? records[at] / records[at + 1] : 1;
  }
}

/** Branches by pseudo-costs, with a few pivots of probing for columns that have none yet. */
export class Branching {
  /** The fractional columns that `findFractional` saw. */
  readonly candidates: Int32Array;
  count = 0;
  private readonly scores: Float64Array;
  private saved: SimplexState | undefined;

  constructor(
    private readonly simplex: DualSimplex,
    private readonly pseudoCosts: PseudoCosts,
    private readonly meter: WorkMeter,
  ) {
    this.candidates = new Int32Array(simplex.relaxation.rowCount);
    this.scores = new Float64Array(simplex.relaxation.rowCount);
  }

  findFractional({ lower, upper }: Box): void {
    const { values, basis } = this.simplex;
    this.count = 0;
    for (let position = 0; position < basis.variableAt.length; position++) {
      const column = basis.variableAt[position];
      if (column >= lower.length) continue;
      const value = values[column];
      const fraction = value - Math.floor(value);
      if (
        fraction > INTEGRALITY &&
        fraction < 1 - INTEGRALITY &&
        value > lower[column] &&
        value < upper[column]
      ) {
        this.candidates[this.count++] = column;
      }
    }
  }

  /** For a dive: the column that is nearest to the integer above it. */
  chooseForDive(): number {
    const { values } = this.simplex;
    let best = -1;
    let largest = 0;
    for (let at = 0; at < this.count; at++) {
      const value = values[this.candidates[at]];
      if (value - Math.floor(value) <= largest) continue;
      largest = value - Math.floor(value);
      best = this.candidates[at];
    }
    return best;
  }

  /** Among the columns that the box does not fix: the furthest from an integer, then the dearest. −1 if there is none. */
  chooseLeastSettled({ lower, upper }: Box): number {
    const { values, relaxation } = this.simplex;
    const { liveColumns, cost } = relaxation;
    let best = -1;
    let bestScore = -1;
    for (const column of liveColumns) {
      const offInteger = Math.abs(values[column] - Math.round(values[column])) || 0;
      const score = offInteger + 1e-14 * Math.abs(cost[column]);
      if (lower[column] === upper[column] || score <= bestScore) continue;
      best = column;
      bestScore = score;
    }
    return best;
  }

  /** `limit` is the scaled cost above which a box is of no use. */
  choose(box: Box, limit: number): number {
    const { candidates, scores, pseudoCosts, count, simplex, meter } = this;
    const { columnCount } = simplex.relaxation;
    if (count === 1) return candidates[0];
    for (let at = 0; at < count; at++) {
      const column = candidates[at];
      const fraction = simplex.values[column] - Math.floor(simplex.values[column]);
      const down = fraction * pseudoCosts.rateOf(columnCount + column);
      scores[at] = scoreOf(down, (1 - fraction) * pseudoCosts.rateOf(column));
    }

    const deadline = meter.spent + PROBE_WORK_PER_BOX;
    let saved: SimplexState | undefined;
    let best = candidates[0];
    let bestScore = -1;
    for (let tried = 0, sinceBest = 0; tried < count && sinceBest < LOOKAHEAD; tried++, sinceBest++) {
      let next = 0;
      for (let at = 1; at < count; at++) if (scores[at] > scores[next]) next = at;
      const column = candidates[next];
      let score = scores[next];
      scores[next] = -1;
      const isKnown = pseudoCosts.isKnown(column) && pseudoCosts.isKnown(columnCount + column);
      if (!isKnown && meter.spent < deadline) {
        saved ??= this.save();
        const down = this.probe(column, false, box, limit, saved, deadline);
        const up = this.probe(column, true, box, limit, saved, deadline);
        if (down === Infinity || up === Infinity) return column;
        score = scoreOf(down, up);
      }
      if (score > bestScore) {
        best = column;
        bestScore = score;
        sinceBest = 0;
      }
    }
    return best;
  }

  /** The rise in cost on one branch, or Infinity if that branch seems to be of no use. */
  private probe(
    column: number,
    isUp: boolean,
    box: Box,
    limit: number,
    saved: SimplexState,
    deadline: number,
  ): number {
    const { simplex } = this;
    const { columnCount, costScale } = simplex.relaxation;
    const value = simplex.values[column];
    const target = isUp ? Math.ceil(value) : Math.floor(value);
    simplex.restrictBasic(column, isUp ? target : box.lower[column], isUp ? box.upper[column] : target);
    const status = simplex.run(limit, deadline, simplex.pivots + PROBE_PIVOTS);
    const gain = (Math.min(simplex.objective, limit) - saved.objective) / costScale;
    simplex.load(saved);
    this.meter.spent += (saved.basis.table.length + saved.numbers.length) / 2;
    if (status !== 'infeasible') {
      this.pseudoCosts.observe(isUp ? column : columnCount + column, Math.abs(target - value), gain);
    }
    return status === 'infeasible' || status === 'cutoff' ? Infinity : gain;
  }

  private save(): SimplexState {
    this.saved = copyState(this.simplex.state(), this.saved);
    return this.saved;
  }
}

function scoreOf(downGain: number, upGain: number): number {
  return Math.max(downGain, LEAST_GAIN) * Math.max(upGain, LEAST_GAIN);
}

/** A copy that shares nothing with `state`, in the arrays of `spare` if there is one. */
function copyState(state: SimplexState, spare: SimplexState | undefined): SimplexState {
  const { basis } = state;
  return {
    ...state,
    numbers: copy(state.numbers, spare?.numbers),
    moves: copy(state.moves, spare?.moves),
    basis: {
      table: copy(basis.table, spare?.basis.table),
      weights: copy(basis.weights, spare?.basis.weights),
      order: copy(basis.order, spare?.basis.order),
      tightCount: basis.tightCount,
    },
  };
}

function copy<Numbers extends Float64Array | Int32Array | Int8Array>(
  source: Numbers,
  target?: Numbers,
): Numbers {
  if (target === undefined) return source.slice() as Numbers;
  target.set(source);
  return target;
}
