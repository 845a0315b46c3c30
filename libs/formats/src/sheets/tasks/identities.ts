import { quote } from '@primalq/problems';
import { Names } from '../names';
import { filledDown, readEach } from '../reading';
import { placeOfRow } from '../sheet';
import type { Entry } from '../table';
import { looksNumeric } from '../words';

/** A task and its rows: one, or one for each mode. */
export interface TaskRows {
  id: string;
  readonly job: Job | undefined;
  readonly entries: Entry[];
}

export interface Job {
  readonly name: string;
  readonly tasks: TaskRows[];
  /** The job's tasks by the names and steps that they have within it. */
  readonly names: Names<TaskRows>;
}

/** Groups rows into tasks and jobs, gives each task an id, and learns every name by which others may refer to it. */
export function identify(entries: readonly Entry[]): {
  tasks: TaskRows[];
  jobs: Job[];
  names: Names<TaskRows>;
} {
  const jobNames = filledDown(entries, 'job');
  const jobs = new Names<Job>('job');
  const byKey = new Map<string, TaskRows>();
  let previousKey: string | undefined;

  readEach(entries.entries(), ([at, entry]) => {
    const jobName = jobNames[at];
    const job = jobName && jobs.mention(jobName, (name) => ({ name, tasks: [], names: new Names('task') }));
    const field = ['id', 'step', 'task'].find((candidate) => entry.table.has(candidate));
    const isMode = entry.table.has('mode');
    const continues =
      isMode && field !== undefined && entry.get(field) === undefined ? previousKey : undefined;
    if (field === undefined && job === undefined) entry.need('job');
    const key =
      continues ??
      JSON.stringify([job?.name, field === undefined ? (isMode ? 0 : at) : entry.need(field).text]);
    previousKey = key;
    const earlier = byKey.get(key);
    if (earlier === undefined) {
      const task = { id: '', job, entries: [entry] };
      byKey.set(key, task);
      job?.tasks.push(task);
    } else if (isMode || (job !== undefined && isOtherMachine(entry, earlier, field as string))) {
      earlier.entries.push(entry);
    } else {
      const name = entry.need(field as string);
      const first = placeOfRow(earlier.entries[0].table.sheet, earlier.entries[0].row.number);
      name.fail(
        `${quote(name.text)} is already the task of ${first}; for two ways to do one task add a column "Mode", and for two problems a column "Problem"`,
      );
    }
  });

  const tasks = [...byKey.values()];
  chooseIds(tasks, jobs.items);
  return { tasks, jobs: jobs.items, names: namesOf(tasks, jobs.items) };
}

/** In a flexible shop, a numbered step has a row for each machine that can do it. */
function isOtherMachine(entry: Entry, { entries }: TaskRows, field: string): boolean {
  const machine = entry.get('resource')?.text;
  return (
    /\d$/.test(entry.need(field).text) && entries.every((other) => other.get('resource')?.text !== machine)
  );
}

/** The most telling ids that are all different: names, then names within jobs, then codes. */
function chooseIds(tasks: readonly TaskRows[], jobs: readonly Job[]): void {
  const textOf = (task: TaskRows, field: string): string | undefined => task.entries[0].get(field)?.text;
  const inJob = (task: TaskRows, own: string | undefined): string | undefined =>
    task.job && own && `${task.job.name}/${own}`;
  const positions = new Map<TaskRows, number>();
  for (const job of jobs) for (const [at, task] of job.tasks.entries()) positions.set(task, at + 1);
  const schemes: ((task: TaskRows) => string | undefined)[] = [
    (task) =>
      task.job !== undefined && looksNumeric(textOf(task, 'task') ?? '') ? undefined : textOf(task, 'task'),
    (task) => inJob(task, textOf(task, 'task')) ?? textOf(task, 'task'),
    (task) => textOf(task, 'id'),
    (task) => inJob(task, textOf(task, 'step')) ?? textOf(task, 'step'),
    (task) => task.job?.name,
    (task) =>
      inJob(task, String(positions.get(task))) ??
      textOf(task, 'id') ??
      textOf(task, 'step') ??
      textOf(task, 'task'),
  ];
  for (const scheme of schemes) {
    const ids = tasks.map(scheme);
    for (const [at, task] of tasks.entries()) task.id = ids[at] ?? '';
    if (!ids.includes(undefined) && new Set(ids).size === ids.length) return;
  }
}

function namesOf(tasks: readonly TaskRows[], jobs: readonly Job[]): Names<TaskRows> {
  const names = new Names<TaskRows>('task');
  // Codes first: where a code and a name are alike, `After` means the code.
  for (const field of ['id', 'step', 'task']) {
    for (const task of tasks) {
      const name = task.entries[0].get(field)?.text;
      if (name === undefined) continue;
      task.job?.names.set(name, task);
      if (field === 'id' || (field === 'step' && task.job === undefined)) names.set(name, task);
    }
  }
  for (const task of tasks) names.set(task.id, task);
  for (const job of jobs) {
    const stepOf = ({ entries: [entry] }: TaskRows): string =>
      (entry.get('step') ?? entry.get('task'))?.text ?? '';
    if (job.tasks.every((task) => /^\d+(\.\d+)?$/.test(stepOf(task))))
      job.tasks.sort((a, b) => Number(stepOf(a)) - Number(stepOf(b)));
    names.set(job.name, job.tasks[job.tasks.length - 1]);
  }
  return names;
}
