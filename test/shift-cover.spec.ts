import type { LinearProblem, Problem, SolveOptions, StaffingProblem } from '@primalq/problems';
import { HighsPeer } from '../bench/support/highs-peer';
import { solveByPrimal } from '../libs/solver/src/primal/testing/runs';
import { modelOf } from '../libs/solver/src/testing/random-models';
import {
  cyclicShiftCover,
  equalCostShiftCover,
  greedyStaffing,
  limitedShiftCover,
  softShiftCover,
} from './support/model-families';
import { shiftCoverProblem } from './support/shift-cover';

let highs: HighsPeer;

beforeAll(async () => {
  highs = await HighsPeer.load();
});

/** As a user would write it by hand, with no upper bounds. */
function asLinear({ demand, shifts }: StaffingProblem): LinearProblem {
  const covering = (period: number) => shifts.filter(({ periods }) => periods?.includes(period));
  return {
    kind: 'linear',
    variables: shifts.map(({ id }) => ({ id })),
    objective: Object.fromEntries(shifts.map(({ id, cost = 1 }) => [id, cost])),
    constraints: demand.map((min, period) => ({
      terms: Object.fromEntries(covering(period).map(({ id }) => [id, 1])),
      min,
    })),
  };
}

/** Whatever is proved must be what HiGHS finds. Returns the number that were not proved. */
async function unproved(
  count: number,
  make: (seed: number) => Problem,
  optionsFor?: (seed: number) => SolveOptions,
) {
  let left = 0;
  for (let seed = 0; seed < count; seed++) {
    const problem = make(seed);
    const { status, stopReason, objective } = await solveByPrimal(problem, {
      iterationLimit: 5000,
      ...optionsFor?.(seed),
    });
    if (stopReason !== 'proved') {
      left++;
      continue;
    }
    const peer = highs.solve(modelOf(problem));
    expect(status).toBe(peer.status);
    expect(Number(objective)).toBeCloseTo(Number(peer.objective), 4);
  }
  return left;
}

describe('method primal on shift cover', () => {
  it('proves at least 99% of random days with breaks, at the optimum of HiGHS', async () => {
    expect(await unproved(200, shiftCoverProblem)).toBeLessThanOrEqual(2);
  });

  it.each([
    ['cyclic days', cyclicShiftCover],
    ['soft demand', softShiftCover],
    ['limits on shifts and decimal costs', limitedShiftCover],
    ['equal costs', equalCostShiftCover],
    ['the same model written as a linear one', (seed: number) => asLinear(shiftCoverProblem(seed))],
  ])('proves %s', async (_name, make) => {
    expect(await unproved(25, make)).toBeLessThanOrEqual(1);
  });

  it('proves them from a greedy start', async () => {
    expect(
      await unproved(25, shiftCoverProblem, (seed) => ({ start: greedyStaffing(shiftCoverProblem(seed)) })),
    ).toBe(0);
  });
});
