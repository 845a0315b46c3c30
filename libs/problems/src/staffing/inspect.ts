import type { FaultList } from '../input/faults';
import type { InputLimits } from '../input/limits';
import { toExact } from '../numbers/decimal';
import { compare } from '../numbers/exact';
import type { Shift, StaffingProblem } from './schema';

export function inspectStaffing(problem: StaffingProblem, faults: FaultList, limits: InputLimits): void {
  const { demand, shifts, shortageCost } = problem;
  faults.indexIds('shifts', shifts);
  if (shortageCost !== undefined && compare(toExact(shortageCost), 0) < 0) {
    faults.add('shortageCost', `must be at least 0, not ${shortageCost}`);
  }

  const lastShiftIn = new Array<number>(demand.length).fill(-1);
  let nonzeros = 0;
  shifts.forEach((shift, index) => {
    const { periods, min = 0, max } = shift;
    nonzeros += periods?.length ?? shift.length ?? 0;
    if (min > (max ?? min)) faults.add(`shifts[${index}].min`, `${min} is more than its max of ${max}`);
    inspectSpan(problem, shift, index, faults);
    periods?.forEach((period, place) => {
      if (period >= demand.length) {
        faults.add(`shifts[${index}].periods[${place}]`, noSuchPeriod(problem, period));
      } else if (lastShiftIn[period] === index) {
        faults.add(`shifts[${index}].periods[${place}]`, `period ${period} is given twice`);
      } else {
        lastShiftIn[period] = index;
      }
    });
  });

  faults.addIfOver('shifts', shifts.length, 'shifts', limits.variables);
  faults.addIfOver('shifts', nonzeros, 'covered periods', limits.nonzeros);
}

function inspectSpan(problem: StaffingProblem, shift: Shift, index: number, faults: FaultList): void {
  const { start, length } = shift;
  const count = problem.demand.length;
  if (shift.periods !== undefined) {
    if ((start ?? length) !== undefined)
      faults.add(`shifts[${index}]`, 'give periods, or start and length, not both');
  } else if (start === undefined || length === undefined) {
    faults.add(`shifts[${index}]`, 'needs start and length, or periods');
  } else if (start >= count) {
    faults.add(`shifts[${index}].start`, noSuchPeriod(problem, start));
  } else if (length > count) {
    faults.add(`shifts[${index}].length`, `${length} is more than the ${count} periods of the demand`);
  } else if (start + length > count && !problem.cyclic) {
    faults.add(
      `shifts[${index}].length`,
      `runs past the last period, ${count - 1}; set "cyclic": true to wrap`,
    );
  }
}

function noSuchPeriod({ demand }: StaffingProblem, period: number): string {
  return `there is no period ${period}: the demand has ${demand.length}, counted from 0`;
}
