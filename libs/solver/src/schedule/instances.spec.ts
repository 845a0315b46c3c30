import { verifyResult } from '@primalq/problems';
import { describeWithInstances } from '../../../../test/support/describe-with-instances';
import { publishedSchedules, readTasksInstance } from '../../../../test/support/tasks-instances';
import { solve, solveInLegs } from './testing/solve';

describeWithInstances('public shop and project instances', () => {
  it('gives each a checked schedule and a bound that agree with the published bounds', async () => {
    const faults: string[] = [];
    let proved = 0;
    for (const { file, lower, upper } of publishedSchedules()) {
      const problem = readTasksInstance(file);
      const result = await solve(problem, { iterationLimit: 200 });
      faults.push(...verifyResult(problem, result).violations.map((violation) => `${file}: ${violation}`));
      if (Number(result.objective) < (lower ?? 0)) faults.push(`${file}: objective ${result.objective}`);
      if (Number(result.bound) > (upper ?? Infinity)) faults.push(`${file}: bound ${result.bound}`);
      if (result.status === 'optimal') proved++;
    }
    expect(faults).toEqual([]);
    expect(proved).toBeGreaterThan(publishedSchedules().length / 3);
  }, 300_000);

  it('proves ft10, and does not start over when it is restored at every tenth of the way', async () => {
    const problem = readTasksInstance('jobshop/ft10.jss');
    const unbroken = await solve(problem, { iterationLimit: 50_000 });
    expect(unbroken).toMatchObject({ status: 'optimal', objective: 930 });

    const { iterations } = unbroken.stats;
    const stops = Array.from({ length: 20 }, (_, leg) => Math.ceil(((leg + 1) * iterations) / 10));
    const legs = await solveInLegs(problem, stops, { iterationLimit: 2 * iterations });
    expect(legs.at(-1)).toMatchObject({ status: 'optimal', objective: 930 });
  });
});
