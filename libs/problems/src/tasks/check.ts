import { quote } from '../input/faults';
import { lookUp } from '../model/ids';
import type { Assessment } from '../model/problem-kind';
import { toExact } from '../numbers/decimal';
import { add, type Exact, type Int, max, multiply, subtract } from '../numbers/exact';
import { type Clock, clockOf } from './calendar';
import type { ScheduledTask, Task, TaskResource, TasksProblem, TasksSolution } from './schema';

/** A task where the schedule puts it. */
interface Booking {
  readonly task: Task;
  readonly start: number;
  readonly end: number;
  readonly uses: Readonly<Record<string, number>>;
}

interface Claim extends Omit<Booking, 'uses'> {
  readonly amount: number;
}

export function checkTasks(problem: TasksProblem, solution: TasksSolution): Assessment {
  const { resources = [] } = problem;
  const violations: string[] = [];
  const bookings = readBookings(problem, solution, violations);
  const claims = new Map<string, Claim[]>(resources.map(({ id }) => [id, []]));

  for (const booking of bookings.values()) {
    checkTimes(booking, bookings, violations);
    const { task, start, end, uses } = booking;
    for (const id of Object.keys(uses)) {
      if (uses[id] > 0) claims.get(id)?.push({ task, start, end, amount: uses[id] });
    }
  }
  for (const resource of resources) {
    const all = claims.get(resource.id) ?? [];
    if (resource.renewable === false) {
      checkBudget(resource, all, violations);
      continue;
    }
    const byStart = all.filter(({ start, end }) => start < end).sort((a, b) => a.start - b.start);
    checkCapacity(resource, byStart, violations);
    checkWindows(resource, byStart, violations);
    checkSetups(resource, byStart, violations);
  }
  return { violations, objective: objectiveOf(problem, [...bookings.values()]) };
}

function readBookings(
  { tasks, calendar }: TasksProblem,
  { schedule }: TasksSolution,
  violations: string[],
): Map<string, Booking> {
  const tasksById = new Map(tasks.map((task) => [task.id, task]));
  const clock = calendar && clockOf(calendar);
  const bookings = new Map<string, Booking>();
  for (const entry of schedule) {
    const { task: id, start, mode = 0 } = entry;
    const task = tasksById.get(id);
    if (task === undefined) violations.push(`the problem has no task ${quote(id)}`);
    else if (bookings.has(id)) violations.push(`task ${quote(id)} is scheduled twice`);
    else if (mode >= (task.modes?.length ?? 1)) violations.push(`task ${quote(id)} has no mode ${mode}`);
    else {
      const chosen = task.modes?.[mode];
      const end = start + (chosen?.duration ?? task.duration ?? 0);
      const uses =
        task.uses && chosen?.uses ? { ...task.uses, ...chosen.uses } : (chosen?.uses ?? task.uses ?? {});
      const booking = { task, start, end, uses };
      bookings.set(id, booking);
      checkStatedFields(entry, booking, clock, violations);
    }
  }
  if (bookings.size < tasks.length) {
    const listed = new Set(schedule.map(({ task }) => task));
    for (const { id } of tasks) if (!listed.has(id)) violations.push(`task ${quote(id)} is not scheduled`);
  }
  return bookings;
}

function checkStatedFields(
  entry: ScheduledTask,
  { start, end, uses }: Booking,
  clock: Clock | undefined,
  violations: string[],
): void {
  const report = (fault: string): number => violations.push(`task ${quote(entry.task)} ${fault}`);
  if (!Number.isSafeInteger(end)) report('ends after time 2^53');
  else if ((entry.end ?? end) !== end) report(`ends at ${end}, not ${entry.end}`);
  if (entry.uses !== undefined && !(isWithin(entry.uses, uses) && isWithin(uses, entry.uses))) {
    report('states other uses than those of its mode');
  }
  if (clock === undefined) return;
  if (entry.startTime !== undefined && entry.startTime !== clock(start)) {
    report(`starts at ${clock(start) ?? start}, not ${quote(entry.startTime)}`);
  }
  if (entry.endTime !== undefined && entry.endTime !== clock(end)) {
    report(`ends at ${clock(end) ?? end}, not ${quote(entry.endTime)}`);
  }
}

function isWithin(uses: Booking['uses'], others: Booking['uses']): boolean {
  return Object.keys(uses).every((id) => uses[id] <= (lookUp(others, id) ?? 0));
}

