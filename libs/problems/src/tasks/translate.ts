import { DEFAULT_LIMITS } from '../input/limits';
import type { ModelColumn, ModelRow, Translation } from '../model/linear-model';
import { type IndexedResource, type IndexedTasks, indexTasks, placementOf, scheduleOf } from './indexed';
import type { TasksProblem, TasksSolution } from './schema';
import { costOf, type StartColumn, startColumnsOf, targetOf, tooLarge } from './start-columns';

type Term = readonly [column: number, coefficient: number];

/** A start column that holds `amount` of some resource. */
interface Holder extends StartColumn {
  readonly column: number;
  readonly amount: number;
}

class RowList {
  readonly rows: ModelRow[] = [];
  private nonzeros = 0;

  /** Terms of one column are summed. */
  add(name: string, terms: readonly Term[], lower: number | null, upper: number | null): void {
    this.reserve(terms.length);
    const sums = new Map<number, number>();
    for (const [column, coefficient] of terms) sums.set(column, (sums.get(column) ?? 0) + coefficient);
    const columns = [...sums.keys()].filter((column) => sums.get(column) !== 0);
    const coefficients = columns.map((column) => sums.get(column) as number);
    this.rows.push({ name, columns, coefficients, lower, upper });
  }

  reserve(nonzeros: number): void {
    this.nonzeros += nonzeros;
    if (this.nonzeros > DEFAULT_LIMITS.nonzeros) throw tooLarge(this.nonzeros, 'coefficients');
  }
}

/**
 * The time-indexed model: a binary column for each task, mode and start, then one for the makespan or the
 * largest lateness if that is the objective. Rows are named after the task or the resource that they bind.
 */
export function translateTasks(problem: TasksProblem, known?: TasksSolution): Translation<TasksSolution> {
  const indexed = indexTasks(problem);
  const { tasks, unit } = indexed;
  const byTask = startColumnsOf(indexed, known && placementOf(problem, unit, known));
  const starts = byTask.flat();
  const firstColumn = [0];
  for (const own of byTask) firstColumn.push(own.length + firstColumn[firstColumn.length - 1]);
  const termsOf = (task: number, coefficient: (column: StartColumn) => number): Term[] =>
    byTask[task].map((column, offset) => [firstColumn[task] + offset, coefficient(column)]);

  const columns = starts.map(({ task, mode, start, end }): ModelColumn => {
    const name = `${problem.tasks[task].id}${tasks[task].modes.length > 1 ? `_mode${mode}` : ''}_at${start * unit}`;
    return { name, integer: true, lower: 0, upper: 1, cost: costOf(indexed, tasks[task], end) };
  });

  const list = new RowList();
  problem.tasks.forEach(({ id }, task) => {
    list.add(
      id,
      termsOf(task, () => 1),
      1,
      1,
    );
  });
  for (const { from, to, minLag, maxLag } of indexed.links) {
    const lag = [...termsOf(to, ({ start }) => start), ...termsOf(from, ({ end }) => -end)];
    list.add(
      problem.tasks[to].id,
      lag,
      Number.isFinite(minLag) ? minLag : null,
      Number.isFinite(maxLag) ? maxLag : null,
    );
  }
  holdersByResource(indexed, starts).forEach((holders, index) => {
    const name = problem.resources?.[index].id ?? '';
    addCapacityRows(list, name, indexed.resources[index], holders);
    addSetupRows(list, name, indexed, indexed.resources[index], holders);
  });

  const latenessOf = ({ task, end }: StartColumn): number =>
    end * unit - (targetOf(indexed, tasks[task]) ?? Infinity);
  const worstOf = (chosen: readonly StartColumn[]): number =>
    chosen.reduce((worst, column) => Math.max(worst, latenessOf(column)), -Infinity);
  const hasWorst = worstOf(starts) > -Infinity;
  if (hasWorst) {
    const counted = byTask.filter((own) => worstOf(own) > -Infinity);
    const lower = worstOf(
      counted.map((own) => own.reduce((first, next) => (next.end < first.end ? next : first))),
    );
    columns.push({ name: indexed.objective, integer: true, lower, upper: worstOf(starts), cost: 1 });
    for (const [{ task }] of counted) {
      list.add(problem.tasks[task].id, [...termsOf(task, latenessOf), [starts.length, -1]], null, 0);
    }
  }

  return {
    model: { sense: 'min', offset: 0, columns, rows: list.rows },
    toSolution: (point) => {
      const chosen = starts.filter((_, column) => point[column] === 1);
      return scheduleOf(problem, unit, {
        starts: chosen.map(({ start }) => start),
        modes: chosen.map(({ mode }) => mode),
      });
    },
    toPoint: (solution) => {
      const placement = placementOf(problem, unit, solution);
      const isChosen = ({ task, mode, start }: StartColumn): boolean =>
        placement.starts[task] === start && placement.modes[task] === mode;
      const chosen = starts.filter(isChosen);
      if (chosen.length < tasks.length) return null;
      const point = starts.map((column): number => (isChosen(column) ? 1 : 0));
      return hasWorst ? [...point, worstOf(chosen)] : point;
    },
  };
}

