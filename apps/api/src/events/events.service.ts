import { Injectable } from '@nestjs/common';
import { InputError } from '@primalq/problems';
import {
  eventsIn,
  isBatchId,
  isoTime,
  type LogQuery,
  mergeJson,
  type NamedEvent,
  readLog,
  Store,
  StoreRefusal,
  StoreUnavailableError,
} from '@primalq/store';
import type { FastifyReply } from 'fastify';
import { departureOf, pageJson, sendJson, sendStream } from '../http/replies';
import { ChangesService } from './changes.service';
import { EVENT_ID, type EventsQuery } from './events.dto';

const EVENTS_A_READ = 2000;
/** All that is held for a client that has stopped reading, beside one packed slice of the log. */
const PIECE_CHARS = 2 ** 14;
const KEEP_ALIVE_MS = 10_000;

function eventRenderer(subjectId: string): (event: NamedEvent) => string {
  const subject = JSON.stringify(isBatchId(subjectId) ? { batchId: subjectId } : { jobId: subjectId });
  let [lastTime, timestamp] = [Number.NaN, ''];
  return ({ id, type, time, dataJson }) => {
    if (time !== lastTime) [lastTime, timestamp] = [time, isoTime(time)];
    return `{"id":${id},"type":"${type}","timestamp":"${timestamp}","data":${mergeJson(subject, dataJson === '{}' ? null : dataJson)}}`;
  };
}

/** The event log of a job or a batch, as a live stream or as a list. */
@Injectable()
export class EventsService {
  constructor(
    private readonly store: Store,
    private readonly changes: ChangesService,
  ) {}

  async send(
    reply: FastifyReply,
    tenant: string,
    prefix: 'job' | 'bat',
    id: string,
    { cursor = '0', limit, iterations }: EventsQuery,
  ): Promise<void> {
    this.store.shardOf(prefix, id);
    const { accept = '', 'last-event-id': lastEventId } = reply.request.headers;
    if (lastEventId && !EVENT_ID.test(String(lastEventId)))
      throw InputError.at('Last-Event-ID', 'is not the id of an event');
    const afterId = Number(lastEventId || cursor);
    const query = { tenant, id, withIterations: iterations !== 'false' };
    if (accept.includes('application/json') && !accept.includes('text/event-stream')) {
      return sendJson(reply, await this.page(query, afterId, limit));
    }

    const { hasEnded, lastEventId: lastId } = await readLog(this.store, query, Number.MAX_SAFE_INTEGER, 0);
    // 204 is how a browser's EventSource is told not to connect again.
    if (hasEnded && afterId >= lastId) return void reply.code(204).send();
    reply.headers({ 'cache-control': 'no-cache', 'x-accel-buffering': 'no' });
    sendStream(reply, 'text/event-stream', this.follow(query, afterId, departureOf(reply)));
  }

  private async page(query: LogQuery, afterId: number, limit: number): Promise<string> {
    const slice = await readLog(this.store, query, afterId, limit);
    const render = eventRenderer(query.id);
    const events: string[] = [];
    let lastId = slice.completeTo;
    for (const event of eventsIn(slice, afterId)) {
      if (events.push(render(event)) < limit) continue;
      lastId = event.id;
      break;
    }
    return pageJson(events, lastId < slice.lastEventId ? String(lastId) : null);
  }

  private async *follow(query: LogQuery, afterId: number, departure: AbortSignal): AsyncGenerator<string> {
    const render = eventRenderer(query.id);
    const watch = this.changes.watch(query.id, departure);
    let lastId = afterId;
    let quietSince = -Infinity;
    try {
      while (!watch.isOver) {
        if (performance.now() - quietSince >= KEEP_ALIVE_MS) {
          yield ':\n\n';
          quietSince = performance.now();
        }
        const slice = await readLog(this.store, query, lastId, EVENTS_A_READ).catch(nullWhileUnavailable);
        let piece = '';
        for (const event of slice === null ? [] : eventsIn(slice, lastId)) {
          piece += `id: ${event.id}\nevent: ${event.type}\ndata: ${render(event)}\n\n`;
          if (piece.length < PIECE_CHARS) continue;
          yield piece;
          piece = '';
        }
        if (piece !== '') yield piece;
        lastId = Math.max(lastId, slice?.completeTo ?? 0);
        if (slice !== null && lastId < slice.lastEventId) continue;
        if (slice?.hasEnded) return;
        await watch.next();
      }
    } catch (error) {
      // The job or batch was deleted, so it has no more events.
      if (!(error instanceof StoreRefusal)) throw error;
    } finally {
      watch.close();
    }
  }
}

/** A stream outlasts an outage of Redis. */
function nullWhileUnavailable(error: unknown): null {
  if (error instanceof StoreUnavailableError) return null;
  throw error;
}
