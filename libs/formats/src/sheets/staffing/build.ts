import { InputError, type Shift, type StaffingProblem } from '@primalq/problems';
import { splitRange } from '../dates';
import { type Grid, gridOf, transposed } from '../grid';
import { Names } from '../names';
import { compact, filledDown, type Part, type Reading, readEach, type SheetKind } from '../reading';
import type { Column, Entry } from '../table';
import type { Value } from '../value';
import { looksNumeric, meansNothing } from '../words';
import {
  BOTH_LISTS,
  DEMAND_LIST,
  GRID_WORDS,
  MARK,
  PERIODS_ACROSS,
  SHIFT_LIST,
  STAFFING_SETTINGS,
} from './layouts';
import { type PeriodLabel, type Periods, periodsOf, type Run } from './periods';

export const staffingSheets: SheetKind = {
  layouts: [DEMAND_LIST, SHIFT_LIST, BOTH_LISTS, PERIODS_ACROSS],
  settings: STAFFING_SETTINGS,
  build: (reading) => new StaffingBuilder(reading).build(),
};

type Terms = (field: 'cost' | 'min' | 'max') => Value | undefined;

class StaffingBuilder {
  private readonly labels: PeriodLabel[] = [];
  private readonly demand: number[] = [];
  private readonly shifts = new Names<Shift>('shift');
  /** Shifts down the side and periods across the top. */
  private readonly grids: Grid[] = [];
  private isHours = false;
  private cyclic: boolean | undefined;

  constructor(private readonly reading: Reading) {
    this.cyclic = reading.get('cyclic')?.isYes();
  }

  build(): StaffingProblem {
    const { reading } = this;
    for (const part of [...reading.parts(DEMAND_LIST), ...reading.parts(BOTH_LISTS)])
      this.readDemandList(part);
    for (const part of reading.parts(PERIODS_ACROSS)) this.readPeriodsAcross(part);
    if (this.demand.length === 0)
      throw InputError.at('', 'there is no demand: give a table with the columns Period, Demand');

    const periods = periodsOf(this.labels, this.isHours);
    const listed = [
      ...reading.entries(SHIFT_LIST),
      ...reading.entries(BOTH_LISTS).filter((entry) => entry.get('shift') ?? entry.get('start')),
    ];
    readEach(listed, (entry) => this.readShift(entry, periods));
    for (const grid of this.grids) this.readMarks(grid, periods);
    this.addShiftsOfLength(periods);
    if (this.shifts.isEmpty) {
      throw InputError.at(
        '',
        'there are no shifts: give a table with the columns Shift, Start, End, Cost, or a setting "Shift length"',
      );
    }
    return compact<StaffingProblem>({
      kind: 'staffing',
      demand: this.demand,
      cyclic: this.cyclic,
      shifts: this.shifts.items,
      shortageCost: reading.get('shortageCost')?.number(),
    });
  }

  private readDemandList({ table, entries }: Part): void {
    const field = table.has('period') ? 'period' : 'day';
    const isTerm = (entry: Entry): boolean => GRID_WORDS.find(entry.get(field)?.text ?? '') !== undefined;
    const rows = entries.filter(
      (entry) =>
        !isTerm(entry) && (table.layout === DEMAND_LIST || (entry.get(field) ?? entry.get('demand'))),
    );
    const days = field === 'period' ? filledDown(rows, 'day') : [];
    this.isHours ||= /hour|time/i.test(table.columnsFor(field)[0].heading);
    const names = new Map(entries.map((entry) => [entry, entry.get(field)]));
    readEach(rows.entries(), ([at, entry]) => {
      this.labels.push({ name: names.get(entry) ?? entry.need(field), day: days[at] });
      this.demand.push(entry.need('demand').count());
    });

    const isShift = (column: Column): boolean =>
      rows.some((entry) => entry.at(column)) &&
      rows.every((entry) => MARK.test(entry.at(column)?.text ?? ''));
    const shifts = table.claim((_, column) => isShift(column));
    if (shifts.length === 0) return;
    this.grids.push(
      transposed({
        table,
        down: entries.map((entry) => names.get(entry) ?? entry.need(field)),
        across: shifts.map((column) => table.heading(column)),
        at: (row, column) => entries[row].at(shifts[column]),
      }),
    );
  }

