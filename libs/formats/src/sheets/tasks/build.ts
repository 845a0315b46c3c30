import {
  InputError,
  type Task,
  type TaskMode,
  type TaskObjective,
  type TasksProblem,
} from '@primalq/problems';
import { compact, type Reading, readEach, type SheetKind } from '../reading';
import type { Value } from '../value';
import { Vocabulary } from '../words';
import { identify, type TaskRows } from './identities';
import { RESOURCE_LIST, SETUP_LIST, TASK_LIST, TASK_SETTINGS } from './layouts';
import { link } from './links';
import { Resources } from './resources';
import { type Timeline, withTimeline } from './timeline';

const OBJECTIVES = new Vocabulary<TaskObjective>({
  makespan: 'makespan, duration, finish',
  weightedTardiness: 'weighted tardiness, tardiness, total tardiness',
  weightedCompletion: 'weighted completion, completion, completion time, total completion time',
  maxLateness: 'max lateness, maximum lateness',
  tardyTasks: 'tardy tasks, late tasks, tardy jobs, late jobs',
});

export const tasksSheets: SheetKind = {
  layouts: [TASK_LIST, SETUP_LIST, RESOURCE_LIST],
  settings: TASK_SETTINGS,
  build: buildTasks,
};

function buildTasks(reading: Reading): TasksProblem {
  const entries = reading.entries(TASK_LIST);
  if (entries.length === 0)
    throw InputError.at(
      '',
      'there are no tasks: a task list has a header such as Task, Duration and a row for each',
    );
  const objective = reading.get('objective')?.oneOf(OBJECTIVES);
  if (objective === undefined) {
    const due = entries.find((entry) => entry.get('due'))?.get('due');
    due?.table
      .heading(due.column)
      .warn(
        'due dates do not count in the makespan; to keep to them, add a row "Objective", "tardiness" above the table',
      );
  }
  const { tasks, jobs, names } = identify(entries);

  return withTimeline(reading, (timeline) => {
    const resources = new Resources(reading, timeline);
    const built = new Map<TaskRows, Task>();
    readEach(tasks, (rows) =>
      built.set(rows, reading.from(rows.entries[0], taskOf(rows, resources, timeline))),
    );
    link({ built, names, timeline }, jobs);
    return compact<TasksProblem>({
      kind: 'tasks',
      objective,
      calendar: timeline.calendar,
      resources: resources.finish(),
      tasks: [...built.values()],
    });
  });
}

function taskOf({ id, entries }: TaskRows, resources: Resources, timeline: Timeline): Task {
  const modes = entries.flatMap((entry) => {
    const duration = timeline.length(entry.need('duration'));
    if (duration < 0) entry.need('duration').expected('a duration of 0 or more');
    return resources
      .alternativesOf(entry)
      .map((uses): TaskMode => (Object.keys(uses).length > 0 ? { duration, uses } : { duration }));
  });
  const read = <Read>(field: string, convert: (value: Value) => Read): Read | undefined => {
    const [first, ...others] = entries.flatMap((entry) => entry.get(field) ?? []);
    others
      .find(({ text }) => text !== first.text)
      ?.fail(`differs from row ${first.row}, which is the same task`);
    return first && convert(first);
  };
  return compact({
    id,
    ...(modes.length === 1 ? modes[0] : { modes }),
    release: read('release', (value) => Math.max(0, timeline.point(value, 'start'))),
    due: read('due', (value) => timeline.point(value, 'end')),
    deadline: read('deadline', (value) => timeline.point(value, 'end')),
    weight: read('weight', (value) => value.number()),
    family: read('family', (value) => resources.familyOf(value)),
  });
}
