import { kindOf } from '@primalq/problems';
import { HighsPeer } from '../../../../bench/support/highs-peer';
import { generalisedAssignment } from '../../../../test/support/model-families';
import { originalObjective, toIntegerForm } from '../integer';
import { decodeSnapshot, encodeSnapshot } from '../run/snapshot-codec';
import { BranchRung } from './branch-rung';

const SETUP = { seed: 0, memoryBytes: 2 ** 30 };

/** Solves in small steps, restored after each if asked, and counts the steps that ended within a trial. */
function follow(model, restores: boolean) {
  const log: [objective: unknown, bound: unknown][] = [];
  let stepsInTrials = 0;
  let rung = new BranchRung(model, SETUP);
  while (rung.verdict === null) {
    rung.step(300_000, { iteration: () => log.push([rung.objective, rung.bound]) > 0, pulse: () => true });
    const snapshot = decodeSnapshot(Buffer.concat(encodeSnapshot(rung.snapshot())));
    if (snapshot.trials?.tree) stepsInTrials++;
    if (restores) rung = new BranchRung(model, { ...SETUP, snapshot });
  }
  return { log, stepsInTrials, optimum: rung.objective };
}

it('proves the optimum of HiGHS through trials, by the same path when restored, and no bound passes it', async () => {
  const peer = await HighsPeer.load();
  let stepsInTrials = 0;
  for (let seed = 0; seed < 25; seed++) {
    const problem = generalisedAssignment(seed, 4, 16);
    const { model } = kindOf(problem).translate(problem);
    const form = toIntegerForm(model);
    const run = follow(form.model, false);
    expect(originalObjective(form, run.optimum)).toBeCloseTo(peer.solve(model).objective);
    expect(run.log.filter(([, bound]) => bound > run.optimum)).toEqual([]);
    expect(follow(form.model, true)).toEqual(run);
    stepsInTrials += run.stepsInTrials;
  }
  expect(stepsInTrials).toBeGreaterThan(25);
});
