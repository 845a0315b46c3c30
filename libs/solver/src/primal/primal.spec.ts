import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type LinearProblem, type Result } from '@primalq/problems';
import { longSolveProblem } from '../../../../test/support/long-solve';
import { plainAssignment } from '../../../../test/support/model-families';
import { toIntegerForm } from '../integer';
import { solveRequest } from '../run/solve';
import { SolveRun } from '../run/solve-run';
import { bruteForce, contradiction } from '../testing/brute-force';
import { knapsackProblem, modelOf, type RandomShape, randomProblem } from '../testing/random-models';
import { createPrimalRung } from '.';
import { solveByPrimal, traceOf, WORKED_EXAMPLE } from './testing/runs';

const exactnessCases = readFileSync(join(__dirname, '../../../../test/fixtures/exactness.ndjson'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** Checks each result against brute force, and returns the share that was proved. */
async function provedShare(count: number, shape: RandomShape, iterationLimit: number) {
  const results: Result[] = [];
  const faults: string[] = [];
  for (let seed = 0; seed < count; seed++) {
    const problem = randomProblem(seed, shape);
    const result = await solveByPrimal(problem, { iterationLimit });
    const fault = contradiction(modelOf(problem), result);
    if (fault !== null) faults.push(`seed ${seed}: ${fault}`);
    results.push(result);
  }
  expect(faults).toEqual([]);
  return results.filter(({ stopReason }) => stopReason === 'proved').length / count;
}

describe('method primal', () => {
  it('solves the worked example', async () => {
    expect(await solveByPrimal(WORKED_EXAMPLE)).toMatchObject({
      status: 'optimal',
      objective: 5,
      bound: 5,
      proof: 'exact',
      engine: 'primal',
      solution: { values: { x1: 3, x2: 2, x3: 0 } },
    });
  });

  it.each(exactnessCases)('is exact: $name', async ({ problem, expected }) => {
    expect(await solveByPrimal(problem)).toMatchObject({ ...expected, proof: 'exact' });
  });

  it('never contradicts brute force on 2,000 random models, and proves nearly all', async () => {
    const share = await provedShare(2000, {}, 2000);
    process.stdout.write(
      `The primal algorithm proved ${(100 * share).toFixed(1)}% of 2,000 random models.\n`,
    );
    expect(share).toBeGreaterThan(0.99);
  });

  it('never contradicts brute force with coefficients up to 10^12', async () => {
    expect(await provedShare(200, { magnitude: 1e12 }, 150)).toBeGreaterThan(0.6);
  });

  it('gives true optima and bounds on knapsacks, which take reviews and restarts', async () => {
    let restarted = 0;
    for (let seed = 0; seed < 40; seed++) {
      const problem = knapsackProblem(seed, 12, 3);
      const result = await solveByPrimal(problem, { iterationLimit: 1000, seed });
      expect(contradiction(modelOf(problem), result)).toBeNull();
      if (result.status === 'optimal' && result.stats.iterations > 100) restarted++;
    }
    expect(restarted).toBeGreaterThan(5);
  });

  it('proves an optimum although the region has no end in a direction that costs nothing', async () => {
    const problem: LinearProblem = {
      kind: 'linear',
      sense: 'max',
      variables: [{ id: 'x' }, { id: 'y' }],
      objective: { x: 3, y: -5 },
      constraints: [{ terms: { x: 6, y: -10 }, max: 9 }],
    };
    expect(await solveByPrimal(problem)).toMatchObject({ status: 'optimal', objective: 4 });
  });

  it('calls a model infeasible, not unbounded, when only its relaxation has points', async () => {
    const problem: LinearProblem = {
      kind: 'linear',
      sense: 'max',
      variables: [{ id: 'x' }, { id: 'y' }],
      objective: { x: 1 },
      constraints: [{ terms: { x: 4, y: -4 }, min: 1, max: 3 }],
    };
    expect((await solveByPrimal(problem)).status).toBe('infeasible');
  });
});

describe('a known solution', () => {
  it('is the solution of the first tableau', async () => {
    const { result, tableaus } = await traceOf(WORKED_EXAMPLE, {
      start: { values: { x1: 1, x2: 1, x3: 1 } },
    });
    expect(tableaus[0].columnNames).toEqual(['1', 'x1', 'x2', 'x3', '1-start']);
    expect(tableaus[0].rows.slice(0, 8).map(([value]) => value)).toEqual([3, 1, 2, 3, 4, 1, 1, 1]);
    expect(result).toMatchObject({ status: 'optimal', objective: 5 });
  });

  it('spares phase 1 and leads to the true answer, even if it is the worst point', async () => {
    for (let seed = 0; seed < 300; seed++) {
      const problem = randomProblem(seed, { mostVariables: 3 });
      const model = modelOf(problem);
      const { point } = bruteForce({ ...model, sense: model.sense === 'min' ? 'max' : 'min' });
      if (point === null) continue;
      const values = Object.fromEntries(problem.variables.map(({ id }, at) => [id, point[at]]));
      const { result, tableaus } = await traceOf(problem, { start: { values } });
      expect([seed, contradiction(model, result), tableaus[0]?.phase ?? 2]).toEqual([seed, null, 2]);
    }
  });

  it('is a cut-off for the first rung, which still begins at the corner', () => {
    const { model } = toIntegerForm(modelOf(WORKED_EXAMPLE));
    const rung = createPrimalRung(model, { seed: 0, memoryBytes: 2 ** 20, start: [3, 2, 0] });
    rung.step(Infinity, { iteration: () => false, pulse: () => true });
    expect([rung.objective, rung.tableau()?.rows[0][0]]).toEqual([-5, 0]);
  });
});

describe('a stall', () => {
  it('runs on to the limit in bounded memory, with a bound that only tightens', async () => {
    const bounds: number[] = [];
    let largestCheckpoint = 0;
    const result = await solveRequest(
      { problem: longSolveProblem(), options: { method: 'primal', iterationLimit: 10_000 } },
      {
        now: () => 0,
        onIteration: (_engine, _objective, bound) => bounds.push(bound as number),
        onPulse: (run) => {
          largestCheckpoint = Math.max(largestCheckpoint, run.checkpoint().length);
          return true;
        },
      },
    );
    expect(result).toMatchObject({ status: 'feasible', stopReason: 'iterationLimit', proof: null });
    expect(result.bound).toBeGreaterThan(result.objective as number);
    expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
    expect(largestCheckpoint).toBeLessThan(400_000);
  });

  it('is reported to the ladder after the same work, however the steps are cut', () => {
    const { model } = toIntegerForm(modelOf(longSolveProblem()));
    const stallWith = (stepWork: number) => {
      const rung = createPrimalRung(model, { seed: 0, memoryBytes: 2 ** 30 });
      while (!rung.isStalled) rung.step(stepWork, { iteration: () => !rung.isStalled, pulse: () => true });
      return [rung.iterations, rung.work];
    };
    expect(stallWith(1)).toEqual(stallWith(1e9));
  });
});

describe('a large model', () => {
  const request = { problem: plainAssignment(1, 40), options: { method: 'primal' as const } };

  it('is refused at once if its tableau does not fit', () => {
    const create = () => new SolveRun(request, { now: () => 0 }, { memoryBytes: 2 ** 24 });
    expect(create).toThrow(InputError);
    expect(create).toThrow(/^options\.method: .*tableau.*use "auto"$/);
  });

  it('meets its time limit while the first tableau is still being built', async () => {
    let ticks = 0;
    const options = { ...request.options, timeLimit: 0.005 };
    const result = await solveRequest({ ...request, options }, { now: () => ticks++ });
    expect(result).toMatchObject({ status: 'unknown', stopReason: 'timeLimit', stats: { iterations: 0 } });
  });
});
