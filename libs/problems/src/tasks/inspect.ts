import { childPath, type FaultList, quote } from '../input/faults';
import type { InputLimits } from '../input/limits';
import { toExact } from '../numbers/decimal';
import { compare } from '../numbers/exact';
import { inspectCalendar } from './calendar';
import { horizonOf } from './indexed';
import { MAX_TIME, type Task, type TaskResource, type TasksProblem } from './schema';

type Positions = ReadonlyMap<string, number>;

export function inspectTasks(problem: TasksProblem, faults: FaultList, limits: InputLimits): void {
  const { tasks, resources = [], calendar } = problem;
  faults.addIfOver('tasks', tasks.length, 'tasks', limits.tasks);
  faults.addIfOver('resources', resources.length, 'resources', limits.tasks);
  const taskIds = faults.indexIds('tasks', tasks);
  const resourceIds = faults.indexIds('resources', resources);
  if (calendar !== undefined) inspectCalendar(calendar, faults);

  let modeCount = 0;
  let entryCount = 0;
  resources.forEach((resource, index) => {
    inspectResource(resource, `resources[${index}]`, faults);
    entryCount += (resource.unavailable?.length ?? 0) + (resource.setups?.length ?? 0);
  });
  tasks.forEach((task, index) => {
    const path = `tasks[${index}]`;
    modeCount += task.modes?.length ?? 1;
    entryCount += inspectModes(task, path, resourceIds, faults) + (task.after?.length ?? 0);
    inspectLinks(task, path, taskIds, faults);
    if (task.weight !== undefined && compare(toExact(task.weight), 0) < 0) {
      faults.add(`${path}.weight`, `must be at least 0, not ${task.weight}`);
    }
  });

  faults.addIfOver('tasks', modeCount, 'modes', limits.variables);
  faults.addIfOver('tasks', entryCount, 'uses, precedences, windows and setups', limits.nonzeros);
  if (horizonOf(problem) > MAX_TIME) {
    faults.add('tasks', `done one after another they could end after time ${MAX_TIME}; use a larger unit`);
  }
}

function inspectResource(resource: TaskResource, path: string, faults: FaultList): void {
  const { capacity = 1, renewable = true, unavailable = [], setups = [] } = resource;
  if (!renewable && unavailable.length > 0) {
    faults.add(`${path}.unavailable`, 'a resource that is not renewable is a budget, and has no windows');
  }
  unavailable.forEach(([from, to], index) => {
    if (from > to) faults.add(`${path}.unavailable[${index}]`, `ends at ${to}, before its start at ${from}`);
  });

  if (setups.length > 0 && (!renewable || capacity !== 1)) {
    faults.add(`${path}.setups`, 'only a renewable resource of capacity 1 can have setups');
  }
  const pairs = new Set<string>();
  setups.forEach(({ from, to }, index) => {
    const pair = JSON.stringify([from, to]);
    if (pairs.has(pair)) {
      faults.add(`${path}.setups[${index}]`, `the setup from ${quote(from)} to ${quote(to)} is given twice`);
    }
    pairs.add(pair);
  });
}

/** Returns the number of uses over all the task's modes. */
function inspectModes(task: Task, path: string, resourceIds: Positions, faults: FaultList): number {
  const countUses = (uses: Task['uses'], owner: string): number => {
    const ids = Object.keys(uses ?? {});
    for (const id of ids) {
      if (resourceIds.has(id)) continue;
      faults.addUnknown(childPath(`${owner}.uses`, id), 'resource', id, resourceIds.keys());
    }
    return ids.length;
  };

  const inherited = countUses(task.uses, path);
  if (task.modes === undefined) {
    if (task.duration === undefined) faults.add(path, 'needs a duration, or modes');
    return inherited;
  }
  return task.modes.reduce((count, mode, index) => {
    const modePath = `${path}.modes[${index}]`;
    if ((mode.duration ?? task.duration) === undefined) faults.add(`${modePath}.duration`, 'is required');
    return count + inherited + countUses(mode.uses, modePath);
  }, 0);
}

function inspectLinks({ after }: Task, path: string, taskIds: Positions, faults: FaultList): void {
  after?.forEach((link, index) => {
    if (typeof link === 'string') {
      if (!taskIds.has(link)) faults.addUnknown(`${path}.after[${index}]`, 'task', link, taskIds.keys());
      return;
    }
    const { task, minLag = 0, maxLag = Infinity } = link;
    if (!taskIds.has(task)) faults.addUnknown(`${path}.after[${index}].task`, 'task', task, taskIds.keys());
    if (minLag > maxLag) {
      faults.add(`${path}.after[${index}].maxLag`, `${maxLag} is less than its minLag of ${minLag}`);
    }
  });
}
