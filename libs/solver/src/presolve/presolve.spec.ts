import { exact, type Int, type LinearModel } from '@primalq/problems';
import fc from 'fast-check';
import { costAt, type IntegerModel, isFeasible, toIntegerForm } from '../integer';
import { bruteForce, hasImprovingRay } from '../testing/brute-force';
import { modelOf, randomProblem } from '../testing/random-models';
import { type Presolved, presolve, presolving } from '.';

type Limits = [lower: Int | null, upper: Int | null];

function modelFrom(
  columns: [...Limits, cost: Int][],
  rows: [coefficients: Int[], ...Limits][],
): IntegerModel {
  return {
    columns: columns.map(([lower, upper, cost], at) => ({ name: `x${at}`, lower, upper, cost })),
    rows: rows.map(([dense, lower, upper], at) => ({
      name: `r${at}`,
      columns: [...dense.keys()].filter((column) => dense[column] !== 0),
      coefficients: dense.filter((coefficient) => coefficient !== 0),
      lower,
      upper,
    })),
  };
}

function asLinear({ columns, rows }: IntegerModel, offset: Int = 0): LinearModel {
  return { sense: 'min', offset, columns: columns.map((column) => ({ ...column, integer: true })), rows };
}

const FREE: [null, null, 0] = [null, null, 0];

describe('presolve', () => {
  it.each([9, 1e12])('keeps the optimum of bounded models with coefficients up to %d', (magnitude) => {
    const keepsOptimum = (seed: number) => {
      const { model } = toIntegerForm(modelOf(randomProblem(seed, { magnitude, missingBounds: false })));
      const truth = bruteForce(asLinear(model));
      const presolved = presolve(model);
      const reduced = presolved && bruteForce(asLinear(presolved.model, presolved.offset));
      expect(reduced?.objective ?? null).toBe(truth.objective);
      if (!presolved || !reduced?.point) return;
      const restored = presolved.restore(reduced.point);
      expect([isFeasible(model, restored), costAt(model, restored)]).toEqual([true, truth.objective]);
    };
    fc.assert(fc.property(fc.integer(), keepsOptimum), { seed: 1, numRuns: 1500 });
  });

  it('projects any feasible point to one that costs no more, and keeps a model unbounded', () => {
    const projects = (seed: number, direction: number) => {
      const { model } = toIntegerForm(modelOf(randomProblem(seed, { mostVariables: 3 })));
      const { point } = bruteForce({ ...asLinear(model), sense: direction > 0 ? 'min' : 'max' });
      if (point === null) return;
      const presolved = presolve(model) as Presolved;
      const projected = presolved.project(point);
      expect(isFeasible(presolved.model, projected)).toBe(true);
      expect(isFeasible(model, presolved.restore(projected))).toBe(true);
      expect(exact.add(presolved.offset, costAt(presolved.model, projected))).toBeLessThanOrEqual(
        costAt(model, point),
      );
      expect(hasImprovingRay(asLinear(presolved.model))).toBe(hasImprovingRay(asLinear(model)));
    };
    fc.assert(fc.property(fc.integer(), fc.constantFrom(1, -1), projects), { seed: 2, numRuns: 1500 });
  });

  it('propagates bounds, removes what they fix and drops the rows that are left with nothing to say', () => {
    const model = modelFrom(
      [
        [0, 1, 5],
        [0, null, 0],
      ],
      [
        [[0, 1], 1, 1],
        [[-50_000_000, 1], null, 0],
      ],
    );
    const presolved = presolve(model) as Presolved;
    expect(presolved).toMatchObject({ model: { columns: [], rows: [] }, offset: 5 });
    expect(presolved.restore([])).toEqual([1, 1]);
  });

  it('divides a row by its gcd and rounds its limits inwards', () => {
    const presolved = presolve(modelFrom([FREE, FREE], [[[6, -9], 1, 14]]));
    expect(presolved?.model.rows).toMatchObject([{ name: 'r0', coefficients: [2, -3], lower: 1, upper: 4 }]);
  });

  it('shrinks a large multiplier to what the bounds need', () => {
    const presolved = presolve(
      modelFrom(
        [
          [0, 7, -1],
          [0, 1, 3],
        ],
        [[[1, -1_000_000], null, 0]],
      ),
    );
    expect(presolved?.model.rows).toMatchObject([{ coefficients: [1, -7], upper: 0 }]);
  });

  it('finds equalities that each have integer solutions but share none', () => {
    const evenAndOdd = (remainder: number) =>
      presolve(
        modelFrom(
          [FREE, FREE, FREE],
          [
            [[1, -2, 0], 0, 0],
            [[1, 0, -4], remainder, remainder],
          ],
        ),
      );
    expect(evenAndOdd(1)).toBeNull();
    expect(evenAndOdd(2)).not.toBeNull();
  });

  it('ends on bounds that would creep for ever', () => {
    const model = modelFrom(
      [
        [0, null, 1],
        [0, null, 1],
      ],
      [
        [[1, -1], 1, null],
        [[-1, 1], 1, null],
      ],
    );
    expect(presolve(model)?.model.rows).toHaveLength(2);
  });

  it('works through a large model in small slices', () => {
    const columns = Array.from({ length: 20_000 }, (_, at) => ({
      name: `x${at}`,
      lower: 0,
      upper: 1,
      cost: -1,
    }));
    const rows = columns
      .slice(1)
      .map(({ name }, at) => ({ name, columns: [at, at + 1], coefficients: [1, 1], lower: null, upper: 1 }));
    const slices = [...presolving({ columns, rows })];
    expect(slices.length).toBeGreaterThan(5);
    expect(Math.max(...slices)).toBeLessThan(2_000_000);
  });
});
