import type { StaffingProblem } from '@primalq/problems';
import { Random } from '@primalq/solver';

const PERIODS = 24;
const SPANS = [4, 6, 8];

/**
 * A day of 24 periods with random demand, and 57 shifts: every start of a span of 4, 6 or 8 periods.
 * The longer two have an unpaid break in the middle, so the relaxation is not integral.
 */
export function shiftCoverProblem(seed: number): StaffingProblem {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const demand = Array.from({ length: PERIODS }, () => random.between(1, 20));
  const shifts = SPANS.flatMap((span) =>
    Array.from({ length: PERIODS - span + 1 }, (_, start) => {
      const periods = Array.from({ length: span }, (_, offset) => start + offset);
      if (span > 4) periods.splice(span / 2, 1);
      return { id: `s${span}-${start}`, periods, cost: 10 * periods.length + random.between(5, 15) };
    }),
  );
  return { kind: 'staffing', demand, shifts };
}
