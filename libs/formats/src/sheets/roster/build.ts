import { InputError, type RosterFairness, type RosterProblem, type RosterShift } from '@primalq/problems';
import { Names } from '../names';
import { compact, type Reading, readEach, type SheetKind } from '../reading';
import type { Entry } from '../table';
import { Vocabulary } from '../words';
import { Days, isDay } from './days';
import {
  CONTRACT_LIST,
  COVER_BY_DAY,
  EMPLOYEE_LIST,
  FAIRNESS_LIST,
  REQUEST_LIST,
  ROSTER_SETTINGS,
  SHIFT_LIST,
} from './layouts';
import { People } from './people';
import { readRules } from './rules';
import { Shifts } from './shifts';

const LOADS = new Vocabulary<RosterFairness['of']>({
  shifts: 'shifts',
  minutes: 'minutes',
  weekends: 'weekends',
});

export const rosterSheets: SheetKind = {
  layouts: [SHIFT_LIST, REQUEST_LIST, EMPLOYEE_LIST, CONTRACT_LIST, COVER_BY_DAY, FAIRNESS_LIST],
  settings: ROSTER_SETTINGS,
  build: buildRoster,
};

function buildRoster(reading: Reading): RosterProblem {
  if (reading.entries(EMPLOYEE_LIST).length === 0) {
    throw InputError.at('', 'there are no employees: a roster needs a table with a column Employee');
  }
  const days = daysOf(reading);
  const shifts = new Shifts(reading, days);
  // The employees' spelling of a skill is the one that counts, so theirs are learned before the cover is read.
  const skills = new Names<string>('skill');
  for (const entry of reading.entries(EMPLOYEE_LIST))
    for (const skill of entry.list('skills')) skills.mention(skill, (id) => id);
  const cover = shifts.readCover((name) => skills.need(name));
  if (cover.length === 0) {
    throw InputError.at(
      '',
      'there is no cover: a roster needs a table with the columns Shift, Required, or one of shifts by days',
    );
  }
  const people = new People(reading, days, shifts.names, skills);
  const rules = readRules(reading, { shifts: shifts.names, days: days.calendar.days });
  const fairness: RosterFairness[] = [];
  readEach(reading.entries(FAIRNESS_LIST), (entry) =>
    fairness.push(reading.from(entry, fairnessOf(entry, shifts.names, people))),
  );

  return compact<RosterProblem>({
    kind: 'roster',
    ...days.calendar,
    shifts: shifts.names.items,
    rules: Object.keys(rules).length > 0 ? rules : undefined,
    contracts: people.contracts.items,
    employees: people.employees.items,
    cover,
    requests: people.requests,
    fixed: people.fixed,
    fairness,
    changeCost: reading.get('changeCost')?.number() ?? (people.published && 1),
    published: people.published,
  });
}

function daysOf(reading: Reading): Days {
  const grids = [...reading.parts(SHIFT_LIST), ...reading.parts(EMPLOYEE_LIST)].map(({ table }) =>
    table.claim(isDay).map((column) => table.heading(column)),
  );
  const byDay = reading
    .parts(COVER_BY_DAY)
    .map(({ table, entries }) => ({ table, days: entries.flatMap((entry) => entry.get('day') ?? []) }));
  const listed = reading.entries(SHIFT_LIST).flatMap((entry) => entry.get('day')?.items(isDay) ?? []);
  const inOrder = [...grids, ...byDay.map(({ table, days }) => (table.has('skill') ? [] : days))];
  const longest = inOrder.reduce((most, { length }) => Math.max(most, length), 0);
  return new Days(reading, [...grids.flat(), ...byDay.flatMap(({ days }) => days), ...listed], longest);
}

function fairnessOf(entry: Entry, shifts: Names<RosterShift>, { employees }: People): RosterFairness {
  return compact({
    of: entry.need('of').oneOf(LOADS),
    shifts: entry.list('shifts', shifts.has).map((name) => shifts.need(name).id),
    employees: entry.list('employees', employees.has).map((name) => employees.need(name).id),
    weight: entry.get('weight')?.number(),
  });
}
