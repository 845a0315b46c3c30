import type { Problem } from '@primalq/problems';
import { generalisedAssignment } from '../../../../test/support/model-families';
import { shiftCoverProblem } from '../../../../test/support/shift-cover';
import { toIntegerForm } from '../integer';
import { decodeSnapshot, encodeSnapshot } from '../run/snapshot-codec';
import { knapsackProblem, modelOf, randomProblem } from '../testing/random-models';
import type { Role } from './plan';
import { PrimalRung } from './primal-rung';
import { WORKED_EXAMPLE } from './testing/runs';

const SETUP = { seed: 7, memoryBytes: 2 ** 30 };

const throughBytes = (rung: PrimalRung) => decodeSnapshot(Buffer.concat(encodeSnapshot(rung.snapshot())));

/**
 * Steps by the least amount there is. Where `breaks` says so, an engine is thrown away for one restored from its
 * snapshot; a break is offered after each iteration, and once in the middle of the work between two.
 */
function historyOf(problem: Problem, role: Role, limit: number, breaks: (iteration: number) => boolean) {
  const { model } = toIntegerForm(modelOf(problem));
  let rung = new PrimalRung(model, SETUP, role);
  const events: string[] = [];
  for (let idleSteps = 0; rung.verdict === null && events.length < limit; ) {
    idleSteps++;
    rung.step(1, {
      iteration: (cut) => {
        idleSteps = 0;
        events.push(`${JSON.stringify(cut)} ${rung.objective} ${rung.bound} ${rung.work}`);
        return true;
      },
      pulse: () => true,
    });
    if ((idleSteps === 0 || idleSteps === 3) && breaks(events.length)) {
      const snapshot = throughBytes(rung);
      rung.dispose();
      rung = new PrimalRung(model, { ...SETUP, snapshot }, role);
    }
  }
  return { events, verdict: rung.verdict, solution: rung.solution(), tableau: rung.tableau() };
}

describe.each<Role>(['alone', 'firstRung'])('a snapshot of the primal algorithm (%s)', (role) => {
  it.each<[string, Problem, number]>([
    ['the worked example', WORKED_EXAMPLE, 10],
    ['a shift cover', shiftCoverProblem(1), 200],
    ['a knapsack with reviews and restarts', knapsackProblem(1, 25, 5), 600],
    ['an assignment with equalities and phase 1', generalisedAssignment(2, 3, 8), 400],
  ])('continues %s from every iteration as an unbroken run does', (_name, problem, limit) => {
    const unbroken = historyOf(problem, role, limit, () => false);
    expect(unbroken.events.length).toBeGreaterThan(2);
    expect(historyOf(problem, role, limit, () => true)).toEqual(unbroken);
    expect(historyOf(problem, role, limit, (iteration) => iteration % 37 === 2)).toEqual(unbroken);
  });

  it('does so on random models, BigInts included', () => {
    for (let seed = 0; seed < 80; seed++) {
      const problem = randomProblem(seed, { magnitude: seed % 2 === 0 ? 9 : 4e14 });
      expect(historyOf(problem, role, 60, () => true)).toEqual(historyOf(problem, role, 60, () => false));
    }
  });
});
