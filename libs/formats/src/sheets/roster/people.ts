import {
  quote,
  type RosterDay,
  type RosterEmployee,
  type RosterFixed,
  type RosterGrid,
  type RosterRequest,
  type RosterShift,
  rosterDaysOf,
  WEEKDAYS,
} from '@primalq/problems';
import { Names } from '../names';
import { compact, filledDown, type Part, type Reading, readEach } from '../reading';
import type { Entry } from '../table';
import type { Value } from '../value';
import { meansNothing, Vocabulary } from '../words';
import { type Days, isDay } from './days';
import { CONTRACT_LIST, EMPLOYEE_LIST, REQUEST_LIST } from './layouts';
import { readRulesOfRow } from './rules';

const ABSENCES =
  'unavailable, not available, leave, annual leave, holiday, holidays, vacation, sick, absent, absence, absences, time off, days off';
const WANTS = new Vocabulary({
  on: 'on, work, yes, prefer, want, shift on',
  off: 'off, day off, no, avoid, prefer off, shift off',
  fixed: 'fixed, must, must work, assigned, fixed shifts',
  unavailable: ABSENCES,
});
const AVAILABILITY = new Vocabulary({
  free: 'yes, y, available, any, ok, 1, true',
  away: `off, no, n, 0, false, al, n/a, ${ABSENCES}`,
});
const PUBLISHED = /\b(published|current|previous)\b/i;

