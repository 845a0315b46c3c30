import type { IndexedTasks } from './indexed';

export interface TimeWindows {
  readonly earliestStart: readonly number[];
  readonly latestEnd: readonly number[];
}

/** Narrows releases and the given latest ends along the precedences. Tasks on or after a cycle are left wider. */
export function timeWindowsOf({ tasks, links }: IndexedTasks, latestEnds: readonly number[]): TimeWindows {
  const shortest = tasks.map(({ modes }) =>
    modes.reduce((least, mode) => Math.min(least, mode.duration), Infinity),
  );
  const linksFrom = tasks.map((): (typeof links)[number][] => []);
  const waitingFor = tasks.map(() => 0);
  for (const link of links) {
    linksFrom[link.from].push(link);
    waitingFor[link.to]++;
  }

  const earliestStart = tasks.map(({ release }) => release);
  const order = [...tasks.keys()].filter((task) => waitingFor[task] === 0);
  for (const task of order) {
    for (const { to, minLag } of linksFrom[task]) {
      earliestStart[to] = Math.max(earliestStart[to], earliestStart[task] + shortest[task] + minLag);
      if (--waitingFor[to] === 0) order.push(to);
    }
  }
  const latestEnd = [...latestEnds];
  for (const task of order.reverse()) {
    for (const { to, minLag } of linksFrom[task]) {
      latestEnd[task] = Math.min(latestEnd[task], latestEnd[to] - shortest[to] - minLag);
    }
  }
  return { earliestStart, latestEnd };
}
