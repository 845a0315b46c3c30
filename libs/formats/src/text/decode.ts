import { DEFAULT_LIMITS, type InputLimits } from '@primalq/problems';
import { ChunkDecoder } from './chunk-decoder';
import { unpack, unpackStream } from './gzip';

/** DOS programs end a text with Ctrl-Z. */
const END_MARK = '\x1a';

export interface DecodeOptions {
  /** The encoding, for a text that does not mark its own. */
  readonly charset?: string;
  readonly limits?: InputLimits;
  /** Told when the encoding had to be guessed. */
  readonly warn?: (warning: string) => void;
}

/** Unpacks gzip and decodes, whatever the byte-order mark or encoding. Lines end in LF or CRLF. Throws `InputError`. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const decoder = new ChunkDecoder(options.charset);
  const text = decoder.end(unpack(bytes, (options.limits ?? DEFAULT_LIMITS).unpackedBytes));
  if (decoder.warning !== null) options.warn?.(decoder.warning);
  return withoutLoneReturns(withoutEndMark(text));
}

/** `decodeText` for a stream. The pieces are of any size, and need not end where lines do. */
export async function* decodeStream(
  chunks: AsyncIterable<Uint8Array>,
  options: DecodeOptions = {},
): AsyncGenerator<string> {
  const decoder = new ChunkDecoder(options.charset);
  let held = '';
  for await (const chunk of unpackStream(chunks, (options.limits ?? DEFAULT_LIMITS).unpackedBytes)) {
    const text = held + decoder.write(chunk);
    // What these two mean depends on what follows them.
    held = text.endsWith('\r') || text.endsWith(END_MARK) ? text.slice(-1) : '';
    if (text !== held) yield withoutLoneReturns(text.slice(0, text.length - held.length));
  }
  const rest = withoutEndMark(held + decoder.end());
  if (rest !== '') yield withoutLoneReturns(rest);
  if (decoder.warning !== null) options.warn?.(decoder.warning);
}

/** Old Macintosh programs end a line with CR alone. */
function withoutLoneReturns(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
}

function withoutEndMark(text: string): string {
  return text.endsWith(END_MARK) ? text.slice(0, -1) : text;
}
