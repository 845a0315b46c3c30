import { type AssignmentProblem, type AssignmentSolution, toNumeric } from '@primalq/problems';
import { COLOURS, fillOf } from '../palette';
import { choicesOf, workloadsOf } from '../tables/assignment';
import { type Heading, MARGIN, Picture, TOP, widthOfLabels } from './picture';

const PLOT_WIDTH = 880;

/** Each agent's tasks, end to end within its capacity. */
export function drawLoads(
  problem: AssignmentProblem,
  solution: AssignmentSolution,
  heading: Heading,
): string {
  const choices = choicesOf(problem, solution);
  const workloads = workloadsOf(problem, choices);
  const figures = workloads.map(({ load, capacity }) => `${toNumeric(load)} of ${capacity}`);
  const left = MARGIN + widthOfLabels(['left out', ...workloads.map(({ agent }) => agent)]);
  const picture = new Picture(left + PLOT_WIDTH + widthOfLabels(figures) + MARGIN, heading);
  const rowHeight = workloads.length > 30 ? 22 : 36;
  // A capacity far above every load would leave the tasks no room.
  const heaviest = workloads.reduce((most, { load }) => Math.max(most, Number(toNumeric(load))), 0);
  const span =
    Math.min(
      2 * heaviest,
      workloads.reduce((most, { capacity }) => Math.max(most, Number(capacity)), 0),
    ) || 1;
  const widthOf = (load: number | string | null): number =>
    (Math.min(span, Number(load)) / span) * PLOT_WIDTH || 0;

  workloads.forEach((workload, row) => {
    const top = TOP + row * rowHeight;
    const [middle, height] = [top + rowHeight / 2, rowHeight - 8];
    picture.text(left - 8, middle, workload.agent, { anchor: 'end', room: left - MARGIN - 12 });
    picture.box(left, top + 4, widthOf(workload.capacity), height, {
      rx: 3,
      fill: COLOURS.band,
      stroke: COLOURS.rule,
    });
    let x = left;
    for (const { task, load, cost } of workload.choices) {
      const width = widthOf(load);
      picture.box(
        x,
        top + 4,
        width - Math.min(1.5, width / 4),
        height,
        { rx: 3, fill: fillOf(row) },
        `${task}: load ${load}, cost ${cost}`,
      );
      if (width > 20)
        picture.text(x + width / 2, middle, task, { anchor: 'middle', size: 11, room: width - 6 });
      x += width;
    }
    picture.text(left + PLOT_WIDTH + 12, middle, figures[row], { fill: COLOURS.muted, room: 220 });
  });

  const bottom = TOP + workloads.length * rowHeight;
  const leftOut = choices.filter(({ agent }) => agent === null).map(({ task }) => task);
  if (leftOut.length === 0) return picture.finish(bottom);
  picture.text(left - 8, bottom + 16, 'left out', { anchor: 'end', fill: COLOURS.alert });
  picture.text(
    left,
    bottom + 16,
    `${leftOut.length > 1 ? `${leftOut.length} tasks: ` : ''}${leftOut.join(', ')}`,
    { room: PLOT_WIDTH },
  );
  return picture.finish(bottom + 24);
}
