import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, quote } from '@primalq/problems';
import type Iconv from 'iconv-lite';
import { decodeMostlyUtf8, guessCodePage, iconv, isMostlyUtf8 } from './code-pages';

const BYTE_ORDER_MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const BYTES_TO_RECOGNISE = 64;
const NOTHING: Buffer = Buffer.alloc(0);

/** Bytes in, text out, in pieces of any size. A mark in the file outranks `charset`, which outranks a guess. */
export class ChunkDecoder {
  /** Set once the encoding had to be guessed. */
  warning: string | null = null;

  private held = NOTHING;
  private isRecognised = false;
  private isAtStart = true;
  private hasSeenUtf8 = false;
  /** Null while the text is UTF-8. */
  private other: ReturnType<typeof Iconv.getDecoder> | null = null;

  constructor(private readonly charset?: string) {}

  write(chunk: Uint8Array): string {
    return this.decode(chunk, false);
  }

  end(chunk: Uint8Array = NOTHING): string {
    return this.decode(chunk, true) + (this.other?.end() ?? '');
  }

  private decode(chunk: Uint8Array, isLast: boolean): string {
    const bytes =
      this.held.length > 0
        ? Buffer.concat([this.held, chunk])
        : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    this.held = NOTHING;
    if (!this.isRecognised) {
      if (bytes.length < BYTES_TO_RECOGNISE && !isLast) {
        this.held = Buffer.from(bytes);
        return '';
      }
      const encoding = markedEncoding(bytes) ?? this.charset ?? 'utf-8';
      if (!/^(utf-?8|(us-)?ascii)$/i.test(encoding)) this.other = decoderFor(encoding);
      this.hasSeenUtf8 = markedEncoding(bytes) === 'utf-8';
      this.isRecognised = true;
    }
    const text = this.other?.write(bytes) ?? this.decodeUtf8(bytes, isLast);
    if (!this.isAtStart || text === '') return text;
    this.isAtStart = false;
    return text.replace(/^\ufeff+/, '');
  }

  private decodeUtf8(bytes: Buffer, isLast: boolean): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    const complete = bytes.subarray(0, isLast ? bytes.length : endOfLastCharacter(bytes));
    const isValid = isUtf8(complete);
    if (isValid || this.hasSeenUtf8 || isMostlyUtf8(complete)) {
      this.hasSeenUtf8 ||= !isAscii(complete);
      this.held = Buffer.from(bytes.subarray(complete.length));
      if (isValid) return complete.toString('utf8');
      this.warning = 'the text is UTF-8 apart from a few bytes, which were read as windows-1252';
      return decodeMostlyUtf8(complete);
    }
    const { name, sample } = guessCodePage(bytes);
    this.warning =
      `the text is not UTF-8 and was read as ${name}, which gives ${quote(sample)}; ` +
      'if that is wrong, name the charset or save the file as UTF-8';
    this.other = decoderFor(name);
    return this.other.write(bytes);
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero that stands beside each ASCII character. */
function markedEncoding(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked !== undefined) return marked[0];
  const zeros = [0, 0];
  const length = Math.min(bytes.length, BYTES_TO_RECOGNISE);
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 16 <= length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Where a UTF-8 sequence starts that the next chunk may finish, or the length if there is none. */
function endOfLastCharacter(bytes: Buffer): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < Math.clz32(~byte << 24) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function decoderFor(charset: string): ReturnType<typeof Iconv.getDecoder> {
  // As browsers do: files that say Latin-1 use the characters that Windows added to it.
  const name = /^(iso-?8859-1|latin-?1)$/i.test(charset) ? 'windows-1252' : charset;
  const isKnown: boolean = !/^(base64|hex|_|constructor)/i.test(name) && iconv().encodingExists(name);
  if (!isKnown) {
    throw InputError.at('charset', `no encoding ${quote(charset)}; try utf-8, windows-1250 or shift_jis`);
  }
  return iconv().getDecoder(name as Iconv.Encoding);
}
