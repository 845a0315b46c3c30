import { readFileSync } from 'node:fs';
import { type RosterProblem, toNumeric, validateProblem, verifyResult } from '@primalq/problems';
import fc from 'fast-check';
import { HighsPeer } from '../../../../bench/support/highs-peer';
import type { Observer } from '../engine';
import { decodeSnapshot, encodeSnapshot } from '../run/snapshot-codec';
import { modelOf } from '../testing/random-models';
import { createRosterEngine } from '.';
import type { SearchState } from './search/search';
import { generatedWard } from './testing/generated-ward';
import { runRoster } from './testing/runs';
import { bruteForceRoster, tinyRoster } from './testing/tiny-rosters';

const example = validateProblem(JSON.parse(readFileSync('examples/roster.json', 'utf8'))) as RosterProblem;

function forSeeds(numRuns: number, test: (seed: number) => Promise<void>) {
  return fc.assert(fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), test), { numRuns, seed: numRuns });
}

function verdictOf(problem: RosterProblem) {
  const best = bruteForceRoster(problem);
  if (best === null) return { status: 'infeasible', proof: 'exact' };
  return { status: 'optimal', proof: 'exact', objective: toNumeric(best), bound: toNumeric(best) };
}

describe('the roster engine', () => {
  it('equals brute force on tiny rosters, also when restored and with no memory for its graphs', async () => {
    const statuses = new Set();
    await forSeeds(200, async (seed) => {
      const problem = tinyRoster(seed);
      const expected = verdictOf(problem);
      const whole = await runRoster(problem, { seed });
      expect(whole.result).toMatchObject(expected);
      statuses.add(whole.result.status);

      const before = await runRoster(problem, { seed, iterationLimit: seed % (whole.trail.length + 1) });
      const after = await runRoster(problem, { seed }, { checkpoint: before.checkpoint });
      expect(after.result).toMatchObject(expected);
      expect([...before.trail, ...after.trail]).toEqual(whole.trail);

      expect((await runRoster(problem, { seed }, { memoryBytes: 1 })).result).toMatchObject(expected);
    });
    expect(statuses).toEqual(new Set(['optimal', 'infeasible']));
  });

  it('equals HiGHS on the linear model of rosters too large for brute force', async () => {
    const highs = await HighsPeer.load();
    await forSeeds(10, async (seed) => {
      const problem = tinyRoster(seed, { employees: 3, days: 10, shifts: 2 });
      const { status, objective } = highs.solve(modelOf(problem));
      const { result } = await runRoster(problem);
      expect(result.status).toBe(status);
      expect(result.objective ?? -1).toBeCloseTo(objective ?? -1, 4);
    });
  });

  it('stays exact with weights too far apart for a double', () =>
    forSeeds(10, async (seed) => {
      const problem = tinyRoster(seed, { employees: 2, days: 3, shifts: 2 });
      problem.cover.slice(0, 3).forEach((entry, index) => {
        entry.underCost = ['100000000000000000001', '0.3333333333333333333', '1e30'][(seed + index) % 3];
      });
      expect((await runRoster(problem)).result).toMatchObject(verdictOf(problem));
    }));

  it('takes the same path when it is saved and restored in the middle of its iterations', () => {
    const problem = generatedWard({ days: 14, employees: 5, shifts: 2, lengths: [480, 455] });
    problem.fairness = [{ of: 'weekends' }, { of: 'minutes', weight: 0.1 }];
    const setup = { seed: 3, memoryBytes: 2 ** 28 };
    const follow = (work: number, stepsPerSave: number) => {
      let engine = createRosterEngine(problem, setup);
      const trail: unknown[] = [];
      const observer: Observer = {
        iteration: () => trail.push([engine.objective, engine.bound]) < 500,
        pulse: () => true,
      };
      for (let steps = 1; trail.length < 500 && engine.verdict === null; steps++) {
        void engine.step(work, observer);
        if (steps % stepsPerSave > 0) continue;
        const snapshot = decodeSnapshot(Buffer.concat(encodeSnapshot(engine.snapshot())));
        engine = createRosterEngine(problem, { ...setup, snapshot });
      }
      const last = engine.snapshot() as { search: SearchState };
      expect(last.search.tree.open.length).toBeGreaterThan(0);
      return { trail, state: Buffer.concat(encodeSnapshot(last)).toString('base64') };
    };
    const straight = follow(1e9, Infinity);
    expect(straight.trail).toHaveLength(500);
    expect(follow(1, 173)).toEqual(straight);
  });

  it('proves the example', async () => {
    const { result } = await runRoster(example, { iterationLimit: 3000 });
    expect(result).toMatchObject({ status: 'optimal', proof: 'exact', engine: 'roster' });
    expect(verifyResult(example, result).violations).toEqual([]);
  });

  it('gives a valid roster for a year, with more quotas than its graphs can hold', async () => {
    const problem = generatedWard({ days: 364, employees: 6, shifts: 30, lengths: [480, 455, 720] });
    const { result } = await runRoster(problem, { iterationLimit: 120 }, { memoryBytes: 2 ** 25 });
    expect(result.status).toBe('feasible');
    expect(verifyResult(problem, result).violations).toEqual([]);
  });

  it.each([
    ['employees', { shifts: [{ id: 'D', minutes: 480 }], cover: [{ shift: 'D', required: 1 }] }, 300],
    ['shifts', { employees: [{ id: 'a' }], requests: [{ employee: 'a', day: 0, want: 'on' }] }, 1],
  ])('solves a roster with no %s', async (_, fields, objective) => {
    const problem = validateProblem({
      kind: 'roster',
      days: 3,
      shifts: [],
      employees: [],
      cover: [],
      ...fields,
    });
    expect((await runRoster(problem as RosterProblem)).result).toMatchObject({
      status: 'optimal',
      objective,
    });
  });

  it('begins from a valid start', async () => {
    const problem = generatedWard({ days: 14, employees: 6, shifts: 2 });
    const { result } = await runRoster(problem, { iterationLimit: 50 });
    const again = await runRoster(problem, { iterationLimit: 1, start: result.solution ?? undefined });
    expect(again.trail[0]).toContain(`"roster",${result.objective},`);
  });
});

