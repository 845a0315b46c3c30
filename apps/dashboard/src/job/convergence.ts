import type { Job, JobEvent, Numeric } from '@primalq/problems';

export interface Moment {
  readonly iteration: number;
  /** Of solving: time spent queued, paused or without a worker is left out. */
  readonly seconds: number;
}

export interface Sample extends Moment {
  readonly objective: Numeric | null;
  readonly bound: Numeric | null;
}

export interface Convergence {
  readonly samples: readonly Sample[];
  readonly checkpoints: readonly Moment[];
  readonly resumes: readonly Moment[];
}

/** The course of a solve: its log, and then the job's own figures, which are newer than the log's last. */
export function convergenceOf(
  events: readonly JobEvent[],
  { state, progress, result }: Pick<Job, 'state' | 'progress' | 'result'>,
  now: number,
): Convergence {
  const samples: Sample[] = [];
  const checkpoints: Moment[] = [];
  const resumes: Moment[] = [];
  let solvedMs = 0;
  /** The time of the last sign of work; null between runs. */
  let workedAt: number | null = null;
  const workUntil = (time: number): number => {
    solvedMs += Math.max(0, time - (workedAt ?? time));
    workedAt = Math.max(time, workedAt ?? time);
    return solvedMs / 1000;
  };

  for (const event of events) {
    const time = Date.parse(event.timestamp);
    switch (event.type) {
      case 'job.started':
        workedAt = time;
        break;
      case 'job.resumed':
        workedAt = time;
        resumes.push({ iteration: event.data.fromIteration, seconds: solvedMs / 1000 });
        break;
      case 'job.iteration':
      case 'job.improved':
      case 'job.progress': {
        const { iteration, objective, bound } = event.data;
        samples.push({ iteration, seconds: workUntil(time), objective, bound });
        break;
      }
      case 'job.checkpointed':
        checkpoints.push({ iteration: event.data.iteration, seconds: workUntil(time) });
        break;
      case 'job.paused':
      case 'job.completed':
      case 'job.cancelled':
      case 'job.failed':
        workedAt = null;
        break;
    }
  }

  if (state === 'running') workUntil(now);
  if (events.length > 0 && progress.iteration >= (samples.at(-1)?.iteration ?? 0)) {
    const { iteration, objective, bound } = progress;
    samples.push({
      iteration,
      seconds: Math.max(solvedMs, result?.stats.solveMs ?? 0) / 1000,
      objective,
      bound,
    });
  }
  return { samples, checkpoints, resumes };
}

/** The samples in strictly rising order of `axis`, as a chart needs them. A later one replaces any that it does not pass. */
export function risingAlong(axis: keyof Moment, samples: readonly Sample[]): Sample[] {
  const rising: Sample[] = [];
  for (const sample of samples) {
    while (rising.length > 0 && rising[rising.length - 1][axis] >= sample[axis]) rising.pop();
    rising.push(sample);
  }
  return rising;
}
