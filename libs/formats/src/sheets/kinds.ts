import { assignmentSheets } from './assignment/build';
import { rosterSheets } from './roster/build';
import { SETTINGS } from './settings';
import { staffingSheets } from './staffing/build';
import { tasksSheets } from './tasks/build';

/** Of two kinds that know as many of a file's headings, the earlier is taken. */
export const SHEET_KINDS = {
  tasks: tasksSheets,
  staffing: staffingSheets,
  assignment: assignmentSheets,
  roster: rosterSheets,
};
export type SheetKindName = keyof typeof SHEET_KINDS;

export const ALL_LAYOUTS = [...Object.values(SHEET_KINDS).flatMap(({ layouts }) => layouts), SETTINGS];

export function isKnownHeading(text: string): boolean {
  return ALL_LAYOUTS.some(({ fields }) => fields.find(text) !== undefined);
}
