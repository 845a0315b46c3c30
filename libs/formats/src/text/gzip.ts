import { InputError, TooLargeError } from '@primalq/problems';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function tooLargeUnpacked(limit: number): InputError {
  return tooLarge(`the file unpacks to more than the limit of ${limit} bytes`);
}

function tooLarge(message: string): InputError {
  return new TooLargeError([{ path: '', message }]);
}

function damaged(error: unknown): InputError {
  return InputError.at('', `the gzip file is damaged: ${(error as Error).message}`);
}

/** The bytes themselves, or what they hold if they are gzipped. */
export function unpack(bytes: Uint8Array, limit: number): Uint8Array {
  if (!isGzip(bytes)) {
    if (bytes.length > limit) throw tooLarge(`the file is larger than the limit of ${limit} bytes`);
    return bytes;
  }
  try {
    return process.getBuiltinModule('node:zlib').gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw isTooLarge ? tooLargeUnpacked(limit) : damaged(error);
  }
}

/** `unpack` for a stream. Only gzip is held to the limit: the size of a plain stream is the caller's to judge. */
export async function* unpackStream(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
): AsyncGenerator<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < 2) {
    const next = await source.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => source };
    } finally {
      // A reader that stops within the head must still let go of the source, or nobody else can drain it.
      await source.return?.();
    }
  }
  if (!isGzip(head)) return yield* whole();

  const gunzip = process.getBuiltinModule('node:zlib').createGunzip();
  // A failure at either end destroys `gunzip` with its error, which the loop below then throws.
  process.getBuiltinModule('node:stream').pipeline(whole(), gunzip, () => {});
  let size = 0;
  try {
    for await (const chunk of gunzip) {
      size += chunk.length;
      if (size > limit) throw tooLargeUnpacked(limit);
      yield chunk;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(error) : error;
  }
}
