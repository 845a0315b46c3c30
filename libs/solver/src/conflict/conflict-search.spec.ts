import type { LinearProblem } from '@primalq/problems';
import { solveAuto } from '../ladder/testing/drive';
import { SolveRun } from '../run/solve-run';
import { bruteForce } from '../testing/brute-force';
import { modelOf, randomProblem } from '../testing/random-models';

/** A chain of 300 harmless rows, with three among them that cannot hold together. */
function haystack(type: 'integer' | 'continuous'): LinearProblem {
  const variables = Array.from({ length: 301 }, (_, at) => ({ id: `x${at}`, type, max: 50 }));
  const constraints = variables
    .slice(1)
    .map(({ id }, at) => ({ id: `link${at}`, terms: { [id]: 1, [`x${at}`]: 1 }, max: 90 }));
  constraints.splice(20, 0, { id: 'first', terms: { x5: 1, x100: -1 }, max: -1 });
  constraints.splice(170, 0, { id: 'second', terms: { x100: 1, x200: -1 }, max: -1 });
  constraints.splice(290, 0, { id: 'third', terms: { x200: 1, x5: -1 }, max: -1 });
  return { kind: 'linear', variables, constraints };
}

describe('conflicts', () => {
  it('are infeasible, and feasible without any one of their rows', async () => {
    let checked = 0;
    for (let seed = 1; checked < 50; seed++) {
      const problem = randomProblem(seed, { missingBounds: false, mostConstraints: 8 });
      const { status, conflict = [] } = await solveAuto(problem);
      if (status !== 'infeasible') continue;
      const model = modelOf(problem);
      const holds = (names: readonly string[]) =>
        bruteForce({ ...model, rows: model.rows.filter(({ name }) => names.includes(name)) }).point !== null;
      expect(holds(conflict)).toBe(false);
      expect(conflict.every((name) => holds(conflict.filter((other) => other !== name)))).toBe(true);
      checked++;
    }
  });

  it.each(['integer', 'continuous'] as const)(
    'pick three rows out of 300 over %s variables',
    async (type) => {
      expect((await solveAuto(haystack(type))).conflict).toEqual(['first', 'second', 'third']);
    },
  );

  it('name the tasks and agents of an assignment', async () => {
    const task = (id: string, ...agents: string[]) => ({
      id,
      options: agents.map((agent) => ({ agent, cost: 1 })),
    });
    const { conflict } = await solveAuto({
      kind: 'assignment',
      agents: [{ id: 'a' }, { id: 'b' }, { id: 'c' }],
      tasks: [task('one', 'a'), task('free', 'b', 'c'), task('two', 'a')],
    });
    expect(conflict).toEqual(['one', 'two', 'a']);
  });

  it('never cost the verdict, whether time runs out or the worker dies in the search', async () => {
    const request = { problem: haystack('integer'), options: { timeLimit: 1 } };
    let now = 0;
    let pulses = 0;
    let checkpoint: Uint8Array | undefined;
    const onPulse = (run: SolveRun, midStep: boolean) => {
      if (midStep && ++pulses === 25) {
        checkpoint = run.checkpoint();
        now = 5000;
      }
      return true;
    };
    const first = new SolveRun(request, { now: () => now, onPulse });
    const results = [first.result((await first.advance()) ?? 'cancelled')];
    const second = new SolveRun(request, { now: () => now }, { checkpoint });
    results.push(second.result((await second.advance()) ?? 'cancelled'));
    for (const { status, conflict } of results) {
      expect(status).toBe('infeasible');
      expect(conflict).toEqual(expect.arrayContaining(['first', 'second', 'third']));
      expect(conflict?.length).toBeGreaterThan(3);
    }
  });
});
