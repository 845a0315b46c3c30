import { lookUp } from '../model/ids';
import type { ModelColumn, ModelRow, Translation } from '../model/linear-model';
import { toExact, toNumeric } from '../numbers/decimal';
import { add, compare, type Exact, max, min, subtract } from '../numbers/exact';
import type { Shift, StaffingProblem, StaffingSolution } from './schema';

/** A column for each shift, then one for each period's shortage if demand is soft; a row for each period. */
export function translateStaffing(problem: StaffingProblem): Translation<StaffingSolution> {
  const { demand, shifts, shortageCost } = problem;
  const periodsByShift = shifts.map((shift) => periodsOf(shift, demand.length));
  const columnsByPeriod: number[][] = demand.map(() => []);

  const columns = shifts.map((shift, column): ModelColumn => {
    let peak = 0;
    for (const period of periodsByShift[column]) {
      columnsByPeriod[period].push(column);
      peak = Math.max(peak, demand[period]);
    }
    const cost = toExact(shift.cost ?? 1);
    const lower = shift.min ?? 0;
    // People beyond the shift's busiest period are of no use, and the primal algorithm starts best from this corner.
    const useful = compare(cost, 0) < 0 ? Infinity : Math.max(lower, peak);
    const upper = Math.min(shift.max ?? Infinity, useful);
    return { name: shift.id, integer: true, lower, upper: upper === Infinity ? null : upper, cost };
  });

  const rows = demand.map((needed, period): ModelRow => {
    const covering = columnsByPeriod[period];
    if (shortageCost !== undefined) {
      covering.push(columns.length);
      columns.push({
        name: `short_${period}`,
        integer: true,
        lower: 0,
        upper: needed,
        cost: toExact(shortageCost),
      });
    }
    const coefficients = covering.map(() => 1);
    return { name: `period ${period}`, columns: covering, coefficients, lower: needed, upper: null };
  });

  const coverageOf = (point: readonly Exact[]): Exact[] => {
    const coverage: Exact[] = demand.map(() => 0);
    periodsByShift.forEach((periods, column) => {
      if (point[column] === 0) return;
      for (const period of periods) coverage[period] = add(coverage[period], point[column]);
    });
    return coverage;
  };

  return {
    model: { sense: 'min', offset: 0, columns, rows },
    toSolution: (point) => ({
      counts: Object.fromEntries(shifts.map(({ id }, column) => [id, toNumeric(point[column])])),
      coverage: coverageOf(point).map(toNumeric),
    }),
    toPoint: ({ counts }) => {
      const point = shifts.map(({ id }, column) => {
        const people = toExact(lookUp(counts, id) ?? 0);
        return min(people, columns[column].upper ?? people);
      });
      if (shortageCost === undefined) return point;
      return point.concat(
        coverageOf(point).map((present, period) => max(0, subtract(demand[period], present))),
      );
    },
  };
}

/** The periods that a shift covers, out of `count`. */
export function periodsOf({ periods, start = 0, length = 0 }: Shift, count: number): readonly number[] {
  if (periods !== undefined) return periods;
  const covered: number[] = [];
  for (let period = start; period < start + length; period++) covered.push(period % count);
  return covered;
}
