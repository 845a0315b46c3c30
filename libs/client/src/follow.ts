import type { Page } from '@primalq/problems';
import { createParser } from 'eventsource-parser';
import { sleep } from './retry';
import { BrokenStream, type Transport } from './transport';
import type { CallOptions, EventOptions, JobEventFilter } from './types';

/** Shorter than the idle time-outs of common proxies. */
const WAIT_SECONDS = 25;
const REOPEN_DELAY_MS = 200;

const END = /^(job|batch)\.(completed|cancelled|failed)$/;

export function hasEnded({ state }: { readonly state: string }): boolean {
  return state === 'completed' || state === 'cancelled' || state === 'failed';
}

export async function waitForEnd<Resource extends { readonly state: string }>(
  transport: Transport,
  path: string,
  { signal }: CallOptions,
): Promise<Resource> {
  for (;;) {
    const resource = await transport.json<Resource>({ path, query: { wait: WAIT_SECONDS }, signal });
    if (hasEnded(resource)) return resource;
    // A service that is stopping answers at once.
    await sleep(REOPEN_DELAY_MS, signal);
  }
}

/** The events of the job or batch at `path`, each once and in order, across lost connections, until its end. */
export async function* followEvents<Event extends { readonly id: number; readonly type: string }>(
  transport: Transport,
  path: string,
  { after, signal, ...query }: EventOptions & JobEventFilter,
): AsyncGenerator<Event, void> {
  const backoff = transport.backoff(signal);
  let lastId = after;
  let isAtEnd = false;
  let hadEnded = false;
  for (;;) {
    const arrived: Event[] = [];
    const parser = createParser({ onEvent: ({ data }) => arrived.push(JSON.parse(data)) });
    const headers = { accept: 'text/event-stream', 'last-event-id': lastId?.toString() };
    try {
      for await (const text of transport.stream({ path: `${path}/events`, query, headers, signal })) {
        backoff.reset();
        parser.feed(text);
        for (const event of arrived.splice(0)) {
          signal?.throwIfAborted();
          [lastId, isAtEnd, hadEnded] = [event.id, END.test(event.type), false];
          yield event;
        }
      }
    } catch (error) {
      if (!(error instanceof BrokenStream)) throw error;
      await backoff.after(error);
      continue;
    }
    if (isAtEnd || hadEnded) return;
    // The stream closed on no end: the service is stopping, or the end lies before `after`.
    hadEnded = hasEnded(await transport.json({ path, signal }));
    if (!hadEnded) await sleep(REOPEN_DELAY_MS, signal);
  }
}

/** The lines of an NDJSON reply that takes `?from=`, each once, across lost connections. */
export async function* followLines<Item>(
  transport: Transport,
  path: string,
  { from = 0, signal }: CallOptions & { readonly from?: number },
): AsyncGenerator<Item, void> {
  const backoff = transport.backoff(signal);
  const headers = { accept: 'application/x-ndjson' };
  let read = from;
  for (;;) {
    let partLine = '';
    try {
      for await (const text of transport.stream({
        path,
        query: { from: read || undefined },
        headers,
        signal,
      })) {
        const lines = text.split('\n');
        lines[0] = partLine + lines[0];
        partLine = lines.pop() as string;
        for (const line of lines) {
          signal?.throwIfAborted();
          backoff.reset();
          read++;
          yield JSON.parse(line);
        }
      }
      if (partLine === '') return;
      throw new BrokenStream(transport.url, new Error('the reply broke off in the middle of a line'));
    } catch (error) {
      if (!(error instanceof BrokenStream)) throw error;
      await backoff.after(error);
    }
  }
}

/** Every item of a paged list, as in `everyItem((cursor) => client.jobs.list({ cursor }))`. */
export async function* everyItem<Item>(
  pageAt: (cursor: string | undefined) => Promise<Page<Item>>,
): AsyncGenerator<Item, void> {
  let cursor: string | undefined;
  do {
    const page = await pageAt(cursor);
    yield* page.data;
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
}
