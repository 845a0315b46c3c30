import { everyItem } from '@primalq/client';
import { hasEnded, type Job, type JobEvent } from '@primalq/problems';
import { useMemo } from 'preact/hooks';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';

/** A running job makes some 10^5 iterations a second, so only those of a short job that has ended are read. */
const MOST_ITERATIONS_READ = 2000;
const NO_EVENTS: readonly JobEvent[] = [];

/** The job's log so far. Each poll reads only what is new. */
export function useJobEvents({ id, state, progress, finishedAt }: Job): readonly JobEvent[] {
  const iterations = hasEnded(state) && progress.iteration <= MOST_ITERATIONS_READ;
  const log = useMemo(() => ({ events: NO_EVENTS }), [id, iterations]);
  const readOn = async (signal: AbortSignal): Promise<readonly JobEvent[]> => {
    const after = log.events.at(-1)?.id.toString();
    const arrived: JobEvent[] = [];
    const pages = everyItem((cursor = after) =>
      api().jobs.listEvents(id, { cursor, iterations, limit: 10_000, signal }),
    );
    for await (const event of pages) arrived.push(event);
    signal.throwIfAborted();
    if (arrived.length > 0) log.events = log.events.concat(arrived);
    return log.events;
  };
  return useLive(readOn, [log, state, finishedAt], hasEnded(state) ? null : 1000).value ?? NO_EVENTS;
}
