import type { IndexedTasks } from '@primalq/problems';
import { groupByKey, membersOf } from '../groups';
import { type Means, Search } from '../search';
import type { Steps } from '../searcher';

/** The proof is done by then, and the answer should not wait long for a shorter list. */
const MOST_WORK = 300_000_000;
const MOST_WORK_PER_TRIAL = 20_000_000;

/**
 * Drops tasks, in ever smaller runs, as long as the rest are still proved to have no schedule by themselves.
 * Unless the work runs out, no single task of the result can be dropped.
 */
export function* shrinkConflict(
  problem: IndexedTasks,
  suspects: readonly number[],
  means: Means,
): Steps<readonly number[]> {
  const { meter } = means;
  const giveUpAt = meter.work + MOST_WORK;
  const urgent = leadingToDeadlines(problem);
  const likeliest = suspects.filter((task) => urgent.has(task));
  const refuted = likeliest.length < suspects.length ? yield* refute(problem, likeliest, means) : null;
  let conflict = refuted === null ? suspects : likeliest.filter((task) => refuted.has(task));
  for (let run = conflict.length; run > 1; ) {
    run = Math.ceil(run / 2);
    for (let from = 0; from < conflict.length && meter.work < giveUpAt; ) {
      const rest = conflict.toSpliced(from, run);
      const smaller = yield* refute(problem, rest, means);
      if (smaller === null) from += run;
      else conflict = rest.filter((task) => smaller.has(task));
      if (conflict.length < rest.length) from = 0;
    }
  }
  return conflict;
}

/** The tasks with a deadline, and all that come before them. */
function leadingToDeadlines({ tasks, links, horizon }: IndexedTasks): Set<number> {
  const linksInto = groupByKey(
    links.map(({ to }) => to),
    tasks.length,
  );
  const found = new Set([...tasks.keys()].filter((task) => tasks[task].deadline < horizon));
  for (const task of found) for (const link of membersOf(linksInto, task)) found.add(links[link].from);
  return found;
}

/** Those of the tasks that are proved to have no schedule, or null if they have one or it takes too long to tell. */
function* refute(problem: IndexedTasks, tasks: readonly number[], means: Means): Steps<Set<number> | null> {
  const { meter } = means;
  const search = new Search(restrict(problem, tasks), means);
  meter.work += 100_000 + 20 * problem.links.length + 500 * problem.resources.length;
  const giveUpAt = meter.work + MOST_WORK_PER_TRIAL + 5000 * tasks.length;
  for (const _ of search.run()) {
    if (search.standing.best !== null || meter.work > giveUpAt) return null;
    yield false;
  }
  return search.suspects && new Set(search.suspects.map((position) => tasks[position]));
}

function restrict(problem: IndexedTasks, tasks: readonly number[]): IndexedTasks {
  const positions = new Map(tasks.map((task, position) => [task, position]));
  const links = problem.links
    .filter(({ from, to }) => positions.has(from) && positions.has(to))
    .map((link) => ({
      ...link,
      from: positions.get(link.from) as number,
      to: positions.get(link.to) as number,
    }));
  return { ...problem, objective: 'makespan', tasks: tasks.map((task) => problem.tasks[task]), links };
}
