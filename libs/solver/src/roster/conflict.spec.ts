import { type LinearModel, type RosterProblem, validateProblem } from '@primalq/problems';
import { bruteForce } from '../testing/brute-force';
import { modelOf } from '../testing/random-models';
import { generatedWard } from './testing/generated-ward';
import { runRoster } from './testing/runs';
import { tinyRoster } from './testing/tiny-rosters';

describe('the conflict of an impossible roster', () => {
  it('names the employee and only the rules that clash', async () => {
    const problem = validateProblem({
      kind: 'roster',
      startDate: '2027-03-22',
      days: 7,
      shifts: [
        { id: 'early', start: '06:00', end: '14:00' },
        { id: 'late', start: '14:00', end: '22:00' },
      ],
      rules: { minRestMinutes: 660, maxConsecutiveDays: 5, maxMinutes: 2400 },
      employees: [{ id: 'a' }, { id: 'b', unavailable: ['sunday'] }],
      cover: [],
      fixed: [
        { employee: 'b', day: 0, shift: 'early' },
        { employee: 'b', day: 2, shift: 'late' },
        { employee: 'b', day: 3, shift: 'early' },
      ],
    }) as RosterProblem;
    expect((await runRoster(problem)).result.conflict).toEqual([
      'employee "b": fixed to "late" on 2027-03-24',
      'employee "b": fixed to "early" on 2027-03-25',
      'employee "b": minRestMinutes 660',
    ]);
  });

  it('cannot be kept as a whole, and can without any one of its rules', async () => {
    let conflicts = 0;
    for (let seed = 0; seed < 120; seed++) {
      const problem = { ...tinyRoster(seed, { employees: 1, days: 5, shifts: 2 }), cover: [], fairness: [] };
      const { conflict } = (await runRoster(problem)).result;
      // The model has no columns for a shift that is never worked, so it cannot leave that rule out.
      const model = modelOf(problem);
      if (conflict === undefined || model.columns.filter(({ name }) => !name.includes('weekend')).length < 10)
        continue;
      const canKeep = (rules: readonly string[]) => {
        const isKept = ({ name }: LinearModel['rows'][number]) =>
          rules.includes(name) || /one shift a day|minRestMinutes 0/.test(name);
        return bruteForce({ ...model, rows: model.rows.filter(isKept) }).objective !== null;
      };
      expect(canKeep(conflict)).toBe(false);
      for (const rule of conflict) expect(canKeep(conflict.filter((other) => other !== rule))).toBe(true);
      conflicts++;
    }
    expect(conflicts).toBeGreaterThan(10);
  });

  it('is found in a year-long roster', async () => {
    const problem = generatedWard({ days: 364, employees: 2, shifts: 4 });
    problem.employees[1] = { id: 'E1', minMinutes: 280 * 480, maxConsecutiveDays: 6, maxWeekends: 10 };
    const { result } = await runRoster(problem, { iterationLimit: 1000 });
    expect(result.status).toBe('infeasible');
    expect(result.conflict).toContain('employee "E1": minMinutes 134400');
    expect(result.conflict?.length).toBeLessThanOrEqual(3);
  });
});
