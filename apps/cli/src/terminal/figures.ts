import type { Progress } from '@primalq/problems';

/** With thousands separated. `toLocaleString` would load the locale data, which takes longer than a small solve. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function duration(ms: number): string {
  if (ms < 10) return `${ms.toFixed(1)} ms`;
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

export function describeProgress({ iteration, objective, bound, gap }: Progress): string {
  return [
    `iteration ${grouped(iteration)}`,
    objective === null ? 'no solution yet' : `best ${objective}`,
    ...(bound === null ? [] : [`bound ${bound}`]),
    ...(gap === null ? [] : [`gap ${percent(gap)}`]),
  ].join(', ');
}
