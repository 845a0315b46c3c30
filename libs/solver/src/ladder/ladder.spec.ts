import { readFileSync } from 'node:fs';
import { readProblems } from '@primalq/formats';
import type { LinearProblem, Problem } from '@primalq/problems';
import { describeWithInstances } from '../../../../test/support/describe-with-instances';
import { publishedValues, readInstance } from '../../../../test/support/instances';
import { assignmentProblems, knapsackProblems, setCoverProblems } from '../../../../test/support/or-library';
import { branchRungProblem, highsRungProblem } from '../../../../test/support/rung-problems';
import { shiftCoverProblem } from '../../../../test/support/shift-cover';
import { HighsRuntime } from '../highs/runtime';
import { Random } from '../random';
import { solveRequest } from '../run/solve';
import { contradiction } from '../testing/brute-force';
import { knapsackProblem, modelOf, randomProblem } from '../testing/random-models';
import { isLosing } from './branch-review';
import { cpuMs, solveAuto, solveInParts } from './testing/drive';

const EXACTNESS_CASES = readFileSync('test/fixtures/exactness.ndjson', 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** Cover the edges of a random graph. */
function coverProblem(nodes: number, edges: number, cost: (node: number) => number): LinearProblem {
  const random = new Random(1);
  const variables = Array.from({ length: nodes }, (_, at) => ({ id: `x${at}`, type: 'binary' as const }));
  const edge = (from: number) => ({
    [`x${from}`]: 1,
    [`x${(from + random.between(1, nodes - 1)) % nodes}`]: 1,
  });
  return {
    kind: 'linear',
    variables,
    objective: Object.fromEntries(variables.map(({ id }, at) => [id, cost(at)])),
    constraints: Array.from({ length: edges }, () => ({ terms: edge(random.below(nodes)), min: 1 })),
  };
}

async function rungsOf(problem: Problem, memoryBytes?: number) {
  const rungs = new Set<string>();
  const result = await solveRequest(
    { problem, options: {} },
    { now: () => 0, onIteration: (name) => rungs.add(name) },
    { memoryBytes },
  );
  return { rungs: [...rungs], result };
}

describe('auto', () => {
  it.each(EXACTNESS_CASES)('is exact within a second: $name', async ({ problem, expected }) => {
    const result = await solveAuto(problem, { timeLimit: 1 }, { now: cpuMs });
    expect(result).toMatchObject({ ...expected, proof: 'exact' });
  });

  it('agrees with brute force on 5,000 random models, and repeats itself when restored at a random point', async () => {
    const random = new Random(1);
    const engines = new Set<string>();
    for (let seed = 1; seed <= 5000; seed++) {
      const magnitude = [9, 1000, 1e6, 1e12][seed % 4];
      const problem = randomProblem(seed, { magnitude, mostConstraints: 3, missingBounds: seed % 5 === 0 });
      const whole = await solveInParts(problem, []);
      const broken = await solveInParts(problem, [random.below(whole.log.length)]);
      const { status, objective, proof, engine } = whole.result;
      const fault = proof === 'exact' ? contradiction(modelOf(problem), whole.result) : 'not proved exactly';
      const isRepeated =
        broken.result.status === status &&
        broken.result.objective === objective &&
        broken.log.join() === whole.log.join();
      if (fault !== null || !isRepeated)
        throw new Error(`seed ${seed}: ${fault ?? 'the restored run differs'}`);
      engines.add(engine);
    }
    expect([...engines].sort()).toEqual(['branch', 'primal']);
  }, 300_000);

  it('repeats itself when restored at every iteration across the change of rung', async () => {
    const problem = knapsackProblem(3, 20, 5);
    const { log } = await solveInParts(problem, []);
    expect([log[0], log.at(-1)]).toEqual([
      expect.stringMatching(/^primal/),
      expect.stringMatching(/^branch/),
    ]);
    expect((await solveInParts(problem, [...log.keys()])).log).toEqual(log);
  });

  it('leaves most small staffing problems to the primal algorithm', async () => {
    let byPrimal = 0;
    for (let seed = 1; seed <= 100; seed++)
      byPrimal += Number((await solveAuto(shiftCoverProblem(seed))).engine === 'primal');
    expect(byPrimal).toBeGreaterThan(70);
  });

  it('takes a start as its first solution', async () => {
    const problem = knapsackProblem(3, 30, 5);
    const { solution, objective } = await solveAuto(problem);
    const seen = new Set<unknown>();
    await solveAuto(
      problem,
      { start: solution ?? undefined },
      { onIteration: (_engine, value) => seen.add(value) },
    );
    expect([...seen]).toEqual([objective]);
  });

  it('goes to HiGHS with a model that does not fit the other rungs', async () => {
    const problem = coverProblem(40, 150, (node) => 5 + (node % 7));
    const [roomy, tight] = [await rungsOf(problem), await rungsOf(problem, 10_000)];
    expect(roomy.rungs[0]).toBe('primal');
    expect(tight.rungs).toEqual(['highs']);
    expect(tight.result).toMatchObject({ objective: roomy.result.objective, proof: 'floating-point' });
  });

  it.each([
    ['hands a losing tree to HiGHS, with its solution and bound', 1, 'highs'],
    ['keeps a badly scaled model on the exact rungs', 1e10, 'branch'],
  ])('%s', async (_behaviour, scale, lastRung) => {
    let last = { objective: Infinity, bound: -Infinity };
    let steps = 0;
    const result = await solveAuto(
      coverProblem(200, 900, (node) => (9 + (node % 3)) * scale),
      {},
      {
        onPulse: (run) => {
          const objective = Number(run.progress().objective ?? Infinity);
          const bound = Number(run.progress().bound ?? -Infinity);
          expect(objective <= last.objective && bound >= last.bound).toBe(true);
          last = { objective, bound };
          return ++steps < 450 && run.engineName !== 'highs';
        },
      },
    );
    expect(result).toMatchObject({ engine: lastRung, status: 'feasible' });
  });

  it.each([
    ['branch', branchRungProblem(1, 44)],
    ['highs', highsRungProblem(1, 44)],
    ['highs', coverProblem(3000, 20_000, (node) => 9 + (node % 3))],
  ])('keeps a time limit to within 200 ms on the %s rung', async (engine, problem) => {
    await HighsRuntime.load();
    const result = await solveAuto(problem, { timeLimit: 1 }, { now: cpuMs });
    expect(result).toMatchObject({ engine, stopReason: 'timeLimit' });
    expect(result.stats.solveMs).toBeLessThan(1200);
  });

  it('keeps a time limit to within 200 ms on the primal rung', async () => {
    const result = await solveAuto(
      coverProblem(300, 600, () => 1),
      { timeLimit: 0.001 },
      { now: cpuMs },
    );
    expect(result).toMatchObject({ engine: 'primal', stopReason: 'timeLimit' });
    expect(result.stats.solveMs).toBeLessThan(201);
  });
});

describe('isLosing', () => {
  it.each([
    ['a gap that closes', [100, 70, 50], 100, false],
    ['a gap that hardly moves', [100, 99, 98], 100, true],
    ['no solution', [Infinity, Infinity], 100, true],
    ['a first solution that came late', [Infinity, 500, 500], 100, false],
    ['cheap boxes, at first', [100, 99, 98], 100_000, false],
    ['cheap boxes, in the end', [100, 99, 98, 98, 98, 98, 98], 1_000_000, true],
  ])('judges %s', (_case, gaps, iterations, expected) => {
    expect(isLosing({ gaps, iterations })).toBe(expected);
  });
});

describeWithInstances('auto on public instances', () => {
  it('proves the published optima of the OR-Library sets', async () => {
    for (const { name, problem, optimum } of [
      ...assignmentProblems(),
      ...knapsackProblems(),
      ...setCoverProblems(),
    ]) {
      const { status, objective, proof } = await solveAuto(problem);
      expect({ name, status, objective, proof }).toEqual({
        name,
        status: 'optimal',
        objective: optimum,
        proof: 'exact',
      });
    }
  });

  it('never contradicts the published optima of MIPLIB 3', async () => {
    for (const { file, upper } of publishedValues('milp/').filter(({ file }) => !file.includes('format'))) {
      const { problems } = await readProblems({ bytes: readInstance(file), name: file });
      const { status, objective, bound } = await solveAuto(
        problems[0].problem,
        { timeLimit: 0.2 },
        { now: cpuMs },
      );
      const slack = 1e-6 * Number(upper);
      expect(['optimal', 'feasible', 'unknown']).toContain(status);
      expect(Number(objective ?? Infinity)).toBeGreaterThan(Number(upper) - slack);
      expect(Number(bound ?? -Infinity)).toBeLessThan(Number(upper) + slack);
    }
  });
});
