import { clockOf, type Task, type TasksProblem, type TasksSolution } from '@primalq/problems';
import { type OutputCell, type OutputTable, tableOf } from '../table';

export interface PlacedTask {
  readonly task: Task;
  readonly start: number;
  readonly end: number;
  readonly mode: number;
  /** Positive amounts only. */
  readonly uses: readonly (readonly [resource: string, amount: number])[];
}

/** In the order of their starts, with what a solution may leave out filled in from the problem. */
export function scheduleOf({ tasks }: TasksProblem, { schedule }: TasksSolution): PlacedTask[] {
  const byId = new Map(tasks.map((task) => [task.id, task]));
  return schedule
    .map(({ task: id, start, end, mode = 0, uses }) => {
      const task = byId.get(id) as Task;
      const chosen = task.modes?.[mode];
      const amounts = Object.entries(uses ?? { ...task.uses, ...chosen?.uses }).filter(
        ([, amount]) => amount > 0,
      );
      return {
        task,
        start,
        end: end ?? start + (chosen?.duration ?? task.duration ?? 0),
        mode,
        uses: amounts,
      };
    })
    .sort((a, b) => a.start - b.start);
}

export function describeUses(uses: PlacedTask['uses']): string {
  return uses.map(([id, amount]) => (amount === 1 ? id : `${id}: ${amount}`)).join('; ');
}

export function tasksTables(problem: TasksProblem, solution: TasksSolution): OutputTable[] {
  const clock = problem.calendar && clockOf(problem.calendar);
  const timeAt = (time: number): OutputCell => {
    const isoTime = clock?.(time);
    return isoTime === undefined ? null : { isoTime };
  };
  return [
    tableOf(
      'Schedule',
      scheduleOf(problem, solution),
      {
        Task: ({ task }) => task.id,
        Start: ({ start }) => start,
        End: ({ end }) => end,
        Duration: ({ start, end }) => end - start,
        Resource: ({ uses }) => describeUses(uses) || null,
        Mode: ({ task, mode }) => task.modes && mode,
        'Start time': ({ start }) => timeAt(start),
        'End time': ({ end }) => timeAt(end),
        Due: ({ task }) => task.due,
        'Late by': ({ task, end }) => (task.due === undefined ? null : Math.max(0, end - task.due)),
      },
      ['Mode', 'Start time', 'End time', 'Due', 'Late by'],
    ),
  ];
}
