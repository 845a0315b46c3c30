import { fieldsOf, type Layout, otherColumns } from '../layout';
import { settingsOf } from '../settings';
import { looksNumeric } from '../words';
import { isDay } from './days';

const EMPLOYEE =
  'Employee, employees, employee name, name, person, staff, staff member, nurse, worker, doctor';
const SHIFT = 'Shift, shifts, shift type, shift name';
const DAY = 'Date, dates, day, days, weekday';
const COVER = {
  skill: 'Skill, role, qualification, grade',
  required:
    'Required, demand, needed, need, cover, people, headcount, staff required, staff needed, required staff, people needed, min staff, staff',
  underCost: 'Under cost, shortage cost, understaffing cost, cost if short',
  overCost: 'Over cost, surplus cost, overstaffing cost',
};

/** Each may be a column of the employees or the contracts, or a setting. */
export const RULE_FIELDS = {
  minMinutes: 'Min hours, minimum hours, least hours, min minutes, minimum minutes',
  maxMinutes:
    'Max hours, maximum hours, most hours, max minutes, maximum minutes, contract hours, contracted hours',
  minWeekly: 'Min hours per week, min weekly hours, min hours a week, min hours/week',
  maxWeekly:
    'Max hours per week, max weekly hours, max hours a week, max hours/week, hours per week, weekly hours',
  maxShifts: 'Max shifts, maximum shifts, most shifts, max days',
  minConsecutiveDays: 'Min consecutive days, min consecutive shifts, min days in a row, min consecutive',
  maxConsecutiveDays:
    'Max consecutive days, max consecutive shifts, max days in a row, max consecutive, max in a row',
  minConsecutiveDaysOff: 'Min consecutive days off, min days off in a row',
  maxWeekends: 'Max weekends, maximum weekends, most weekends',
  minRestMinutes: 'Min rest, minimum rest, rest, min rest between shifts',
};

/** Columns for days make it a grid of availability, or the published roster. */
export const EMPLOYEE_LIST: Layout = {
  name: 'list of employees',
  fields: fieldsOf({
    employee: EMPLOYEE,
    skills: 'Skills, skill, role, roles, qualifications, qualification, grade',
    contract: 'Contract, contract type',
    unavailable: 'Unavailable, not available, days off, off, leave, holiday, holidays, vacation, absent',
    ...RULE_FIELDS,
  }),
  required: [['employee']],
  lists: ['skills', 'unavailable', 'maxShifts'],
};

export const CONTRACT_LIST: Layout = {
  name: 'list of contracts',
  fields: fieldsOf({ contract: 'Contract, contracts, contract type', ...RULE_FIELDS }),
  required: [['contract'], Object.keys(RULE_FIELDS)],
  lists: ['maxShifts'],
};

/** Shifts with their times, with their cover, or with both. Columns for days hold the cover of each. */
export const SHIFT_LIST: Layout = {
  name: 'list of shifts',
  fields: fieldsOf({
    shift: SHIFT,
    day: DAY,
    start: 'Start, starts, start time, from, begin',
    end: 'End, ends, end time, to, until, finish',
    times: 'Times, time',
    minutes: 'Hours, paid hours, length, duration, minutes',
    notFollowedBy: 'Not followed by, cannot be followed by, not before',
    ...COVER,
  }),
  required: [['shift']],
  lists: ['notFollowedBy'],
  fits: (columns) => columns.filter(({ field, heading }) => field !== undefined || isDay(heading)).length > 1,
};

export const COVER_BY_DAY: Layout = {
  name: 'table of days by shifts',
  fields: fieldsOf({ day: DAY, skill: COVER.skill, underCost: COVER.underCost, overCost: COVER.overCost }),
  required: [['day']],
  fits: (columns, [first]) =>
    otherColumns(columns).some(
      ({ heading, index }) => /^\p{L}/u.test(heading) && looksNumeric(first?.cells[index] ?? ''),
    ) && columns.some(({ field, index }) => field === 'day' && isDay(String(first.cells[index] ?? ''))),
};

export const REQUEST_LIST: Layout = {
  name: 'list of requests',
  fields: fieldsOf({
    employee: EMPLOYEE,
    day: `${DAY}, from`,
    until: 'To, until',
    shift: SHIFT,
    want: 'Request, want, wants, type, preference, on/off, wish',
    weight: 'Weight, importance, penalty, cost',
  }),
  required: [['employee'], ['day']],
  lists: ['day'],
};

export const FAIRNESS_LIST: Layout = {
  name: 'list of loads to share',
  fields: fieldsOf({
    of: 'Fairness, share, balance',
    shifts: 'Shifts, shift',
    employees: 'Employees, among',
    weight: 'Weight, cost',
  }),
  required: [['of'], ['shifts', 'employees', 'weight']],
  lists: ['shifts', 'employees'],
};

export const ROSTER_SETTINGS = settingsOf({
  startDate: 'Start, start date, first day, week starting, week commencing',
  endDate: 'End, end date, last day',
  days: 'Days, number of days, horizon',
  weeks: 'Weeks, number of weeks',
  timeZone: 'Time zone',
  weekend: 'Weekend',
  changeCost: 'Change cost',
  underCost: COVER.underCost,
  overCost: COVER.overCost,
  ...RULE_FIELDS,
});
