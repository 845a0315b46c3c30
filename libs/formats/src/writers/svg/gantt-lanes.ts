import type { TaskResource, TasksProblem } from '@primalq/problems';
import type { PlacedTask } from '../tables/tasks';

/** A labelled band of the chart. Tasks that overlap in it have rows of their own. */
export interface Lane {
  readonly label: string;
  readonly rows: readonly (readonly PlacedTask[])[];
  readonly closed: readonly (readonly number[])[];
}

export interface GanttLayout {
  readonly lanes: readonly Lane[];
  readonly isByTask: boolean;
  /** The resources whose use is drawn as a profile under the lanes. */
  readonly pools: readonly TaskResource[];
}

const MOST_LANES_BY_TASK = 70;
const MOST_PROFILES = 12;
const MOST_ROWS_TO_SEARCH = 400;

/** A shop gets a lane for each machine. A project gets one for each task or, if it is large, its tasks packed in rows. */
export function layOut({ resources = [] }: TasksProblem, schedule: readonly PlacedTask[]): GanttLayout {
  const users = new Map(
    resources
      .filter(({ renewable = true }) => renewable)
      .map((resource) => [resource.id, { resource, tasks: [] as PlacedTask[] }]),
  );
  for (const placed of schedule) for (const [id] of placed.uses) users.get(id)?.tasks.push(placed);
  const used = [...users.values()].filter(({ tasks }) => tasks.length > 0);
  const machines = used.filter(({ resource }) => (resource.capacity ?? 1) === 1);
  const onMachine = new Set(machines.flatMap(({ tasks }) => tasks));

  if (onMachine.size * 2 <= schedule.length) {
    const isByTask = schedule.length <= MOST_LANES_BY_TASK;
    const lanes = isByTask
      ? schedule.map((placed) => ({ label: placed.task.id, rows: [[placed]], closed: [] }))
      : [{ label: 'tasks', rows: packed(schedule), closed: [] }];
    return { lanes, isByTask, pools: used.map(({ resource }) => resource).slice(0, MOST_PROFILES) };
  }
  const byName = new Intl.Collator('en', { numeric: true });
  const isNumbered = machines.every(({ resource }) => /\d$/.test(resource.id));
  if (isNumbered) machines.sort((a, b) => byName.compare(a.resource.id, b.resource.id));
  const lanes: Lane[] = machines.map(({ resource, tasks }) => ({
    label: resource.id,
    rows: [tasks],
    closed: resource.unavailable ?? [],
  }));
  const others = schedule.filter((placed) => !onMachine.has(placed));
  if (others.length > 0) lanes.push({ label: 'other tasks', rows: packed(others), closed: [] });
  const pools = used.map(({ resource }) => resource).filter(({ capacity = 1 }) => capacity > 1);
  return { lanes, isByTask: false, pools: pools.slice(0, MOST_PROFILES) };
}

/** Each task, in the order of their starts, goes in the first row that is free. Past a limit, rows are shared. */
function packed(tasks: readonly PlacedTask[]): PlacedTask[][] {
  const rows: PlacedTask[][] = [];
  tasks.forEach((placed, at) => {
    const free = rows.find((row) => row[row.length - 1].end <= placed.start);
    if (free === undefined && rows.length < MOST_ROWS_TO_SEARCH) rows.push([placed]);
    else (free ?? rows[at % rows.length]).push(placed);
  });
  return rows;
}

/** A number for each group of tasks that precedences join: in a shop, its jobs. */
export function jobsOf({ tasks }: TasksProblem): Map<string, number> {
  const parents = new Map<string, string>();
  const rootOf = (id: string): string => {
    let root = id;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) {
      parents.set(root, parents.get(parent) ?? parent);
      root = parent;
    }
    return root;
  };
  for (const { id, after = [] } of tasks) {
    for (const link of after) {
      const [own, other] = [rootOf(id), rootOf(typeof link === 'string' ? link : link.task)];
      if (own !== other) parents.set(own, other);
    }
  }
  const numbers = new Map<string, number>();
  return new Map(
    tasks.map(({ id }) => {
      const root = rootOf(id);
      if (!numbers.has(root)) numbers.set(root, numbers.size);
      return [id, numbers.get(root) as number];
    }),
  );
}
