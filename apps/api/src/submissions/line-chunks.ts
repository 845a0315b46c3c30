import { tooLarge } from '../http/body';

/** Enough lines to be worth a trip to a thread and to Redis. */
const CHUNK_CHARS = 2 ** 18;

export interface LineChunk {
  readonly text: string;
  readonly firstLine: number;
}

function countLines(text: string): number {
  let lines = 1;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** Regroups a stream of text into runs of whole lines. */
export async function* lineChunks(
  pieces: AsyncIterable<string>,
  longestLine: number,
): AsyncGenerator<LineChunk> {
  let pending = '';
  let wholeChars = 0;
  let firstLine = 1;
  for await (const piece of pieces) {
    const lastBreak = piece.lastIndexOf('\n');
    const openChars = pending.length - wholeChars + (lastBreak === -1 ? piece.length : piece.indexOf('\n'));
    if (openChars > longestLine) throw tooLarge(`line ${firstLine + countLines(pending) - 1}`, longestLine);
    if (lastBreak !== -1) wholeChars = pending.length + lastBreak + 1;
    pending += piece;
    if (wholeChars < CHUNK_CHARS) continue;

    const text = pending.slice(0, wholeChars - 1);
    yield { text, firstLine };
    firstLine += countLines(text);
    pending = pending.slice(wholeChars);
    wholeChars = 0;
  }
  if (pending !== '') yield { text: pending, firstLine };
}
