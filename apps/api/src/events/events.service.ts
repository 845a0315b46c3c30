import { Injectable } from '@nestjs/common';
import { InputError } from '@primalq/problems';
import {
  eventsIn,
  isBatchId,
  isoTime,
  mergeJson,
  type NamedEvent,
  readLog,
  Store,
  StoreRefusal,
  StoreUnavailableError,
} from '@primalq/store';
import type { FastifyReply } from 'fastify';
import { CursorParameter, NumberParameter } from '../http/queries.dto';
import { departureOf, pageJson, sendJson, sendStream } from '../http/replies';
import { ChangesService } from './changes.service';

const EVENT_ID = /^\d{1,15}$/;
const EVENTS_A_READ = 2000;
/** All that is held for a client that has stopped reading, beside one packed slice of the log. */
const PIECE_CHARS = 2 ** 14;
const KEEP_ALIVE_MS = 10_000;

export class EventsQuery {
  @CursorParameter(EVENT_ID)
  cursor?: string;

  @NumberParameter('integer', 1, 10_000, 'The most events on a page of the list; 1,000 by default.')
  limit: number = 1000;
}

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
    { cursor = '0', limit }: EventsQuery,
  ): Promise<void> {
    this.store.shardOf(prefix, id);
    const { accept = '', 'last-event-id': lastEventId } = reply.request.headers;
    if (lastEventId && !EVENT_ID.test(String(lastEventId)))
      throw InputError.at('Last-Event-ID', 'is not the id of an event');
    const afterId = Number(lastEventId || cursor);
    if (accept.includes('application/json') && !accept.includes('text/event-stream')) {
      return sendJson(reply, await this.page(tenant, id, afterId, limit));
    }

    const { hasEnded, lastEventId: lastId } = await readLog(
      this.store,
      tenant,
      id,
      Number.MAX_SAFE_INTEGER,
      0,
    );
    // 204 is how a browser's EventSource is told not to connect again.
    if (hasEnded && afterId >= lastId) return void reply.code(204).send();
    reply.headers({ 'cache-control': 'no-cache', 'x-accel-buffering': 'no' });
    sendStream(reply, 'text/event-stream', this.follow(tenant, id, afterId, departureOf(reply)));
  }

  private async page(tenant: string, id: string, afterId: number, limit: number): Promise<string> {
    const slice = await readLog(this.store, tenant, id, afterId, limit);
    const render = eventRenderer(id);
    const events: string[] = [];
    let lastId = afterId;
    for (const event of eventsIn(slice, afterId)) {
      lastId = event.id;
      if (events.push(render(event)) === limit) break;
    }
    return pageJson(events, lastId < slice.lastEventId ? String(lastId) : null);
  }

  private async *follow(
    tenant: string,
    id: string,
    afterId: number,
    departure: AbortSignal,
  ): AsyncGenerator<string> {
    const render = eventRenderer(id);
    const watch = this.changes.watch(id, departure);
    let lastId = afterId;
    let quietSince = -Infinity;
    try {
      while (!watch.isOver) {
        if (performance.now() - quietSince >= KEEP_ALIVE_MS) {
          yield ':\n\n';
          quietSince = performance.now();
        }
        const slice = await readLog(this.store, tenant, id, lastId, EVENTS_A_READ).catch(
          nullWhileUnavailable,
        );
        let piece = '';
        for (const event of slice === null ? [] : eventsIn(slice, lastId)) {
          piece += `id: ${event.id}\nevent: ${event.type}\ndata: ${render(event)}\n\n`;
          lastId = event.id;
          if (piece.length < PIECE_CHARS) continue;
          yield piece;
          piece = '';
        }
        if (piece !== '') yield piece;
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