  private readPeriodsAcross({ table, entries }: Part): void {
    const corner =
      table.columnsFor('corner')[0] ??
      table.columns.find((column) => entries[0]?.at(column)) ??
      table.columns[0];
    const grid = gridOf(table, entries, corner, (text) => MARK.test(text) || looksNumeric(text));
    this.isHours ||= /hour|time/i.test(corner.heading);
    this.grids.push(grid);
    const row = grid.down.findIndex(({ text }) => GRID_WORDS.meaningOf(text) === 'demand');
    if (row === -1) return;
    readEach(grid.across.entries(), ([column, name]) => {
      const cell = grid.at(row, column);
      if (GRID_WORDS.find(name.text) !== undefined) return;
      this.labels.push({ name });
      this.demand.push((cell ?? grid.down[row].fail(`the demand of ${name.text} is missing`)).count());
    });
  }

  private readMarks(grid: Grid, periods: Periods): void {
    const meanings = grid.across.map(({ text }) => GRID_WORDS.meaningOf(text));
    const own = new Map(this.labels.map(({ name }, position) => [name, position]));
    readEach(grid.down.entries(), ([row, name]) => {
      if (GRID_WORDS.meaningOf(name.text) === 'demand') return;
      const covered = grid.across.flatMap((period, column) => {
        const mark = grid.at(row, column);
        if (meanings[column] !== undefined || mark === undefined) return [];
        const isWorked = /^[01][.,]0+$/.test(mark.text) ? mark.count() === 1 : mark.isYes();
        return isWorked ? [own.get(period) ?? periods.positionOf(period, 0)] : [];
      });
      this.add(name, name, { periods: covered }, (field) =>
        meanings.includes(field) ? grid.at(row, meanings.indexOf(field)) : undefined,
      );
    });
  }

  private readShift(entry: Entry, periods: Periods): void {
    const listed = entry.list('periods', (text) => periods.has(text));
    const [start, end, last, length] = ['start', 'end', 'last', 'length'].map((field) => entry.get(field));
    const name = entry.table.has('shift')
      ? entry.need('shift')
      : entry
          .placeOf('start')
          .part([start, end ?? last ?? length, ...listed].flatMap((value) => value?.text ?? []).join(' '));
    for (const [day, dayName] of (periods.days.length > 0 ? periods.days : ['']).entries()) {
      let span: Omit<Shift, 'id'>;
      if (start !== undefined) {
        if (listed.length > 0) listed[0].fail('give a start, or periods, not both');
        span = this.spanOf(periods.runOf({ start, end, last, length }, day), periods, start);
      } else {
        if (listed.length === 0) entry.need(entry.table.has('start') ? 'start' : 'periods');
        span = { periods: listed.flatMap((item) => this.periodsIn(item, periods, day)) };
      }
      this.add(name.part(`${dayName} ${name.text}`), entry, span, (field) => entry.get(field));
    }
  }

  private periodsIn(item: Value, periods: Periods, day: number): number[] {
    const range = periods.has(item.text) ? null : splitRange(item.text, (end) => periods.has(end));
    if (range === null) return [periods.positionOf(item, day)];
    const { start, length } = periods.between(item.part(range[0]), item.part(range[1]), day);
    return Array.from({ length }, (_, step) => (start + step) % this.demand.length);
  }

  private spanOf({ start, length }: Run, periods: Periods, source: Value): Omit<Shift, 'id'> {
    if (length === 0) {
      source.warn('the shift covers no period');
      return { periods: [] };
    }
    if (start + length <= this.demand.length) return { start, length };
    this.cyclic ??= periods.isCycle || undefined;
    if (!this.cyclic)
      source.fail(
        'the shift runs past the last period; to wrap it round, add a row "Cyclic", "yes" above the table',
      );
    return { start, length };
  }

  /** With the setting `Shift length`, a shift may start in any period from which it fits. */
  private addShiftsOfLength(periods: Periods): void {
    const length = this.reading.get('shiftLength');
    if (length === undefined) return;
    for (const { name, day } of this.labels) {
      const run = periods.runOf({ start: name, length }, Math.max(0, periods.days.indexOf(day?.text ?? '')));
      if (run.start + run.length > this.demand.length && !(this.cyclic ?? periods.isCycle)) continue;
      this.add(
        name.part(`${day?.text ?? ''} ${name.text}`),
        length,
        this.spanOf(run, periods, length),
        () => undefined,
      );
    }
  }

  private add(name: Value, source: Entry | Value, span: Omit<Shift, 'id'>, terms: Terms): void {
    const max = terms('max');
    const isUnlimited =
      max === undefined || meansNothing(max.text) || /^(unlimited|no limit|any|∞)$/i.test(max.text);
    const cost = terms('cost');
    const shift = {
      id: name.text,
      ...span,
      ...compact({
        cost: cost?.number(),
        min: terms('min')?.count(),
        max: isUnlimited ? undefined : max.count(),
      }),
    };
    if (cost === undefined && name.table.has('cost')) name.warn('the shift has no cost, so it costs 1');
    this.shifts.declare(name, this.reading.from(source, shift));
  }
}
