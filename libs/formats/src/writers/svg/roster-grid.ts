import {
  itemisePenalties,
  type RosterProblem,
  type RosterSolution,
  rosterDate,
  rosterDaysOf,
  rosterWeekends,
} from '@primalq/problems';
import { COLOURS, fillOf } from '../palette';
import { hoursOf, shiftPositions, shortWeekday } from '../tables/roster';
import { CLOSED, type Heading, MARGIN, Picture, TOP, textWidth, widthOfLabels } from './picture';
import { dayAndMonth } from './time-axis';

const ROW_HEIGHT = 26;
const HEADER_HEIGHT = 36;
const HOURS_WIDTH = 56;
const WANTED_WIDTH = 1400;
const LOOKS = {
  refused: { fill: 'none', stroke: COLOURS.alert, 'stroke-width': 1.5 },
  changed: { fill: 'none', stroke: COLOURS.ink, 'stroke-width': 1.5, 'stroke-dasharray': '3 2' },
};

/** People by days, with their hours, and under each day the people that it lacks. */
export function drawRoster(problem: RosterProblem, solution: RosterSolution, heading: Heading): string {
  const { employees, shifts, days } = problem;
  const worked = shiftPositions(problem, solution);
  const penalties = solution.penalties ?? itemisePenalties(problem, solution.roster).penalties;
  const left = MARGIN + widthOfLabels(['short', ...employees.map(({ id }) => id)]);
  const cell = Math.max(
    24,
    Math.min(
      WANTED_WIDTH / days,
      Math.max(
        880 / days,
        widthOfLabels(
          shifts.map(({ id }) => id),
          90,
        ),
      ),
    ),
  );
  const picture = new Picture(left + days * cell + HOURS_WIDTH + MARGIN, heading);
  const top = TOP + HEADER_HEIGHT;
  const bottom = top + employees.length * ROW_HEIGHT;
  const right = left + days * cell;
  const x = (day: number): number => left + day * cell;
  const mark = (row: number, day: number, look: Record<string, string | number>, tip?: string): void =>
    picture.box(x(day) + 1.5, top + row * ROW_HEIGHT + 2, cell - 3, ROW_HEIGHT - 4, { rx: 3, ...look }, tip);

  for (const day of rosterWeekends(problem).flat())
    picture.box(x(day), TOP, cell, bottom - TOP, { fill: '#eef1f5' });
  for (let day = 0; day < days; day++) {
    const date = rosterDate(problem, day);
    const label =
      date === null ? String(day) : cell >= 44 ? dayAndMonth(date) : String(Number(date.slice(8)));
    picture.text(x(day + 0.5), TOP + 10, shortWeekday(problem, day).slice(0, cell < 30 ? 2 : 3), {
      anchor: 'middle',
      size: 11,
      fill: COLOURS.muted,
    });
    picture.text(x(day + 0.5), TOP + 25, label, { anchor: 'middle', size: 11, bold: true });
    if (date !== null && cell < 44 && (day === 0 || (label === '1' && day > 1)))
      picture.text(x(day), TOP - 6, dayAndMonth(date).slice(-3), { size: 11, bold: true });
  }
  picture.text(right + HOURS_WIDTH, TOP + 25, 'hours', { anchor: 'end', size: 11, fill: COLOURS.muted });

  const labels = shifts.map(({ id }) =>
    textWidth(id, 11) <= cell - 6 ? id : [...id].slice(0, cell < 32 ? 1 : 2).join(''),
  );
  employees.forEach(({ id, unavailable = [] }, row) => {
    const middle = top + (row + 0.5) * ROW_HEIGHT;
    picture.line(MARGIN, top + row * ROW_HEIGHT, right + HOURS_WIDTH, top + row * ROW_HEIGHT);
    picture.text(left - 8, middle, id, { anchor: 'end', room: left - MARGIN - 12 });
    picture.text(right + HOURS_WIDTH, middle, String(hoursOf(problem, worked[row])), { anchor: 'end' });
    for (const day of new Set(
      unavailable.flatMap((absence) => (typeof absence === 'object' ? [] : rosterDaysOf(problem, absence))),
    ))
      mark(row, day, CLOSED);
    worked[row].forEach((shift, day) => {
      if (shift === -1) return;
      mark(row, day, { fill: fillOf(shift) });
      picture.text(x(day + 0.5), middle, labels[shift], { anchor: 'middle', size: 11 });
    });
  });
  picture.line(MARGIN, bottom, right + HOURS_WIDTH, bottom);

  const rows = new Map(employees.map(({ id }, row) => [id, row]));
  const shortages = new Map<number, number>();
  const flagged = new Set<keyof typeof LOOKS>();
  for (const { rule, employee, day, amount, description } of penalties) {
    if (day === undefined) continue;
    if (rule === 'underCover') shortages.set(day, (shortages.get(day) ?? 0) + amount);
    if (employee === undefined) continue;
    const flag = rule === 'change' ? 'changed' : 'refused';
    flagged.add(flag);
    mark(rows.get(employee) as number, day, LOOKS[flag], description);
  }
  if (shortages.size > 0)
    picture.text(left - 8, bottom + 14, 'short', { anchor: 'end', fill: COLOURS.alert });
  for (const [day, people] of shortages)
    picture.text(x(day + 0.5), bottom + 14, String(people), {
      anchor: 'middle',
      bold: true,
      fill: COLOURS.alert,
    });

  return picture.finish(
    picture.legend(bottom + (shortages.size > 0 ? 36 : 14), [
      ...shifts.map(
        ({ id, start, end }, at) =>
          [start && end ? `${id} ${start}–${end}` : id, { fill: fillOf(at) }] as const,
      ),
      ...(employees.some(({ unavailable = [] }) => unavailable.some((absence) => typeof absence !== 'object'))
        ? [['unavailable', CLOSED] as const]
        : []),
      ...[...flagged].map(
        (flag) => [flag === 'refused' ? 'request not granted' : 'changed', LOOKS[flag]] as const,
      ),
    ]),
  );
}
