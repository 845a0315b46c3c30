import { unpackIterations } from './iteration-block';
import type { LogSlice, NamedEvent } from './read-log';

function* keptEvents({ named, blocks }: LogSlice, afterId: number): Generator<NamedEvent> {
  let next = 0;
  for (const { firstId, count, packed } of blocks) {
    while (next < named.length && named[next].id < firstId) yield named[next++];
    let id = firstId;
    for (const { time, data } of unpackIterations(packed, count)) {
      if (id > afterId) yield { id, time, type: 'job.iteration', dataJson: JSON.stringify(data) };
      id++;
    }
  }
  yield* named.slice(next);
}

/** A slice's events after `afterId`, in order, with `events.skipped` in place of each run that retention dropped. */
export function* eventsIn(slice: LogSlice, afterId: number): Generator<NamedEvent, void> {
  if (!slice.withIterations) return yield* slice.named;
  let lastId = afterId;
  let lastTime: number | undefined;
  const skippedTo = (id: number, time: number): NamedEvent => ({
    id,
    time: lastTime ?? time,
    type: 'events.skipped',
    dataJson: `{"count":${id - lastId}}`,
  });
  for (const event of keptEvents(slice, afterId)) {
    if (event.id > slice.completeTo) break;
    if (event.id > lastId + 1) yield skippedTo(event.id - 1, event.time);
    yield event;
    lastId = event.id;
    lastTime = event.time;
  }
  if (slice.completeTo > lastId) yield skippedTo(slice.completeTo, Date.now());
}
