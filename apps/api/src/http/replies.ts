import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';

/** For JSON that is already text. */
export function sendJson(reply: FastifyReply, json: string, status = 200): void {
  void reply.code(status).type('application/json; charset=utf-8').send(json);
}

export function pageJson(items: readonly string[], nextCursor: string | null): string {
  return `{"data":[${items.join(',')}],"nextCursor":${JSON.stringify(nextCursor)}}`;
}

/** Asks for the next piece only when the client has taken the last. A failure on the way breaks the connection, so it cannot pass for the end. */
export function sendStream(reply: FastifyReply, mediaType: string, pieces: AsyncIterable<string>): void {
  void reply.type(mediaType).send(Readable.from(pieces, { objectMode: false }));
}

/** Aborts when the client has gone. */
export function departureOf(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  if (reply.raw.destroyed) controller.abort();
  else reply.raw.once('close', () => reply.raw.writableFinished || controller.abort());
  return controller.signal;
}