/** The employees, their contracts, and all that they can, must and would like to work. */
export class People {
  readonly employees = new Names<RosterEmployee>('employee');
  readonly contracts = new Names<{ id: string }>('contract');
  readonly requests: RosterRequest[] = [];
  readonly fixed: RosterFixed[] = [];
  published: RosterGrid | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly days: Days,
    private readonly shifts: Names<RosterShift>,
    private readonly skills: Names<string>,
  ) {
    const context = { shifts, days: days.calendar.days };
    readEach(reading.entries(CONTRACT_LIST), (entry) => {
      const name = entry.need('contract');
      this.contracts.declare(name, reading.from(entry, { id: name.text, ...readRulesOfRow(entry, context) }));
    });
    // A grid of days refers to the employees of a list, if there is one.
    const parts = reading
      .parts(EMPLOYEE_LIST)
      .sort((a, b) => a.table.claim(isDay).length - b.table.claim(isDay).length);
    for (const part of parts) {
      const isFirst = part === parts[0] || part.table.claim(isDay).length === 0;
      readEach(part.entries, (entry) =>
        Object.assign(
          this.readEmployee(entry, isFirst && part === parts[0], isFirst),
          readRulesOfRow(entry, context),
        ),
      );
      this.readGrid(part);
    }
    const entries = reading.entries(REQUEST_LIST);
    const names = filledDown(entries, 'employee');
    readEach(entries.entries(), ([at, entry]) =>
      this.readRequest(entry, this.employees.need(names[at] ?? entry.need('employee'))),
    );
  }

  private readEmployee(entry: Entry, mustBeNew: boolean, mayBeNew: boolean): RosterEmployee {
    const { employees, contracts } = this;
    const name = entry.need('employee');
    const make = (): RosterEmployee => this.reading.from(entry, { id: name.text });
    const employee = mustBeNew
      ? employees.declare(name, make())
      : mayBeNew
        ? employees.mention(name, make)
        : employees.need(name);
    const contract = entry.get('contract');
    if (contract !== undefined && contracts.isEmpty) {
      entry.table.heading(contract.column).warn('there is no table of contracts, so the column is left out');
    }
    const skills = entry.list('skills').filter(({ text }) => !meansNothing(text));
    Object.assign(
      employee,
      compact({
        contract: contract && !contracts.isEmpty ? contracts.need(contract).id : undefined,
        skills: skills.map((skill) => this.skills.mention(skill, (id) => id)),
      }),
    );
    const isKnown = (text: string): boolean => isDay(text) || this.dayAndShift(text) !== undefined;
    for (const item of entry.list('unavailable', isKnown)) {
      if (meansNothing(item.text)) continue;
      const { day = item.text, shift } = (!isDay(item.text) && this.dayAndShift(item.text)) || {};
      this.forbid(employee, this.days.read(item.part(day)), shift);
    }
    return employee;
  }

  /** `Tue late`, or `night` alone for every day. */
  private dayAndShift(text: string): { day: string; shift: RosterShift } | undefined {
    const words = text.split(' ', 12);
    for (let cut = 0; cut < words.length; cut++) {
      const [day, shift] = [
        words.slice(0, cut).join(' ') || 'all',
        this.shifts.find(words.slice(cut).join(' ')),
      ];
      if (shift !== undefined && isDay(day)) return { day, shift };
    }
    return undefined;
  }

  private forbid(
    employee: RosterEmployee,
    days: readonly (RosterDay | undefined)[],
    shift?: RosterShift,
  ): void {
    for (const day of everyDay(days)) {
      employee.unavailable ??= [];
      employee.unavailable.push(shift === undefined ? day : { day, shift: shift.id });
    }
  }

  private readGrid({ table, entries }: Part): void {
    const columns = table.claim(isDay);
    if (columns.length === 0) return;
    const daysByColumn = this.days.ofHeadings(columns.map((column) => table.heading(column)));
    const isPublished =
      PUBLISHED.test(table.title) ||
      (/^roster$/i.test(table.title) && this.reading.get('changeCost') !== undefined);
    const isAvailability = /(?<!un)availab/i.test(table.title);
    const rows: [string, (string | null)[]][] = Object.entries(this.published ?? {});
    readEach(entries, (entry) => {
      const employee = this.employees.need(entry.need('employee'));
      const row = new Array<string | null>(this.days.calendar.days).fill(null);
      columns.forEach((column, at) => {
        const cell = entry.at(column);
        if (cell === undefined) return;
        if (!isPublished) {
          this.readGridCell(cell, employee, daysByColumn[at], isAvailability);
          return;
        }
        const isOff = !this.shifts.has(cell.text) && AVAILABILITY.meaningOf(cell.text) === 'away';
        for (const day of daysByColumn[at].flatMap((named) => rosterDaysOf(this.days.calendar, named))) {
          row[day] = isOff ? null : this.shifts.need(cell).id;
        }
      });
      if (isPublished) rows.push([employee.id, row]);
    });
    if (isPublished) this.published = Object.fromEntries(rows);
  }

  /** `off` forbids the day and a shift fixes it; with a question mark they are wishes. Several shifts allow only those. */
  private readGridCell(
    cell: Value,
    employee: RosterEmployee,
    days: readonly (RosterDay | undefined)[],
    isAvailability: boolean,
  ): void {
    const isWish = cell.text.endsWith('?') && !this.shifts.has(cell.text);
    const value = isWish ? cell.part(cell.text.slice(0, -1)) : cell;
    if (!this.shifts.has(value.text) && /^x$/i.test(value.text)) {
      cell.fail(
        '"x" could mean available or away; write "off" for a day that cannot be worked, and nothing otherwise',
      );
    }
    const state = this.shifts.has(value.text) ? undefined : AVAILABILITY.meaningOf(value.text);
    const shifts =
      state === undefined ? value.items(this.shifts.has).map((item) => this.shifts.need(item)) : [];
    if (isWish) {
      if (shifts.length > 1) cell.expected('one shift, or "off", before the question mark');
      for (const day of everyDay(days)) {
        this.requests.push(
          compact({
            employee: employee.id,
            day,
            shift: shifts[0]?.id,
            want: state === 'away' ? 'off' : 'on',
          }),
        );
      }
    } else if (state === 'away') {
      this.forbid(employee, days);
    } else if (shifts.length === 1 && !isAvailability) {
      for (const day of everyDay(days))
        this.fixed.push(this.reading.from(cell, { employee: employee.id, day, shift: shifts[0].id }));
    } else if (state === undefined) {
      for (const other of this.shifts.items) if (!shifts.includes(other)) this.forbid(employee, days, other);
    }
  }

  private readRequest(entry: Entry, employee: RosterEmployee): void {
    const until = entry.get('until');
    const first = entry.need('day');
    const days = everyDay(
      until === undefined
        ? entry.list('day', isDay).flatMap((item) => this.days.read(item))
        : this.days.between(first, until),
    );
    const named = entry.get('shift');
    const isDayOff =
      named !== undefined && !this.shifts.has(named.text) && WANTS.meaningOf(named.text) === 'off';
    const shift =
      named === undefined || isDayOff || (!this.shifts.has(named.text) && /^(any|all)$/i.test(named.text))
        ? undefined
        : this.shifts.need(named);
    const { title } = entry.table;
    const byTitle = /request|wish|prefer/i.test(title)
      ? shift === undefined
        ? 'off'
        : 'on'
      : WANTS.meaningOf(title);
    const want =
      entry.get('want')?.oneOf(WANTS) ??
      byTitle ??
      (isDayOff
        ? 'off'
        : entry
            .placeOf('want')
            .fail(
              `the row does not say what it asks; add a column "Request" with ${WANTS.names().map(quote).join(', ')}`,
            ));
    if (want === 'unavailable') {
      this.forbid(employee, days, shift);
      return;
    }
    if (want === 'fixed' && named === undefined) entry.need('shift');
    const weight = entry.get('weight')?.number();
    for (const day of days) {
      if (want === 'fixed')
        this.fixed.push(this.reading.from(entry, { employee: employee.id, day, shift: shift?.id ?? null }));
      else
        this.requests.push(
          this.reading.from(
            entry,
            compact({ employee: employee.id, day, shift: shift?.id, want: isDayOff ? 'off' : want, weight }),
          ),
        );
    }
  }
}

function everyDay(days: readonly (RosterDay | undefined)[]): RosterDay[] {
  return days.flatMap((day): RosterDay[] => (day === undefined ? [...WEEKDAYS] : [day]));
}
