import type { Batch } from '@primalq/problems';

/** The rate is that of about this long, so that it follows a change in the number of workers. */
const WINDOW_MS = 20_000;
const SHORTEST_WINDOW_MS = 2000;

export interface Pace {
  readonly jobsPerSecond: number | null;
  readonly msLeft: number | null;
}

export function endedIn({ counts }: Batch): number {
  return counts.completed + counts.cancelled + counts.failed;
}

/** Estimates a batch's rate and time left from the readings that it is given. */
export class PaceMeter {
  private readings: { readonly at: number; readonly solved: number }[] = [];

  read({ state, counts, startedAt, finishedAt }: Batch, now: number): Pace {
    // Cancelling a job takes no time, so it says nothing of the rate.
    const solved = counts.completed + counts.failed;
    if (state !== 'running' || solved < (this.readings.at(-1)?.solved ?? 0)) this.readings = [];
    if (startedAt === null || state === 'paused') return { jobsPerSecond: null, msLeft: null };

    let since = { at: Date.parse(startedAt), solved: 0 };
    if (state === 'running') {
      this.readings.push({ at: now, solved });
      // The window stretches for slow jobs, so that it always holds the end of one.
      while (this.readings[1]?.at < now - WINDOW_MS && this.readings[1].solved < solved)
        this.readings.shift();
      const [oldest] = this.readings;
      if (now - oldest.at >= SHORTEST_WINDOW_MS && oldest.solved < solved) since = oldest;
    }
    const elapsedMs = (finishedAt === null ? now : Date.parse(finishedAt)) - since.at;
    if (solved === since.solved || elapsedMs <= 0) return { jobsPerSecond: null, msLeft: null };
    const jobsPerMs = (solved - since.solved) / elapsedMs;
    const left = counts.queued + counts.running;
    return { jobsPerSecond: 1000 * jobsPerMs, msLeft: left === 0 ? null : left / jobsPerMs };
  }
}
