import { decodeText } from '@primalq/formats';
import { conform, DEFAULT_LIMITS, parseJson, TooLargeError } from '@primalq/problems';
import type { Static, TSchema } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';

const SMALL_BODY_BYTES = 2 ** 16;

export function tooLarge(what: string, limit: number): TooLargeError {
  return new TooLargeError([{ path: '', message: `${what} is larger than the limit of ${limit} bytes` }]);
}

/** The body's bytes as they arrive. Stopping early leaves the connection open for the answer. */
export async function* bodyChunks(request: FastifyRequest, limit: number): AsyncGenerator<Buffer> {
  if (Number(request.headers['content-length']) > limit) throw tooLarge('the body', limit);
  let bytes = 0;
  for await (const chunk of request.raw.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > limit) throw tooLarge('the body', limit);
    yield chunk;
  }
}

export async function readBody(request: FastifyRequest, limit: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(request, limit)) chunks.push(chunk);
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** For the routes whose body is a few fields. No body is an empty object. */
export async function readSmallJson<Schema extends TSchema>(
  request: FastifyRequest,
  schema: Schema,
): Promise<Static<Schema>> {
  const bytes = await readBody(request, SMALL_BODY_BYTES);
  const text = decodeText(bytes, { limits: { ...DEFAULT_LIMITS, unpackedBytes: SMALL_BODY_BYTES } });
  return conform(schema, text.trim() === '' ? {} : parseJson(text));
}
