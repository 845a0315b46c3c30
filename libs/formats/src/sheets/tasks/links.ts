import type { Task } from '@primalq/problems';
import type { Names } from '../names';
import { compact, readEach } from '../reading';
import type { Entry } from '../table';
import type { Value } from '../value';
import { meansNothing } from '../words';
import type { Job, TaskRows } from './identities';
import type { Timeline } from './timeline';

/** `cut+2`, `cut+0..4`, and as project planners write them: `3FS+2 days`, `3SS`, `3FF-1d`. */
const LINK =
  /^(?<name>.+?) ?(?<type>FS|SS|FF|SF)? ?(?:(?<lag>\+ ?\d[\d.,]*?|(?<=[SF ])- ?\d[\d.,]*?)(?: ?\.\. ?(?<most>\d[\d.,]*))?(?<unit> ?[a-z]+)?)?$/;
const LONGEST_LINK = 200;

interface Context {
  readonly built: ReadonlyMap<TaskRows, Task>;
  readonly names: Names<TaskRows>;
  readonly timeline: Timeline;
}

/** Fills in `after`. A job's tasks follow each other, unless the sheet itself orders any two of a job. */
export function link(context: Context, jobs: readonly Job[]): void {
  const { built, names } = context;
  let ordersJobs = false;
  readEach(built.keys(), (own) => {
    const find = (name: string): TaskRows | undefined => own.job?.names.find(name) ?? names.find(name);
    const partsOf = (text: string): Record<string, string | undefined> =>
      (find(text) === undefined && text.length <= LONGEST_LINK && LINK.exec(text)?.groups) || { name: text };
    const isKnown = (text: string): boolean => find(partsOf(text).name as string) !== undefined;
    const seen = new Set<string>();

    for (const entry of own.entries) {
      for (const field of ['after', 'before']) {
        for (const item of entry.list(field, isKnown)) {
          if (
            seen.has(field + item.text) ||
            (!isKnown(item.text) && (meansNothing(item.text) || item.text === '0'))
          )
            continue;
          seen.add(field + item.text);
          const parts = partsOf(item.text);
          const other =
            find(parts.name as string) ??
            item.fail(names.unknown(parts.lag === undefined ? item.text : (parts.name as string)));
          ordersJobs ||= own.job !== undefined && other.job === own.job;
          const [first, second] = (field === 'after' ? [other, own] : [own, other]).map(
            (task) => built.get(task) as Task,
          );
          add(second, linkOf(context, { item, entry, parts }, first, second));
        }
      }
    }
  });
  if (ordersJobs) return;
  for (const { tasks } of jobs) {
    tasks.slice(1).forEach((task, at) => {
      const minLag = task.entries[0].get('lag');
      const previous = tasks[at].id;
      add(
        built.get(task) as Task,
        minLag === undefined ? previous : { task: previous, minLag: context.timeline.length(minLag) },
      );
    });
  }
}

type Link = NonNullable<Task['after']>[number];

function add(task: Task, link: Link): void {
  task.after ??= [];
  task.after.push(link);
}

function linkOf(
  { timeline }: Context,
  { item, entry, parts }: { item: Value; entry: Entry; parts: Record<string, string | undefined> },
  first: Task,
  second: Task,
): Link {
  const { type = 'FS', lag, most, unit = '' } = parts;
  const lengthOf = (text: string): number => timeline.length(item.part(text.replace(' ', '') + unit));
  const durationOf = ({ duration }: Task): number =>
    duration ?? item.fail(`a link of type ${type} needs tasks with one duration each`);
  // Lags run from the first task's end to the second one's start.
  const shift = (type[0] === 'S' ? durationOf(first) : 0) + (type[1] === 'F' ? durationOf(second) : 0);
  const column = entry.get('lag');
  const minLag = (lag === undefined ? (column ? timeline.length(column) : 0) : lengthOf(lag)) - shift;
  if (minLag === 0 && most === undefined) return first.id;
  return compact({
    task: first.id,
    minLag: minLag || undefined,
    maxLag: most === undefined ? undefined : lengthOf(most) - shift,
  });
}
