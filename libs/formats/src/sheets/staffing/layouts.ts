import { fieldsOf, type Layout, otherColumns } from '../layout';
import { settingsOf } from '../settings';
import { Vocabulary } from '../words';

const PERIOD = 'Period, periods, hour, time, slot, time slot, interval, time period';
const DAY = 'Day, days, weekday, date';
const DEMAND =
  'Demand, required, needed, need, requirement, staff required, staff needed, required staff, people needed, people required, agents required, agents needed, min staff, minimum staff, headcount, staff, people, agents';
const SHIFT = 'Shift, shifts, shift name, pattern, name';
const TERMS = {
  cost: 'Cost, cost per person, cost per shift, shift cost, price, pay, wage',
  min: 'Min, minimum, min people, at least',
  max: 'Max, maximum, max people, max staff, at most, available, limit',
};
const SHIFT_FIELDS = {
  shift: SHIFT,
  start: 'Start, starts, start time, start period, start hour, start day, from, begin, first, first period',
  end: 'End, ends, end time, end period, end hour, end day, to, until, finish',
  last: 'Last, last period, last day',
  length: 'Length, duration, shift length, hours, minutes',
  periods: 'Periods, covers, periods covered, days',
  ...TERMS,
};

/** What a row or a column of a grid may be, if it is not a shift or a period. */
export const GRID_WORDS = new Vocabulary({ demand: DEMAND, ...TERMS });

export const SHIFT_LIST: Layout = {
  name: 'list of shifts',
  fields: fieldsOf(SHIFT_FIELDS),
  required: [
    ['shift', 'cost', 'length'],
    ['start', 'periods'],
  ],
  lists: ['periods'],
};

/** Any other column that holds marks is a shift. */
export const DEMAND_LIST: Layout = {
  name: 'list of demand',
  fields: fieldsOf({ period: `${PERIOD}, start, from`, day: DAY, demand: DEMAND }),
  required: [['demand'], ['period', 'day']],
};

/** The two lists next to each other, under one header. */
export const BOTH_LISTS: Layout = {
  name: 'list of demand and shifts',
  fields: fieldsOf({
    ...SHIFT_FIELDS,
    period: PERIOD.replace(' periods,', ''),
    day: 'Day, weekday, date',
    demand: DEMAND,
  }),
  required: [['demand'], ['period', 'day'], ['shift'], ['start', 'periods']],
  lists: ['periods'],
};

/** Periods across the top. The rows are shifts with marks, and the demand. */
export const PERIODS_ACROSS: Layout = {
  name: 'table of shifts by periods',
  fields: fieldsOf({ corner: `${SHIFT}, ${PERIOD}, ${DAY}`, ...TERMS }),
  required: [],
  fits: (columns, rowsBelow) => {
    const corner =
      columns.find(({ field }) => field === 'corner') ??
      columns.find(({ index }) => rowsBelow[0]?.cells[index]);
    if (corner === undefined || otherColumns(columns).length < 2) return false;
    const hasDemand = rowsBelow.some(
      ({ cells }) => GRID_WORDS.meaningOf(String(cells[corner.index] ?? '')) === 'demand',
    );
    const marks = otherColumns(columns).map(({ index }) => String(rowsBelow[0]?.cells[index] ?? ''));
    const isMarked =
      marks.filter((mark) => MARK.test(mark)).length * 2 > marks.length && marks.some((mark) => mark !== '');
    // Names by days, with nothing else, are a roster's people.
    const isOfShifts = !/^name$/i.test(corner.heading) || columns.some(({ field }) => field === 'cost');
    return corner.field === 'corner'
      ? hasDemand || (isMarked && isOfShifts)
      : corner.heading === '' && hasDemand;
  },
};

export const MARK = /^([01]([.,]0+)?|[-–—xy✓✔]|yes|no?|true|false)?$/i;

export const STAFFING_SETTINGS = settingsOf({
  cyclic: 'Cyclic, wrap, wraps, repeats',
  shortageCost: 'Shortage cost, understaffing cost, under cost',
  shiftLength: 'Shift length',
});
