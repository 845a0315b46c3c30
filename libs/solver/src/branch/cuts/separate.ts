import type { DualSimplex } from '../lp/dual-simplex';
import type { Box } from '../lp/relaxation';
import type { WorkMeter } from '../work-meter';
import { coverCut } from './cover-cuts';
import type { Cut } from './cut';
import { GomoryCuts } from './gomory-cuts';

const ROUND_WORK = 10_000_000;
const MOST_CUTS = 100;
const MOST_GOMORY_ROWS = 30;
/** A Gomory cut may have this many terms, and one more for every ten columns. */
const BASE_TERMS = 40;
const LEAST_DEPTH = 1e-3;
/** The cosine above which two cuts count as one. */
const PARALLEL = 0.9;

interface RatedCut {
  readonly cut: Cut;
  readonly length: number;
  /** How far the relaxed solution lies beyond the cut. */
  readonly depth: number;
}

/** One round: deep cuts that are not near to parallel, for the simplex's solution with these fractional columns. */
export function separate(simplex: DualSimplex, fractional: Int32Array, root: Box, meter: WorkMeter): Cut[] {
  const { relaxation, values } = simplex;
  const rated: RatedCut[] = [];
  const consider = (cut: Cut | null): void => {
    if (cut !== null) rated.push(rate(cut, values));
  };

  let deadline = meter.spent + ROUND_WORK;
  for (let row = 0; row < relaxation.rowCount - relaxation.cuts.length && meter.spent < deadline; row++) {
    consider(coverCut(relaxation, row, 1, values, root, meter));
    consider(coverCut(relaxation, row, -1, values, root, meter));
  }

  deadline = meter.spent + ROUND_WORK;
  const gomory = new GomoryCuts(simplex, root, meter);
  const offHalf = (column: number): number => Math.abs(values[column] - Math.floor(values[column]) - 0.5);
  const mostTerms = BASE_TERMS + relaxation.liveColumns.length / 10;
  for (const column of fractional.toSorted((a, b) => offHalf(a) - offHalf(b)).subarray(0, MOST_GOMORY_ROWS)) {
    const cut = meter.spent < deadline ? gomory.cutFrom(column) : null;
    if (cut !== null && cut.columns.length <= mostTerms) consider(cut);
  }
  return select(rated, relaxation.columnCount, meter);
}

function rate(cut: Cut, values: Float64Array): RatedCut {
  let excess = -cut.upper;
  let squares = 0;
  cut.coefficients.forEach((coefficient, term) => {
    excess += coefficient * values[cut.columns[term]];
    squares += coefficient * coefficient;
  });
  const length = Math.sqrt(squares);
  return { cut, length, depth: excess / length };
}

function select(rated: RatedCut[], columnCount: number, meter: WorkMeter): Cut[] {
  const chosen: Cut[] = [];
  const direction = new Float64Array(columnCount);
  let rest = rated.filter(({ depth }) => depth > LEAST_DEPTH).sort((a, b) => a.depth - b.depth);
  for (let best = rest.pop(); best !== undefined && chosen.length < MOST_CUTS; best = rest.pop()) {
    const { columns, coefficients } = best.cut;
    chosen.push(best.cut);
    direction.fill(0);
    for (let term = 0; term < columns.length; term++)
      direction[columns[term]] = coefficients[term] / best.length;
    rest = rest.filter(({ cut, length }) => {
      let product = 0;
      for (let term = 0; term < cut.columns.length; term++) {
        product += cut.coefficients[term] * direction[cut.columns[term]];
      }
      meter.spent += 3 * cut.columns.length;
      return product < PARALLEL * length;
    });
  }
  return chosen;
}
