import type { TaskResource, TasksProblem, TasksSolution } from '@primalq/problems';
import { COLOURS, fillOf } from '../palette';
import { describeUses, type PlacedTask, scheduleOf } from '../tables/tasks';
import { type GanttLayout, jobsOf, type Lane, layOut } from './gantt-lanes';
import { CLOSED, type Heading, MARGIN, Picture, TOP, textWidth, widthOfLabels } from './picture';
import { ticksOf } from './time-axis';

const PLOT_WIDTH = { least: 960, most: 2400 };
/** The chart widens until a task of the median length is this wide. */
const WANTED_BAR_WIDTH = 22;
const AXIS_HEIGHT = 34;
const PROFILE_HEIGHT = 44;
const LATE = { stroke: COLOURS.alert, 'stroke-width': 1.5 };

export function drawGantt(problem: TasksProblem, solution: TasksSolution, heading: Heading): string {
  return new Gantt(problem, scheduleOf(problem, solution), heading).draw();
}

function isLate({ task, end }: PlacedTask): boolean {
  return end > (task.due ?? Infinity);
}

class Gantt {
  private readonly picture: Picture;
  private readonly layout: GanttLayout;
  private readonly jobs: Map<string, number>;
  private readonly horizon: number;
  private readonly left: number;
  private readonly plotWidth: number;
  private readonly rowHeight: number;

  constructor(
    private readonly problem: TasksProblem,
    private readonly schedule: readonly PlacedTask[],
    heading: Heading,
  ) {
    this.layout = layOut(problem, schedule);
    this.jobs = jobsOf(problem);
    const { lanes, pools, isByTask } = this.layout;
    this.horizon = schedule.reduce((latest, { end }) => Math.max(latest, end), 1);
    const median =
      schedule.map(({ start, end }) => end - start).sort((a, b) => a - b)[schedule.length >> 1] ||
      this.horizon;
    const wanted = isByTask ? 0 : (WANTED_BAR_WIDTH * this.horizon) / median;
    this.plotWidth = Math.min(PLOT_WIDTH.most, Math.max(PLOT_WIDTH.least, wanted));
    this.left =
      MARGIN +
      widthOfLabels([
        ...lanes.map(({ label }) => label),
        ...pools.map(({ id }) => id),
        pools.length > 0 ? 'peak 00 of 00' : '',
      ]);
    const rows = lanes.reduce((count, lane) => count + lane.rows.length, 0);
    const roomy = Math.min(isByTask ? 24 : 36, (this.plotWidth * 0.6) / rows);
    this.rowHeight = Math.max(lanes.length > 1 && lanes.length * 2 > rows ? 16 : 4, roomy);
    this.picture = new Picture(this.left + this.plotWidth + 2 * MARGIN, heading);
  }

  draw(): string {
    const { picture, rowHeight, left, plotWidth } = this;
    const { lanes, pools } = this.layout;
    const top = TOP + AXIS_HEIGHT;
    let y = top;
    const laneTops = lanes.map(({ label, rows }, at) => {
      const height = rows.length * rowHeight;
      if (at % 2 === 0) picture.box(MARGIN, y, left + plotWidth - MARGIN, height, { fill: COLOURS.band });
      picture.text(left - 8, y + Math.min(height, 36) / 2, label, {
        anchor: 'end',
        room: left - MARGIN - 12,
      });
      y += height;
      return y - height;
    });
    const bottom = y + pools.length * (PROFILE_HEIGHT + 16);
    this.drawAxis(top, bottom);
    for (const [at, lane] of lanes.entries()) this.drawLane(lane, laneTops[at]);
    for (const [at, pool] of pools.entries()) this.drawProfile(pool, y + 16 + at * (PROFILE_HEIGHT + 16));

    const legend: Parameters<Picture['legend']>[1][number][] = [];
    if (this.schedule.some(isLate)) legend.push(['late', { fill: 'none', ...LATE }]);
    if (
      [...lanes.map(({ closed }) => closed), ...pools.map(({ unavailable = [] }) => unavailable)]
        .flat()
        .some(([from]) => from < this.horizon)
    ) {
      legend.push(['unavailable', CLOSED]);
    }
    return picture.finish(picture.legend(bottom + (legend.length > 0 ? 12 : 0), legend));
  }

  private x(time: number): number {
    return this.left + (Math.min(Math.max(0, time), this.horizon) / this.horizon) * this.plotWidth;
  }

  private drawAxis(top: number, bottom: number): void {
    const room = Math.max(64, textWidth(String(this.horizon)) + 24);
    for (const { time, label, context } of ticksOf(
      this.horizon,
      this.plotWidth / room,
      this.problem.calendar,
    )) {
      const x = this.x(time);
      this.picture.line(x, top - 4, x, bottom);
      this.picture.text(x, top - 13, label, { size: 11, anchor: 'middle', fill: COLOURS.muted });
      this.picture.text(x, top - 28, context, { size: 11, anchor: 'middle', bold: true });
    }
    this.picture.line(this.x(this.horizon), top, this.x(this.horizon), bottom, {
      stroke: COLOURS.muted,
      'stroke-dasharray': '3 3',
    });
  }

