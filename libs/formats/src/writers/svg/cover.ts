import { lookUp, periodsOf, type StaffingProblem, type StaffingSolution } from '@primalq/problems';
import { COLOURS, fillOf } from '../palette';
import { coverageOf } from '../tables/staffing';
import { type Heading, MARGIN, Picture, roundStep, TOP, widthOfLabels } from './picture';

const PLOT = { width: 960, height: 260 };
const ROW_HEIGHT = 22;
const MOST_SHIFTS = 100;
const LOOKS = { met: { fill: fillOf(0) }, surplus: { fill: '#dcebfa' }, short: { fill: '#f08c8c' } };

/** Cover against demand in each period, over the shifts that give it. */
export function drawCover(problem: StaffingProblem, solution: StaffingSolution, heading: Heading): string {
  const { demand } = problem;
  const coverage = coverageOf(problem, solution);
  const worked = problem.shifts.filter(({ id }) => (lookUp(solution.counts, id) ?? 0) !== 0);
  const left = MARGIN + widthOfLabels(['period', ...worked.slice(0, MOST_SHIFTS).map(({ id }) => id)]);
  const picture = new Picture(left + PLOT.width + MARGIN, heading);
  const isShort = demand.some((needed, period) => coverage[period] < needed);
  const top =
    12 +
    picture.legend(TOP - 8, [
      ['demand', { fill: 'none', stroke: COLOURS.ink, 'stroke-width': 1.5 }],
      ['covered', LOOKS.met],
      ['surplus', LOOKS.surplus],
      ...(isShort ? [['short', LOOKS.short] as const] : []),
    ]);

  const peak = [...demand, ...coverage].reduce((most, people) => Math.max(most, people), 1);
  const step = roundStep(peak / 7);
  const ceiling = Math.ceil(peak / step) * step;
  const base = top + PLOT.height;
  const slot = PLOT.width / Math.max(1, demand.length);
  const gap = slot > 6 ? 1 : 0;
  const x = (period: number): number => left + period * slot;
  const y = (people: number): number => base - (people / ceiling) * PLOT.height;
  for (let people = 0; people <= ceiling; people += step) {
    picture.line(left, y(people), left + PLOT.width, y(people));
    if (people > 0)
      picture.text(left - 8, y(people), String(people), { anchor: 'end', size: 11, fill: COLOURS.muted });
  }

  const labelEvery = roundStep(36 / slot);
  demand.forEach((needed, period) => {
    const present = coverage[period];
    const [lower, upper] = [Math.min(needed, present), Math.max(needed, present)];
    const tip = `period ${period}: ${present} for a demand of ${needed}`;
    picture.box(x(period) + gap, y(lower), slot - 2 * gap, base - y(lower), LOOKS.met, tip);
    if (upper > lower)
      picture.box(
        x(period) + gap,
        y(upper),
        slot - 2 * gap,
        y(lower) - y(upper),
        present > needed ? LOOKS.surplus : LOOKS.short,
        tip,
      );
    if (period % labelEvery === 0)
      picture.text(x(period + 0.5), base + 12, String(period), {
        anchor: 'middle',
        size: 11,
        fill: COLOURS.muted,
      });
  });
  const steps = demand.map((needed, period) => `V${y(needed).toFixed(1)}H${x(period + 1).toFixed(1)}`);
  picture.add('path', {
    d: `M${left.toFixed(1)} ${y(demand[0] ?? 0).toFixed(1)}${steps.join('')}`,
    fill: 'none',
    stroke: COLOURS.ink,
    'stroke-width': 1.5,
  });
  picture.text(left - 8, base + 12, 'period', { anchor: 'end', size: 11, fill: COLOURS.muted });

  let rowTop = base + 32;
  for (const [at, shift] of worked.slice(0, MOST_SHIFTS).entries()) {
    const middle = rowTop + ROW_HEIGHT / 2;
    if (at % 2 === 0)
      picture.box(MARGIN, rowTop, left + PLOT.width - MARGIN, ROW_HEIGHT, { fill: COLOURS.band });
    picture.text(left - 8, middle, shift.id, { anchor: 'end', room: left - MARGIN - 12 });
    for (const [from, to] of runsOf(periodsOf(shift, demand.length))) {
      picture.box(x(from) + gap, rowTop + 3, (to - from) * slot - 2 * gap, ROW_HEIGHT - 6, {
        rx: 2,
        fill: fillOf(0),
      });
      picture.text(x((from + to) / 2), middle, `× ${lookUp(solution.counts, shift.id)}`, {
        anchor: 'middle',
        size: 11,
        room: (to - from) * slot,
      });
    }
    rowTop += ROW_HEIGHT;
  }
  if (worked.length > MOST_SHIFTS)
    picture.text(left, rowTop + 12, `and ${worked.length - MOST_SHIFTS} more shifts`, {
      fill: COLOURS.muted,
    });
  return picture.finish(rowTop);
}

/** The unbroken stretches `[from, to)` of a set of periods. */
function runsOf(periods: readonly number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const period of periods.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === period) last[1]++;
    else runs.push([period, period + 1]);
  }
  return runs;
}
