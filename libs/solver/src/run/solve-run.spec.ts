import type { Exact, SolveOptions } from '@primalq/problems';
import { longSolveProblem } from '../../../../test/support/long-solve';
import { shiftCoverProblem } from '../../../../test/support/shift-cover';
import { Incumbent, relativeGap } from './incumbent';
import { solveRequest } from './solve';
import { type RunHost, type RunSetup, SolveRun } from './solve-run';

const problem = longSolveProblem();

function solve(options: SolveOptions, host: Partial<RunHost> = {}, setup?: RunSetup) {
  return solveRequest(
    { problem, options: { method: 'primal', ...options } },
    { now: () => 0, ...host },
    setup,
  );
}

/** A clock on which each iteration takes a millisecond. */
function iterationClock() {
  const clock = {
    time: 0,
    now: () => clock.time,
    onIteration: () => {
      clock.time++;
    },
  };
  return clock;
}

describe('a run', () => {
  it.each([0, 1, 77])('stops after exactly %d iterations', async (iterationLimit) => {
    let events = 0;
    const result = await solve({ iterationLimit }, { onIteration: () => events++ });
    expect(result).toMatchObject({
      stopReason: 'iterationLimit',
      proof: null,
      stats: { iterations: iterationLimit },
    });
    expect([events, result.status]).toEqual([iterationLimit, iterationLimit === 0 ? 'unknown' : 'feasible']);
  });

  it('stops within a step of its time limit', async () => {
    const { stopReason, stats } = await solve({ timeLimit: 1 }, iterationClock());
    expect(stopReason).toBe('timeLimit');
    expect(stats.solveMs).toBeGreaterThanOrEqual(1000);
    expect(stats.solveMs).toBeLessThan(3000);
  });

  it('stops at the first iteration that is within the gap', async () => {
    const gaps: number[] = [];
    const onIteration = (_engine: string, objective: Exact | null, bound: Exact | null) =>
      gaps.push(relativeGap(objective, bound) ?? Infinity);
    const result = await solve({ gap: 0.5, iterationLimit: 20_000 }, { onIteration });
    expect(result).toMatchObject({ status: 'feasible', stopReason: 'gap', proof: null });
    expect(result.gap).toBeLessThanOrEqual(0.5);
    expect(Math.min(...gaps.slice(0, -1))).toBeGreaterThan(0.5);
  });

  it('keeps the best solution when its host stops it', async () => {
    const reported: unknown[] = [];
    const result = await solve(
      {},
      { onPulse: () => false, onImproved: (run) => reported.push(run.progress().objective) },
    );
    expect(result).toMatchObject({ status: 'feasible', stopReason: 'cancelled', objective: reported.at(-1) });
  });

  it('has the start as its answer before any iteration', async () => {
    const start = { values: { x1: 1 } };
    expect(await solve({ start, iterationLimit: 0 })).toMatchObject({
      status: 'feasible',
      objective: problem.objective?.x1,
      solution: start,
    });
  });

  it('continues after a limit to where an unbroken run gets, and counts the resume', async () => {
    const run = new SolveRun(
      { problem, options: { method: 'primal', iterationLimit: 300 } },
      iterationClock(),
    );
    await run.advance();
    const clock = iterationClock();
    const resumed = await solve({ iterationLimit: 700 }, clock, { checkpoint: run.checkpoint() });
    const unbroken = await solve({ iterationLimit: 700 });
    expect(resumed).toEqual({ ...unbroken, stats: { iterations: 700, solveMs: 700, resumes: 1 } });
    expect(clock.time).toBe(400);
  });

  it('does not count the time for which it is held', async () => {
    const clock = iterationClock();
    const run = new SolveRun(
      { problem, options: { method: 'primal' } },
      Object.assign(clock, { onPulse: () => false }),
    );
    expect(await run.advance()).toBeNull();
    clock.time += 1e6;
    expect(await run.advance()).toBeNull();
    expect(run.solveMs).toBe(run.iteration);
  });

  it('gives the same answer from a checkpoint made after the proof', async () => {
    const request = { problem: shiftCoverProblem(3), options: { method: 'primal' as const } };
    const run = new SolveRun(request, { now: () => 0 });
    const result = run.result((await run.advance()) ?? 'cancelled');
    expect(result.status).toBe('optimal');
    expect(
      await solveRequest(request, { now: () => 0 }, { checkpoint: run.checkpoint(), resumes: 0 }),
    ).toEqual(result);
  });
});

describe('the incumbent', () => {
  it('takes only better solutions, and throws on one that breaks a rule', () => {
    const best = new Incumbent(problem);
    expect([best.offer({ values: { x1: 1 } }), best.offer({ values: {} })]).toEqual([true, false]);
    expect(() => best.offer({ values: { x1: 2 } })).toThrow('fails the checker');
    expect(best.solution).toEqual({ values: { x1: 1 } });
  });

  it('measures the gap against the objective', () => {
    const gaps = [
      relativeGap(10, 8),
      relativeGap(-10, -12),
      relativeGap(0, 3),
      relativeGap(0, 0),
      relativeGap(1, null),
    ];
    expect(gaps).toEqual([0.2, 0.2, 1, 0, null]);
    expect(relativeGap(2n ** 80n, 2n ** 79n)).toBe(0.5);
  });
});
