import { verifyResult } from '@primalq/problems';
import { readRosterBenchmark } from '../libs/formats/src/readers/roster-benchmark';
import { runRoster } from '../libs/solver/src/roster/testing/runs';
import { describeWithInstances } from './support/describe-with-instances';
import { publishedValues, readInstance } from './support/instances';

describeWithInstances('the shift scheduling benchmark', () => {
  it.each(publishedValues('roster/'))(
    'never contradicts the published bounds of $file',
    async ({ file, lower, upper }) => {
      const problem = readRosterBenchmark(readInstance(file).toString());
      const isSmall = problem.employees.length <= 14;
      const { result } = await runRoster(problem, { iterationLimit: isSmall ? 20_000 : 250 });
      expect(verifyResult(problem, result).violations).toEqual([]);
      expect(result.objective).toBeGreaterThanOrEqual(lower ?? 0);
      expect(result.bound).toBeLessThanOrEqual(upper ?? Infinity);
      if (isSmall) expect(result).toMatchObject({ status: 'optimal', objective: upper });
    },
  );
});