function checkTimes(booking: Booking, bookings: ReadonlyMap<string, Booking>, violations: string[]): void {
  const { start, end } = booking;
  const { id, release = 0, deadline = Infinity, after = [] } = booking.task;
  if (start < release)
    violations.push(`task ${quote(id)} starts at ${start}, before its release at ${release}`);
  if (end > deadline) violations.push(`task ${quote(id)} ends at ${end}, after its deadline of ${deadline}`);
  for (const link of after) {
    const { task, minLag = 0, maxLag = Infinity } = typeof link === 'string' ? { task: link } : link;
    const before = bookings.get(task);
    if (before === undefined || (start - before.end >= minLag && start - before.end <= maxLag)) continue;
    const allowed =
      start - before.end < minLag ? `before ${before.end + minLag}` : `after ${before.end + maxLag}`;
    violations.push(
      `task ${quote(id)} starts at ${start}, and cannot start ${allowed} since ${quote(task)} ends at ${before.end}`,
    );
  }
}

function checkBudget(
  { id, capacity = 1 }: TaskResource,
  claims: readonly Claim[],
  violations: string[],
): void {
  const used = claims.reduce<Int>((total, { amount }) => add(total, amount), 0);
  if (used > capacity) violations.push(`the tasks use ${used} of ${quote(id)}, whose budget is ${capacity}`);
}

function checkCapacity(resource: TaskResource, byStart: readonly Claim[], violations: string[]): void {
  const { id, capacity = 1 } = resource;
  const byEnd = byStart.toSorted((a, b) => a.end - b.end);
  let ended = 0;
  let load: Int = 0;
  for (const { task, start, amount } of byStart) {
    for (; byEnd[ended].end <= start; ended++) load = subtract(load, byEnd[ended].amount);
    load = add(load, amount);
    if (load <= capacity) continue;
    violations.push(
      `task ${quote(task.id)} brings ${quote(id)} to ${load} at time ${start}, over its capacity of ${capacity}`,
    );
  }
}

function checkWindows(resource: TaskResource, byStart: readonly Claim[], violations: string[]): void {
  const windows = (resource.unavailable ?? []).filter(([from, to]) => from < to).sort((a, b) => a[0] - b[0]);
  let next = 0;
  for (const { task, start, end } of byStart) {
    while (next < windows.length && windows[next][1] <= start) next++;
    if (next === windows.length || windows[next][0] >= end) continue;
    const [from, to] = windows[next];
    violations.push(`task ${quote(task.id)} uses ${quote(resource.id)}, unavailable from ${from} to ${to}`);
  }
}

function checkSetups(
  { id, setups = [] }: TaskResource,
  byStart: readonly Claim[],
  violations: string[],
): void {
  if (setups.length === 0) return;
  const durations = new Map<string | undefined, Map<string | undefined, number>>();
  for (const { from, to, duration } of setups)
    durations.set(from, (durations.get(from) ?? new Map()).set(to, duration));
  for (let position = 1; position < byStart.length; position++) {
    const { task: before, end } = byStart[position - 1];
    const { task, start } = byStart[position];
    const setup = durations.get(before.family)?.get(task.family);
    if (setup === undefined || start - end >= setup) continue;
    violations.push(
      `task ${quote(task.id)} starts ${start - end} after ${quote(before.id)} on ${quote(id)}, and the setup takes ${setup}`,
    );
  }
}

function objectiveOf({ objective = 'makespan' }: TasksProblem, bookings: readonly Booking[]): Exact {
  const sum = (terms: readonly Exact[]): Exact => terms.reduce((total, term) => add(total, term), 0);
  const weighted = ({ task }: Booking, time: Exact): Exact => multiply(toExact(task.weight ?? 1), time);
  const lateness = ({ task, end }: Booking): Int => subtract(end, task.due ?? 0);
  const withDue = bookings.filter(({ task }) => task.due !== undefined);
  switch (objective) {
    case 'makespan':
      return bookings.reduce((latest, { end }) => Math.max(latest, end), 0);
    case 'weightedCompletion':
      return sum(bookings.map((booking) => weighted(booking, booking.end)));
    case 'weightedTardiness':
      return sum(withDue.map((booking) => weighted(booking, max(0, lateness(booking)))));
    case 'maxLateness':
      return withDue.length === 0 ? 0 : withDue.map(lateness).reduce((worst, late) => max(worst, late));
    case 'tardyTasks':
      return withDue.filter((booking) => lateness(booking) > 0).length;
  }
}
