import type { ProblemKind } from '../model/problem-kind';
import { checkStaffing } from './check';
import { inspectStaffing } from './inspect';
import {
  type StaffingProblem,
  type StaffingSolution,
  staffingSchema,
  staffingSolutionSchema,
} from './schema';
import { translateStaffing } from './translate';

export type * from './schema';
export { periodsOf } from './translate';

export const staffingKind: ProblemKind<StaffingProblem, StaffingSolution> = {
  schema: staffingSchema,
  solutionSchema: staffingSolutionSchema,
  inspect: inspectStaffing,
  sense: () => 'min',
  check: checkStaffing,
  translate: translateStaffing,
};
