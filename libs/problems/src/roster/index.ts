import { FaultList } from '../input/faults';
import type { ProblemKind } from '../model/problem-kind';
import { checkRoster } from './check';
import { inspectGrid, inspectRoster } from './inspect';
import { type RosterProblem, type RosterSolution, rosterSchema, rosterSolutionSchema } from './schema';
import { translateRoster } from './translate';

export {
  loadShiftTimes,
  rosterDate,
  rosterDayLabel,
  rosterDaysOf,
  rosterWeekday,
  rosterWeekends,
  type ShiftTimes,
  shiftClock,
  shiftMinutes,
} from './calendar';
export { itemisePenalties } from './penalties';
export * from './resolve';
export * from './schema';

/** With a `changeCost`, the start is the roster to repair, unless the problem already holds one. */
function absorbStart(problem: RosterProblem, { roster }: RosterSolution): RosterProblem | null {
  if (problem.changeCost === undefined || problem.published !== undefined) return null;
  const faults = new FaultList();
  inspectGrid(problem, 'roster', roster, faults);
  faults.throwIfAny();
  return { ...problem, published: roster };
}

export const rosterKind: ProblemKind<RosterProblem, RosterSolution> = {
  schema: rosterSchema,
  solutionSchema: rosterSolutionSchema,
  inspect: inspectRoster,
  sense: () => 'min',
  check: checkRoster,
  translate: translateRoster,
  absorbStart,
};
