import { exact } from '@primalq/problems';
import fc from 'fast-check';
import { activityAt, costAt, type IntegerModel } from '../../integer';
import { boxOf, nothingFixed } from '../testing/models';
import { WorkMeter } from '../work-meter';
import { Relaxation } from './relaxation';
import { SafeBound } from './safe-bound';

const COLUMNS = [0, 1, 2, 3];
const large = fc.bigInt(-(10n ** 18n), 10n ** 18n).map(exact.fromBigInt);
const fourOf = <Value>(value: fc.Arbitrary<Value>) => fc.array(value, { minLength: 4, maxLength: 4 });

/** One point meets equalities of huge coefficients, so the true bound is its cost and any excess is rounding. */
const tightCase = fc
  .record({
    point: fourOf(fc.integer({ min: -1000, max: 1000 })),
    costs: fourOf(large),
    matrix: fourOf(fourOf(large)),
  })
  .map(({ point, costs, matrix }) => {
    const columns = point.map((value, at) => ({ name: 'x', lower: value, upper: value, cost: costs[at] }));
    const rows = matrix.map((coefficients) => {
      const row = { name: 'r', columns: COLUMNS, coefficients, lower: null, upper: null };
      return { ...row, lower: activityAt(row, point), upper: activityAt(row, point) };
    });
    return { model: { columns, rows }, point };
  });

function safeBoundOf(model: IntegerModel, multipliers: number[]) {
  const safeBound = new SafeBound(new Relaxation(model, [], nothingFixed(model)), new WorkMeter());
  safeBound.multipliers.set(multipliers);
  return safeBound;
}

describe('SafeBound', () => {
  it('never passes the cost of a feasible point, or calls its box empty, whatever the multipliers', () => {
    const multiplier = fc.integer({ min: -1e9, max: 1e9 }).map((value) => value / 7777);
    fc.assert(
      fc.property(tightCase, fourOf(multiplier), ({ model, point }, multipliers) => {
        const safeBound = safeBoundOf(model, multipliers);
        return (
          safeBound.lowerBound(boxOf(model)) <= costAt(model, point) && !safeBound.provesEmpty(boxOf(model))
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  const cover = (upper: number | null, cost = 1): IntegerModel => ({
    columns: [{ name: 'x', lower: 0, upper, cost }],
    rows: [{ name: 'r', columns: [0], coefficients: [1], lower: 5, upper: null }],
  });

  it('gives up next to nothing on good multipliers', () => {
    expect(safeBoundOf(cover(9), [1]).lowerBound(boxOf(cover(9)))).toBeCloseTo(5, 10);
    expect(safeBoundOf(cover(4), [1]).provesEmpty(boxOf(cover(4)))).toBe(true);
  });

  it('proves nothing where a column without a bound may have a reduced cost of the wrong sign', () => {
    expect(safeBoundOf(cover(null), [1]).lowerBound(boxOf(cover(null)))).toBe(-Infinity);
    expect(safeBoundOf(cover(null), [0.999]).lowerBound(boxOf(cover(null)))).toBeCloseTo(4.995, 10);
  });

  it('ignores a multiplier that asks for a side which its row lacks', () => {
    expect(safeBoundOf(cover(9), [-1]).lowerBound(boxOf(cover(9)))).toBe(0);
  });
});
