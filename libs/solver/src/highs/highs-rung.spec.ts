import { type LinearProblem, toDouble } from '@primalq/problems';
import { branchRungProblem, highsRungProblem } from '../../../../test/support/rung-problems';
import { solveAuto, UNWATCHED } from '../ladder/testing/drive';
import { Random } from '../random';
import { decodeSnapshot, encodeSnapshot } from '../run/snapshot-codec';
import { modelOf, randomProblem } from '../testing/random-models';
import { HighsRung, type HighsSetup } from './highs-rung';
import { HighsRuntime } from './runtime';

const continuous = (id: string, limits = {}) => ({ id, type: 'continuous' as const, ...limits });

/** Restores after every step, from the snapshot of the last pulse if `pulses` ran out in it, as after a crash. */
function solveWithCrashes(problem: LinearProblem, pulses: number, extra: Partial<HighsSetup> = {}) {
  const model = modelOf(problem);
  const setup = { seed: 0, memoryBytes: 2 ** 30, ...extra };
  let rung = new HighsRung(model, setup);
  let mostBoxes = 0;
  let steps = 0;
  for (; rung.verdict === null; steps++) {
    let left = pulses;
    let saved: Uint8Array[] | undefined;
    let figures = {};
    const save = () => {
      saved = encodeSnapshot(rung.snapshot());
      figures = { objective: rung.objective, bound: rung.bound };
      return false;
    };
    void rung.step(1, { ...UNWATCHED, pulse: () => --left > 0 || save() });
    if (saved === undefined) save();
    mostBoxes = Math.max(mostBoxes, rung.snapshot().boxes.length);
    rung = new HighsRung(model, { ...setup, snapshot: decodeSnapshot(Buffer.concat(saved ?? [])) });
    expect(rung).toMatchObject(figures);
  }
  return { objective: toDouble(rung.objective ?? Number.NaN), mostBoxes, steps };
}

/** A covering problem that takes the simplex some hundreds of milliseconds. */
function largeRelaxation(size: number): LinearProblem {
  const random = new Random(1);
  const variables = Array.from({ length: 2 * size }, (_, at) => continuous(`x${at}`));
  const terms = () =>
    Object.fromEntries(
      Array.from({ length: 12 }, () => [`x${random.below(2 * size)}`, random.between(1, 9)]),
    );
  return {
    kind: 'linear',
    variables,
    objective: Object.fromEntries(variables.map(({ id }) => [id, random.between(10, 20)])),
    constraints: Array.from({ length: size }, () => ({ terms: terms(), min: random.between(5, 50) })),
  };
}

describe('the highs rung', () => {
  beforeAll(() => HighsRuntime.load());

  it('solves a mixed model, with tidy values and a floating-point proof', async () => {
    const result = await solveAuto({
      kind: 'linear',
      sense: 'max',
      offset: 0.5,
      variables: [{ id: 'x' }, continuous('y', { max: 10 })],
      objective: { x: 1, y: 0.3 },
      constraints: [{ terms: { x: 0.3, y: 0.1 }, max: 1 }],
    });
    expect(result).toMatchObject({
      status: 'optimal',
      objective: 3.8,
      proof: 'floating-point',
      engine: 'highs',
    });
    expect(result.solution).toEqual({ values: { x: 3, y: 1 } });
  });

  it('agrees with the exact rungs on infeasible, unbounded and solvable models', async () => {
    const seen = new Set<string>();
    for (let seed = 1; seed <= 100; seed++) {
      const problem = randomProblem(seed);
      const { status, objective } = await solveAuto(problem);
      const mixed = await solveAuto({ ...problem, variables: [...problem.variables, continuous('idle')] });
      expect({ seed, status: mixed.status, objective: mixed.objective }).toEqual({ seed, status, objective });
      seen.add(status);
    }
    expect(seen.size).toBe(3);
  });

  it.each([1e7, 1e9, 1e16])(
    'does not let a multiplier of %d leave a binary near zero',
    async (multiplier) => {
      const problem: LinearProblem = {
        kind: 'linear',
        variables: [
          { id: 'a', type: 'binary' },
          { id: 'b', type: 'binary' },
          continuous('x'),
          continuous('y'),
        ],
        objective: { a: 100, b: 150, x: 2, y: 1 },
        constraints: [
          { terms: { x: 1, a: -multiplier }, max: 0 },
          { terms: { y: 1, b: -multiplier }, max: 0 },
          { terms: { x: 1, y: 1 }, min: 0.5 },
        ],
      };
      expect((await solveAuto(problem)).objective).toBeCloseTo(101, 4);
      expect(solveWithCrashes(problem, Infinity).objective).toBe(101);
    },
  );

  it('does not accept an integer row that holds only within the tolerance', async () => {
    const result = await solveAuto({
      kind: 'linear',
      sense: 'max',
      variables: [{ id: 'a', max: 5 }, { id: 'b', max: 5 }, continuous('x', { max: 1 })],
      objective: { a: 3, b: 2, x: 1 },
      constraints: [{ terms: { a: '1.000000000001', b: 1 }, max: 3 }],
    });
    expect(result).toMatchObject({ status: 'optimal', objective: 7 });
  });

  it.each([
    [{ min: 2, max: 1 }, { min: 0 }, ['x']],
    [{}, { min: 3, max: 2 }, ['row']],
    [{ max: 1 }, { min: 2 }, ['row']],
  ])('finds bounds %j and a row %j infeasible', async (bounds, limits, conflict) => {
    const constraints = [{ id: 'row', terms: { x: 1 }, ...limits }];
    const result = await solveAuto({ kind: 'linear', variables: [continuous('x', bounds)], constraints });
    expect(result).toMatchObject({ status: 'infeasible', conflict });
  });

  it('splits a box whose run is too long, and finds the same optimum', async () => {
    const { objective } = await solveAuto(branchRungProblem(1, 12));
    const outcome = solveWithCrashes(highsRungProblem(1, 12), Infinity, {
      runLimits: { longestMs: 1, rootMultiple: 0, withBasisMs: 1 },
    });
    expect(outcome.mostBoxes).toBeGreaterThan(1);
    expect(outcome.objective).toBeCloseTo(objective as number, 5);
  });

  it('finishes, and loses no solution or bound, when every run is cut short', async () => {
    const { objective } = await solveAuto(branchRungProblem(2, 11));
    const outcome = solveWithCrashes(highsRungProblem(2, 11), 5);
    expect(outcome.mostBoxes).toBeGreaterThan(1);
    expect(outcome.objective).toBeCloseTo(objective as number, 5);
  });

  it('carries a model without integers from run to run by its basis', async () => {
    const problem = largeRelaxation(500);
    const { objective } = await solveAuto(problem);
    const outcome = solveWithCrashes(problem, Infinity, {
      runLimits: { longestMs: 1, rootMultiple: 0, withBasisMs: 30 },
    });
    expect(outcome.steps).toBeGreaterThan(2);
    expect(outcome.objective).toBeCloseTo(objective as number, 4);
  });

  it('stops inside the simplex, passes on what the host throws, and frees every model', async () => {
    const { highs } = HighsRuntime.loaded as HighsRuntime;
    const created = jest.spyOn(highs, 'createModel');
    let pulses = 0;
    const onPulse = () => {
      if (++pulses === 3) throw new Error('from the host');
      return true;
    };
    await expect(solveAuto(largeRelaxation(1500), {}, { onPulse })).rejects.toThrow('from the host');
    expect(created.mock.results.map(({ value }) => value.disposed)).toEqual([true]);
    created.mockRestore();
  });
});
