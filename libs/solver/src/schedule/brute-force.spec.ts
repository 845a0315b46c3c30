import { type Exact, type Result, type TasksProblem, toNumeric } from '@primalq/problems';
import { bruteForce } from './testing/brute-force';
import { randomProblem } from './testing/random-problem';
import { solve, solveInLegs } from './testing/solve';

/** Each way in which the result goes against the true optimum. */
function contradictions({ status, objective, bound }: Result, optimum: Exact | null): string[] {
  if (optimum === null) return status === 'infeasible' || status === 'unknown' ? [] : [`is ${status}`];
  const value = Number(toNumeric(optimum));
  return [
    status === 'infeasible' && 'is infeasible',
    status === 'optimal' && objective !== value && `calls ${objective} optimal, not ${value}`,
    Number(objective ?? Infinity) < value && `beats ${value} with ${objective}`,
    Number(bound ?? -Infinity) > value && `has a bound of ${bound} over ${value}`,
  ].filter((fault) => fault !== false);
}

function only(problem: TasksProblem, ids: readonly string[]): TasksProblem {
  const tasks = problem.tasks
    .filter(({ id }) => ids.includes(id))
    .map((task) => ({
      ...task,
      after: task.after?.filter((link) => ids.includes(typeof link === 'string' ? link : link.task)),
    }));
  return { ...problem, tasks };
}

it.each([0, 1000, 2000])(
  'equals brute force on 1,000 tiny problems from seed %i',
  async (firstSeed) => {
    const faults: string[] = [];
    const seen = { infeasible: 0, provedByPrimal: 0 };
    for (let seed = firstSeed; seed < firstSeed + 1000; seed++) {
      const problem = randomProblem(seed, 2 + (seed % 7 === 0 ? 3 : seed % 3));
      const optimum = bruteForce(problem);
      const note = (run: string, found: string[]) =>
        faults.push(...found.map((fault) => `${seed}: ${run} ${fault}`));

      const auto = await solve(problem, { seed });
      const legs = await solveInLegs(problem, [1 + (seed % Math.max(1, auto.stats.iterations))], { seed });
      const primal = await solve(problem, { method: 'primal', iterationLimit: 10 });
      for (const [run, result] of Object.entries({ auto, stopped: legs[0], restored: legs[1], primal })) {
        note(run, contradictions(result, optimum));
      }
      if (auto.stopReason !== 'proved' || legs[1].stopReason !== 'proved') note('auto', ['has no proof']);
      if (optimum === null && bruteForce(only(problem, auto.conflict ?? [])) !== null)
        note('conflict', ['can hold']);
      if (optimum === null) seen.infeasible++;
      if (primal.stopReason === 'proved') seen.provedByPrimal++;
    }
    expect(faults).toEqual([]);
    expect(seen.infeasible).toBeGreaterThan(30);
    expect(seen.provedByPrimal).toBeGreaterThan(300);
  },
  300_000,
);

it('equals brute force where times are huge and have no common divisor', async () => {
  for (let seed = 0; seed < 150; seed++) {
    const problem = randomProblem(seed, 4, 10 ** 12);
    const optimum = bruteForce(problem);
    const { stopReason, objective } = await solve(problem, { iterationLimit: 20_000 });
    expect([seed, stopReason, objective]).toEqual([
      seed,
      'proved',
      optimum === null ? null : toNumeric(optimum),
    ]);
  }
});
