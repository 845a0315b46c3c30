import { MINUTES_PER_DAY, type RosterCover, type RosterDay, type RosterShift } from '@primalq/problems';
import { clockText, parseTimeOfDay, splitRange } from '../dates';
import { Names } from '../names';
import { compact, filledDown, type Part, type Reading, readEach } from '../reading';
import type { Entry } from '../table';
import type { Value } from '../value';
import { looksNumeric, TOTALS } from '../words';
import { type Days, isDay } from './days';
import { COVER_BY_DAY, SHIFT_LIST } from './layouts';

const USUAL_SHIFT_MINUTES = 480;
const TIME_FIELDS = ['start', 'times', 'minutes'];

/** The shift types, and the cover that each needs. */
export class Shifts {
  readonly names = new Names<RosterShift>('shift');
  private readonly cover: RosterCover[] = [];
  private readonly isListed: boolean;

  constructor(
    private readonly reading: Reading,
    private readonly days: Days,
  ) {
    const entries = reading.entries(SHIFT_LIST);
    const timed = entries.filter((entry) => TIME_FIELDS.some((field) => entry.get(field)));
    readEach(timed, (entry) => this.declare(entry));
    this.isListed = timed.length > 0;
  }

  /** `skillOf` gives a skill's spelling among the employees. */
  readCover(skillOf: (name: Value) => string): RosterCover[] {
    const { reading } = this;
    for (const part of reading.parts(SHIFT_LIST)) this.readByShift(part, skillOf);
    for (const part of reading.parts(COVER_BY_DAY)) this.readByDay(part, skillOf);
    readEach(reading.entries(SHIFT_LIST), (entry) => {
      const others = entry.list('notFollowedBy', this.names.has).map((other) => this.names.need(other).id);
      if (others.length > 0) this.names.need(entry.need('shift')).notFollowedBy = others;
    });
    return this.cover;
  }

  private declare(entry: Entry): void {
    const name = entry.need('shift');
    const times = entry.get('times');
    const range =
      times &&
      (splitRange(times.text, (end) => parseTimeOfDay(end) !== null) ??
        times.expected('times such as 07:00-15:00'));
    const [start, end] = range?.map((text) => times?.part(text)) ?? [entry.get('start'), entry.get('end')];
    const length = entry.get('minutes');
    const shift = compact({
      id: name.text,
      start: start && clockText(start.timeOfDay() % MINUTES_PER_DAY),
      end: end && clockText(end.timeOfDay()),
      // No shift lasts more than 48 hours, or as little as 48 minutes.
      minutes: length?.minutes(Number(length.text) > 48 ? 'minute' : 'hour'),
    });
    const earlier = this.names.mention(name, () => this.reading.from(entry, shift));
    if (JSON.stringify({ ...earlier, id: '' }) !== JSON.stringify({ ...shift, id: '' }))
      name.fail('an earlier row gives this shift other times');
  }

  private shift(name: Value): RosterShift {
    if (this.isListed)
      return this.names.find(name.text) ?? this.names.need(name.part(name.text.replace(/ shift$/i, '')));
    return this.names.mention(name, (id) => {
      name.table.file.warnings.add(
        '',
        'the shifts have no times, so each counts as 8 hours; give them in a table with the columns Shift, Start, End',
      );
      return { id, minutes: USUAL_SHIFT_MINUTES };
    });
  }

  private readByShift({ table, entries }: Part, skillOf: (name: Value) => string): void {
    const columns = table.claim(isDay);
    const daysByColumn = this.days.ofHeadings(columns.map((column) => table.heading(column)));
    const [names, dayCells] = [filledDown(entries, 'shift'), filledDown(entries, 'day')];
    // Rows under one day leave the day blank. Rows that start with the shift mean every day by it.
    const isGroupedByDay =
      table.has('day') &&
      entries[0]?.get('day') !== undefined &&
      table.columnsFor('day')[0].index < table.columnsFor('shift')[0].index;
    readEach(entries.entries(), ([at, entry]) => {
      const shift = this.shift(names[at] ?? entry.need('shift'));
      const day = isGroupedByDay ? dayCells[at] : entry.get('day');
      const required =
        table.has('day') && table.has('required') ? entry.need('required') : entry.get('required');
      if (required !== undefined)
        this.add(
          entry,
          shift,
          day?.items(isDay).flatMap((item) => this.days.read(item)) ?? [undefined],
          required,
          skillOf,
        );
      columns.forEach((column, position) => {
        const cell = entry.at(column);
        if (cell !== undefined || required === undefined)
          this.add(entry, shift, daysByColumn[position], cell, skillOf);
      });
    });
  }

  private readByDay({ table, entries }: Part, skillOf: (name: Value) => string): void {
    const columns = table.claim(
      (heading, column) =>
        !TOTALS.find(heading) && entries.some((entry) => looksNumeric(entry.at(column)?.text ?? '')),
    );
    const shifts = columns.map((column) => this.shift(table.heading(column)));
    const dayCells = entries.map((entry) => entry.need('day'));
    const days = table.has('skill')
      ? dayCells.map((day) => this.days.read(day))
      : this.days.ofHeadings(dayCells);
    readEach(entries.entries(), ([at, entry]) => {
      for (const [position, column] of columns.entries())
        this.add(entry, shifts[position], days[at], entry.at(column), skillOf);
    });
  }

  /** A blank in a grid needs nobody. */
  private add(
    entry: Entry,
    { id }: RosterShift,
    days: readonly (RosterDay | undefined)[],
    required: Value | undefined,
    skillOf: (name: Value) => string,
  ): void {
    const skill = entry.get('skill');
    const figures = {
      shift: id,
      skill: skill && skillOf(skill),
      required: required?.count() ?? 0,
      underCost: (entry.get('underCost') ?? this.reading.get('underCost'))?.number(),
      overCost: (entry.get('overCost') ?? this.reading.get('overCost'))?.number(),
    };
    for (const day of days)
      this.cover.push(this.reading.from(required ?? entry, compact({ day, ...figures })));
  }
}
