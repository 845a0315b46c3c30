import { InputError } from '../input/faults';
import { DEFAULT_LIMITS } from '../input/limits';
import { add, divide, type Exact, floor, multiply } from '../numbers/exact';
import {
  type IndexedMode,
  type IndexedTask,
  type IndexedTasks,
  indexTasks,
  type Placement,
  placementOf,
} from './indexed';
import type { TasksProblem, TasksSolution } from './schema';
import { type TimeWindows, timeWindowsOf } from './time-windows';

/** A binary variable: the task runs over `[start, end)` in this mode. */
export interface StartColumn {
  readonly task: number;
  readonly mode: number;
  readonly start: number;
  readonly end: number;
}

export function tooLarge(count: number, noun: string): InputError {
  const cause = `a model with a variable for each task and time would have ${count} or more ${noun}`;
  return InputError.at(
    '',
    `the problem is too large for a linear model: ${cause}; solve it with method "auto"`,
  );
}

/** What the task adds to an objective that is a sum, if it ends at `end` units. */
export function costOf({ objective, unit }: IndexedTasks, { due, weight }: IndexedTask, end: number): Exact {
  const tardiness = due === null ? 0 : Math.max(0, end * unit - due);
  if (objective === 'weightedCompletion') return multiply(weight, end * unit);
  if (objective === 'weightedTardiness') return multiply(weight, tardiness);
  return objective === 'tardyTasks' && tardiness > 0 ? 1 : 0;
}

/** For an objective that is the largest of `end − target`: the task's target, or null if it does not count. */
export function targetOf({ objective }: IndexedTasks, { due }: IndexedTask): number | null {
  if (objective === 'makespan') return 0;
  return objective === 'maxLateness' ? due : null;
}

/** Each task's columns, without those that no schedule as good as the `known` one can use. */
export function startColumnsOf(problem: IndexedTasks, known?: Placement): StartColumn[][] {
  const windows = timeWindowsOf(problem, latestUsefulEnds(problem, known));
  const count = countStarts(problem, windows);
  if (count > DEFAULT_LIMITS.variables) throw tooLarge(count, 'variables');

  const { earliestStart, latestEnd } = windows;
  return problem.tasks.map(({ modes }, task) =>
    modes.flatMap((option, mode) => {
      const columns: StartColumn[] = [];
      for (let start = earliestStart[task]; start + option.duration <= latestEnd[task]; start++) {
        if (fits(problem, option, start)) columns.push({ task, mode, start, end: start + option.duration });
      }
      return columns;
    }),
  );
}

/** About how many variables the time-indexed model has, found without building it. */
export function startCountOf(problem: TasksProblem, known?: TasksSolution): number {
  const indexed = indexTasks(problem);
  const placement = known && placementOf(problem, indexed.unit, known);
  return countStarts(indexed, timeWindowsOf(indexed, latestUsefulEnds(indexed, placement)));
}

function countStarts({ tasks }: IndexedTasks, { earliestStart, latestEnd }: TimeWindows): number {
  let count = 0;
  tasks.forEach(({ modes }, task) => {
    for (const { duration } of modes)
      count += Math.max(0, latestEnd[task] - duration - earliestStart[task] + 1);
  });
  return count;
}

function fits({ resources }: IndexedTasks, { duration, uses }: IndexedMode, start: number): boolean {
  return uses.every(({ resource, amount }) => {
    const { capacity, windows } = resources[resource];
    return amount <= capacity && windows.every(([from, to]) => to <= start || from >= start + duration);
  });
}

function latestUsefulEnds(problem: IndexedTasks, known?: Placement): number[] {
  const { tasks, unit, objective } = problem;
  if (known === undefined) return tasks.map(({ deadline }) => deadline);
  let total: Exact = 0;
  let worst = -Infinity;
  tasks.forEach((task, index) => {
    const end = known.starts[index] + task.modes[known.modes[index]].duration;
    total = add(total, costOf(problem, task, end));
    worst = Math.max(worst, end * unit - (targetOf(problem, task) ?? Infinity));
  });

  return tasks.map((task) => {
    let latest = worst + (targetOf(problem, task) ?? Infinity);
    if (targetOf(problem, task) === null) {
      const free =
        objective === 'weightedCompletion' ? 0 : objective === 'weightedTardiness' ? task.due : null;
      latest =
        free === null || task.weight === 0 ? Infinity : free + Number(floor(divide(total, task.weight)));
    }
    return Math.min(task.deadline, Math.floor(latest / unit));
  });
}