describe('a repair', () => {
  it('moves one colleague after a sick call, and verifies without the start', async () => {
    const problem = validateProblem({
      kind: 'roster',
      days: 4,
      shifts: [{ id: 'D', minutes: 480 }],
      rules: { maxConsecutiveDays: 2 },
      employees: [{ id: 'a', unavailable: [1] }, { id: 'b' }, { id: 'c' }],
      cover: [{ shift: 'D', required: 1 }],
      changeCost: 10,
    }) as RosterProblem;
    const roster = { a: ['D', 'D', null, null], b: [null, null, 'D', 'D'], c: [null, null, null, null] };
    const { result } = await runRoster(problem, { start: { roster } });
    expect(result).toMatchObject({ status: 'optimal', objective: 20 });
    expect(result.solution?.penalties?.map(({ description }) => description)).toEqual([
      'a moves from D to a day off on day 1',
      'c moves from a day off to D on day 1',
    ]);
    expect(verifyResult(problem, result).violations).toEqual([]);
    expect(verifyResult(problem, { ...result, objective: 10 }).violations).toHaveLength(1);
  });
});

describe('the primal method on a roster', () => {
  it('never contradicts brute force, and resumes where it stopped', async () => {
    let proved = 0;
    await forSeeds(30, async (seed) => {
      const problem = tinyRoster(seed, { employees: 2, days: 3, shifts: 2 });
      const expected = verdictOf(problem);
      const { checkpoint } = await runRoster(problem, { method: 'primal', iterationLimit: seed % 4 });
      const { result } = await runRoster(problem, { method: 'primal', iterationLimit: 5000 }, { checkpoint });
      expect(result.engine).toBe('primal');
      if (result.stopReason !== 'proved')
        expect(result.objective).toBeGreaterThanOrEqual(expected.objective as number);
      else expect(result).toMatchObject(expected);
      proved += Number(result.stopReason === 'proved');
    });
    expect(proved).toBeGreaterThan(20);
  });
});