function holdersByResource({ tasks, resources }: IndexedTasks, starts: readonly StartColumn[]): Holder[][] {
  const holders = resources.map((): Holder[] => []);
  starts.forEach((start, column) => {
    for (const { resource, amount } of tasks[start.task].modes[start.mode].uses) {
      holders[resource].push({ ...start, column, amount });
    }
  });
  return holders;
}

/** The load can rise only where a task starts, so those times alone need a row. */
function addCapacityRows(list: RowList, name: string, resource: IndexedResource, holders: Holder[]): void {
  const addIfBinding = (together: readonly Holder[]): void => {
    const mostByTask = new Map<number, number>();
    for (const { task, amount } of together)
      mostByTask.set(task, Math.max(amount, mostByTask.get(task) ?? 0));
    const most = [...mostByTask.values()].reduce((total, amount) => total + amount, 0);
    if (most <= resource.capacity) list.reserve(together.length);
    else
      list.add(
        name,
        together.map(({ column, amount }) => [column, amount]),
        null,
        resource.capacity,
      );
  };
  if (!resource.renewable) {
    addIfBinding(holders);
    return;
  }
  let running: Holder[] = [];
  for (const [time, starting] of groupByTime(holders, ({ start }) => start)) {
    running = running.filter(({ end }) => end > time).concat(starting);
    addIfBinding(running);
  }
}

/** A task of one family cannot start too soon after one of the other ends, unless a third starts between. */
function addSetupRows(
  list: RowList,
  name: string,
  { tasks }: IndexedTasks,
  { setups }: IndexedResource,
  holders: readonly Holder[],
): void {
  if (setups.length === 0) return;
  const byStart = groupByTime(holders, ({ start }) => start);
  const byEnd = groupByTime(holders, ({ end }) => end);
  const ofFamily = (group: readonly Holder[], family: number): Term[] =>
    group.filter(({ task }) => tasks[task].family === family).map(({ column }) => [column, 1]);

  for (const { from, to, duration } of setups) {
    let first = 0;
    for (const [end, ending] of byEnd) {
      while (first < byStart.length && byStart[first][0] < end) first++;
      const terms = ofFamily(ending, from);
      list.reserve(1);
      if (terms.length === 0) continue;
      for (let next = first; next < byStart.length && byStart[next][0] < end + duration; next++) {
        const [, starting] = byStart[next];
        const tooSoon = ofFamily(starting, to);
        if (tooSoon.length > 0) list.add(name, [...terms, ...tooSoon], null, 1);
        for (const { column } of starting) terms.push([column, -1]);
      }
    }
  }
}

function groupByTime(holders: readonly Holder[], timeOf: (holder: Holder) => number): [number, Holder[]][] {
  const groups = new Map<number, Holder[]>();
  for (const holder of holders) {
    const group = groups.get(timeOf(holder));
    if (group === undefined) groups.set(timeOf(holder), [holder]);
    else group.push(holder);
  }
  return [...groups].sort((a, b) => a[0] - b[0]);
}
