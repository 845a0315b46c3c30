import { clockOf, type TaskCalendar } from '@primalq/problems';
import { MINUTES_PER_UNIT } from '../../sheets/words';
import { roundStep } from './picture';

export interface Tick {
  readonly time: number;
  readonly label: string;
  /** The date or the year, where it differs from the tick before. */
  readonly context: string;
}

const ROUND_MINUTES = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

/** `22 Mar`, from an ISO date. */
export function dayAndMonth(iso: string): string {
  return `${Number(iso.slice(8, 10))} ${MONTHS[Number(iso.slice(5, 7)) - 1]}`;
}

/** At most `most` ticks from 0 to `horizon`: round numbers, or round times on the calendar's clock. */
export function ticksOf(horizon: number, most: number, calendar: TaskCalendar | undefined): Tick[] {
  const clock = calendar && clockOf(calendar);
  const ticks: Tick[] = [];
  if (calendar === undefined || clock?.(horizon) === undefined) {
    const step = roundStep(horizon / most);
    for (let time = 0; time <= horizon; time += step) ticks.push({ time, label: String(time), context: '' });
    return ticks;
  }

  const unit = MINUTES_PER_UNIT[calendar.unit];
  const least = Math.max(unit, (horizon * unit) / most);
  const step =
    ROUND_MINUTES.find((minutes) => minutes >= least) ??
    roundStep(least / MINUTES_PER_UNIT.week) * MINUTES_PER_UNIT.week;
  const showsTimes = step < MINUTES_PER_UNIT.day;
  const lap = Math.min(step, MINUTES_PER_UNIT.day);
  // Each tick is moved to a round time, which also puts them right after the clocks change.
  const rounded = (time: number): number => {
    const [hours, minutes] = (clock(time) ?? '').slice(11, 16).split(':').map(Number);
    const past = (hours * 60 + minutes) % lap || 0;
    if (unit >= lap || past < unit) return time;
    return time > 0 && past * 2 < lap
      ? time - Math.floor(past / unit)
      : time + Math.ceil((lap - past) / unit);
  };
  let previous = '';
  for (let time = rounded(0); time <= horizon; time = Math.max(time + 1, rounded(time + step / unit))) {
    const iso = clock(time) as string;
    const context = showsTimes ? `${dayAndMonth(iso)} ${iso.slice(0, 4)}` : iso.slice(0, 4);
    ticks.push({
      time,
      label: showsTimes ? iso.slice(11, 16) : dayAndMonth(iso),
      context: context === previous ? '' : context,
    });
    previous = context;
  }
  return ticks;
}
