import { exact, type Int, toNumeric } from '@primalq/problems';
import fc from 'fast-check';
import { HighsPeer } from '../../../../bench/support/highs-peer';
import { branchRungProblem } from '../../../../test/support/rung-problems';
import { type IntegerModel, originalObjective, toIntegerForm } from '../integer';
import { UNWATCHED } from '../ladder/testing/drive';
import { decodeSnapshot, encodeSnapshot } from '../run/snapshot-codec';
import { contradiction } from '../testing/brute-force';
import { modelOf, randomProblem } from '../testing/random-models';
import { BranchRung } from './branch-rung';
import { plantedModel } from './testing/models';

const SETUP = { seed: 0, memoryBytes: 2 ** 30 };

function solved(model: IntegerModel) {
  const rung = new BranchRung(model, SETUP);
  rung.step(300_000_000, UNWATCHED);
  return rung;
}

/** Every iteration, with the work cut into steps of this size, and a restore after each step if asked. */
function logOf(model: IntegerModel, work: number, restores: boolean) {
  const log: string[] = [];
  let rung = new BranchRung(model, SETUP);
  const iteration = () => log.push(`${rung.objective} ${rung.bound} ${rung.work}`) > 0;
  while (rung.verdict === null) {
    rung.step(work, { ...UNWATCHED, iteration });
    if (!restores) continue;
    const snapshot = decodeSnapshot(Buffer.concat(encodeSnapshot(rung.snapshot())));
    rung = new BranchRung(model, { ...SETUP, snapshot });
  }
  return log;
}

const mapCosts = (model: IntegerModel, change: (cost: Int, column: number) => Int): IntegerModel => ({
  ...model,
  columns: model.columns.map((column, at) => ({ ...column, cost: change(column.cost, at) })),
});

/** The same model with every column moved by `shift`. */
const shifted = ({ columns, rows }: IntegerModel, shift: Int): IntegerModel => {
  const moved = (limit: Int | null, weight: Int) =>
    limit === null ? null : exact.add(limit, exact.multiply(weight, shift));
  return {
    columns: columns.map((column) => ({
      ...column,
      lower: moved(column.lower, 1),
      upper: moved(column.upper, 1),
    })),
    rows: rows.map((row) => {
      const weight = row.coefficients.reduce((sum, value) => exact.add(sum, value), 0);
      return { ...row, lower: moved(row.lower, weight), upper: moved(row.upper, weight) };
    }),
  };
};

describe('BranchRung', () => {
  it.each([9, 1e6, 1e12, 1e14])(
    'agrees with brute force, with no presolve, on coefficients up to %d',
    (magnitude) => {
      fc.assert(
        fc.property(fc.nat(), fc.boolean(), (seed, missingBounds) => {
          const model = modelOf(randomProblem(seed, { magnitude, missingBounds, mostConstraints: 3 }));
          const form = toIntegerForm(model);
          const rung = new BranchRung(form.model, SETUP);
          rung.step(5_000_000, UNWATCHED);
          const figure = (cost: Int | null) =>
            cost === null ? null : toNumeric(originalObjective(form, cost));
          const status =
            rung.verdict === null || rung.verdict.status === 'memoryLimit' ? 'unknown' : rung.verdict.status;
          expect(missingBounds || status !== 'unknown').toBe(true);
          expect(
            contradiction(model, { status, objective: figure(rung.objective), bound: figure(rung.bound) }),
          ).toBeNull();
        }),
        { seed: 2, numRuns: 300 },
      );
    },
  );

  it('agrees with HiGHS on models that need cuts and a tree', async () => {
    const peer = await HighsPeer.load();
    for (let seed = 1; seed <= 8; seed++) {
      const model = plantedModel(seed, 16, 4 + 2 * seed, 2 + (seed % 3));
      const columns = model.columns.map((column) => ({ ...column, integer: true }));
      const { objective } = peer.solve({ sense: 'min', offset: 0, columns, rows: model.rows });
      expect(solved(model).objective).toBe(Math.round(objective as number));
    }
  });

  it('tells apart costs that differ by 1 beyond 2^53', () => {
    for (let seed = 1; seed <= 30; seed++) {
      const model = mapCosts(plantedModel(seed, 8, 3, 3), (cost) => Number(cost) % 2);
      const weighted = (weight: Int) =>
        mapCosts(model, (cost, column) => exact.add(exact.multiply(cost, weight), column - 3));
      const [small, huge] = [
        Number(solved(weighted(1000)).objective),
        solved(weighted(10n ** 25n)).objective,
      ];
      const major = Math.round(small / 1000);
      expect(huge).toBe(exact.add(exact.multiply(major + 0, 10n ** 25n), small - 1000 * major));
    }
  });

  it.each([10 ** 12, 10n ** 30n])('finds the same optimum with every column moved by %p', (shift) => {
    for (let seed = 1; seed <= 30; seed++) {
      const model = plantedModel(seed, 7, 4, 4);
      const gain = model.columns.reduce<Int>(
        (sum, { cost }) => exact.add(sum, exact.multiply(cost, shift)),
        0,
      );
      expect(solved(shifted(model, shift)).objective).toBe(exact.add(solved(model).objective as Int, gain));
    }
  });

  it('ends on an endless strip that holds no integer point', () => {
    const free = { name: 'x', lower: null, upper: null, cost: 0 };
    const rows = [{ name: 'r', columns: [0, 1], coefficients: [3, -3], lower: 1, upper: 2 }];
    expect(solved({ columns: [free, free], rows }).verdict).toEqual({ status: 'infeasible', proof: 'exact' });
  });

  it.each([
    ['doubles', plantedModel(3, 24, 12, 2)],
    ['exact arithmetic', shifted(plantedModel(3, 12, 8, 3), 10n ** 30n)],
    [
      'both',
      mapCosts(plantedModel(5, 10, 4, 3), (cost, at) =>
        exact.add(exact.multiply(Number(cost) % 2, 10n ** 25n), at),
      ),
    ],
  ])('makes the same iterations in %s however it is cut into steps and restored', (_arithmetic, model) => {
    const unbroken = logOf(model, Infinity, false);
    expect(unbroken.length).toBeGreaterThan(10);
    expect(logOf(model, 1, false)).toEqual(unbroken);
    expect(logOf(model, 9000, true)).toEqual(unbroken);
  });

  it('goes depth-first when its boxes near the memory limit', () => {
    const { model } = toIntegerForm(modelOf(branchRungProblem(1, 21)));
    const [roomy, tight] = [2 ** 30, 20_000].map((memoryBytes) => {
      const rung = new BranchRung(model, { seed: 0, memoryBytes });
      let mostBytes = 0;
      while (rung.verdict === null) {
        rung.step(1_000_000, UNWATCHED);
        mostBytes = Math.max(mostBytes, Buffer.concat(encodeSnapshot(rung.snapshot())).length);
      }
      return { mostBytes, objective: rung.objective };
    });
    expect(tight.objective).toBe(roomy.objective);
    expect(tight.mostBytes).toBeLessThan(20_000);
    expect(roomy.mostBytes).toBeGreaterThan(20_000);
  });
});