  private drawClosed(windows: Lane['closed'], top: number, height: number): void {
    for (const [from, to] of windows) {
      if (from < Math.min(to, this.horizon))
        this.picture.box(this.x(from), top, this.x(to) - this.x(from), height, CLOSED);
    }
  }

  private drawLane({ rows, closed }: Lane, top: number): void {
    this.drawClosed(closed, top, rows.length * this.rowHeight);
    for (const [at, row] of rows.entries())
      for (const placed of row) this.drawTask(placed, top + at * this.rowHeight);
  }

  private drawTask(placed: PlacedTask, top: number): void {
    const { picture, rowHeight, layout } = this;
    const { task, start, end, uses } = placed;
    const [x, width, middle] = [this.x(start), this.x(end) - this.x(start), top + rowHeight / 2];
    const height = rowHeight * 0.78;
    const used = describeUses(uses);
    const tip = `${task.id}: ${start} to ${end}${used && ` (${used})`}`;
    const late = isLate(placed) ? LATE : {};
    if (end === start) {
      const size = Math.min(6, height / 2);
      const d = `M${x.toFixed(1)} ${(middle - size).toFixed(1)}l${[size, size, -size, size, -size, -size].map((step) => step.toFixed(1)).join(' ')}z`;
      picture.shape('path', { d, ...late }, tip);
      return;
    }
    const gap = Math.min(1, width / 4);
    const fill = fillOf(this.jobs.get(task.id) ?? 0);
    picture.box(
      x + gap / 2,
      middle - height / 2,
      width - gap,
      height,
      { rx: width > 8 ? 2 : undefined, fill, ...late },
      tip,
    );
    if (layout.isByTask) this.labelBeside(used, x, width, middle);
    else if (height >= 10) this.labelWithin(task.id, x, width, middle, height);
  }

  private labelBeside(label: string, x: number, width: number, y: number): void {
    const [before, after] = [x - this.left - 12, this.left + this.plotWidth - x - width - 12];
    const style = { size: 11, fill: COLOURS.muted };
    if (after >= Math.min(before, textWidth(label, 11)))
      this.picture.text(x + width + 6, y, label, { ...style, room: after });
    else this.picture.text(x - 6, y, label, { ...style, anchor: 'end', room: before });
  }

  /** The whole id, on one line or two; or else the part before its last separator, which in a shop names the job. */
  private labelWithin(id: string, x: number, width: number, y: number, height: number): void {
    const size = Math.min(11, height - 1);
    const fits = (text: string, at = size): boolean => textWidth(text, at) <= width - 4;
    const [, head = id, tail = ''] = /^(.+)[/ _-](.+)$/.exec(id.slice(0, 200)) ?? [];
    const style = { size, anchor: 'middle' } as const;
    if (fits(id)) {
      this.picture.text(x + width / 2, y, id, style);
    } else if (tail !== '' && height >= 24 && fits(head, 10) && fits(tail, 10)) {
      this.picture.text(x + width / 2, y - 6, head, { ...style, size: 10 });
      this.picture.text(x + width / 2, y + 6, tail, { ...style, size: 10 });
    } else if (width >= 44) {
      this.picture.text(x + width / 2, y, id, { ...style, room: width - 4 });
    } else if (fits(head, 9)) {
      this.picture.text(x + width / 2, y, head, { ...style, size: 9 });
    }
  }

  /** How much of a resource is in use over time, under a line at its capacity. */
  private drawProfile({ id, capacity = 1, unavailable = [] }: TaskResource, top: number): void {
    const { picture, left } = this;
    const changes = new Map<number, number>();
    for (const { start, end, uses } of this.schedule) {
      const amount = uses.find(([resource]) => resource === id)?.[1];
      if (amount === undefined) continue;
      changes.set(start, (changes.get(start) ?? 0) + amount);
      changes.set(end, (changes.get(end) ?? 0) - amount);
    }
    const base = top + PROFILE_HEIGHT;
    let [inUse, peak, d] = [0, 0, `M${left.toFixed(1)} ${base.toFixed(1)}`];
    for (const [time, change] of [...changes].sort(([a], [b]) => a - b)) {
      inUse += change;
      peak = Math.max(peak, inUse);
      d += `H${this.x(time).toFixed(1)}V${(base - (inUse / Math.max(1, capacity)) * PROFILE_HEIGHT).toFixed(1)}`;
    }
    this.drawClosed(unavailable, top, PROFILE_HEIGHT);
    picture.add('path', { d: `${d}z`, fill: COLOURS.accent, 'fill-opacity': 0.5 });
    picture.line(left, top, left + this.plotWidth, top, { stroke: COLOURS.muted, 'stroke-dasharray': '4 3' });
    picture.line(left, base, left + this.plotWidth, base);
    picture.text(left - 8, top + 14, id, { anchor: 'end', bold: true, room: left - MARGIN - 12 });
    picture.text(left - 8, top + 30, `peak ${peak} of ${capacity}`, {
      anchor: 'end',
      size: 11,
      fill: COLOURS.muted,
    });
  }
}
