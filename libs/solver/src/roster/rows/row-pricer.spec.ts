import { dutiesOfGrid, resolveRoster, rosterWeekends } from '@primalq/problems';
import { Random } from '../../random';
import { tinyRoster, validRows } from '../testing/tiny-rosters';
import { newMultipliers, RowPricer } from './row-pricer';
import { rowRulesOf } from './row-rules';

describe('the row pricer', () => {
  it('finds the cheapest valid row, or with a narrow beam a valid row and a true bound', () => {
    let inexact = 0;
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const shape = seed % 2 ? { days: 9, shifts: 1 } : { days: 6, shifts: 2 };
      const problem = tinyRoster(seed, { employees: 1, ...shape });
      const roster = resolveRoster(problem);
      const rules = rowRulesOf(roster, roster.employees[0]);
      const all = validRows(problem, 0).map((row) => dutiesOfGrid(problem, { a: row })[0]);
      const kept = seed % 3 === 0 ? all[random.below(all.length)] : undefined;
      const frame = kept && { row: Uint16Array.from(kept), freeDays: [1, 2, 4, 5] };
      const rows = all.filter((row) =>
        row.every((duty, day) => !frame || frame.freeDays.includes(day) || duty === frame.row[day]),
      );

      const dutyCount = shape.shifts + 1;
      const cellCosts = Float64Array.from({ length: shape.days * dutyCount }, () => random.between(-20, 20));
      const weekendCost = random.between(-9, 9);
      const costOf = (row: number[]) =>
        row.reduce((sum, duty, day) => sum + cellCosts[day * dutyCount + duty], 0) +
        weekendCost * rosterWeekends(problem).filter((days) => days.some((day) => row[day] > 0)).length;
      const least = Math.min(...rows.map(costOf));

      for (const [maxArcs, beamWidth] of [
        [1e5, 1],
        [0, 1000],
        [0, 1],
      ]) {
        const request = { cellCosts, weekendCost, ceiling: Infinity, priceScale: 5, passes: 2, beamWidth };
        const { bound, row } = new RowPricer(rules, maxArcs, frame).price({
          ...request,
          multipliers: newMultipliers(rules),
        });
        const cost = row === null ? Infinity : costOf([...row]);
        if (row !== null) expect(rows).toContainEqual([...row]);
        expect(bound).toBeLessThanOrEqual(least);
        if (maxArcs > 0 || beamWidth > 1) expect([bound + 0, cost + 0]).toEqual([least + 0, least + 0]);
        else inexact += Number(bound < least);
      }
    }
    expect(inexact).toBeGreaterThan(0);
  });
});
