import { createHash } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { type Fault, InputError } from '@primalq/problems';
import type { ReadFlags } from '../commands/shared-flags';
import { withFileErrors } from '../files/file-errors';
import { type InputPath, isNdjson, labelOf, readBytes, STANDARD_INPUT } from '../files/input-paths';

interface Source extends InputPath {
  /** What a pipe gave, since it cannot be read again. */
  readonly kept?: Uint8Array;
  readonly isLines: boolean;
}

/** Files as the lines of one NDJSON upload. The service reads the problems, so a large batch costs little here. */
export class JobLines {
  /** The upload's line on which each source starts. */
  private firstLines: number[] = [];

  private constructor(
    private readonly sources: readonly Source[],
    private readonly flags: ReadFlags,
  ) {}

  static async open(inputs: readonly InputPath[], flags: ReadFlags): Promise<JobLines> {
    const sources: Source[] = [];
    for (const input of inputs) {
      const isFile =
        input.path !== STANDARD_INPUT && withFileErrors(input.path, () => statSync(input.path)).isFile();
      const kept = isFile ? undefined : await readBytes(input.path);
      sources.push({
        ...input,
        kept,
        isLines: isNdjson(input.name) || (kept !== undefined && looksLikeNdjson(kept)),
      });
    }
    return new JobLines(sources, flags);
  }

  /** Changes when any name or any byte does. */
  async fingerprint(): Promise<string> {
    const hash = createHash('sha256');
    for (const source of this.sources) {
      hash.update(`\0${source.name}\0`);
      if (source.isLines) for await (const chunk of rawStream(source)) hash.update(chunk);
      else hash.update(source.kept ?? (await readBytes(source.path)));
    }
    return hash.digest('hex');
  }

  async *lines(): AsyncGenerator<string> {
    this.firstLines = [];
    let number = 1;
    for (const source of this.sources) {
      this.firstLines.push(number);
      for await (const line of source.isLines ? jobsOfNdjson(source) : [await this.jobOfFile(source)]) {
        number++;
        yield line;
      }
    }
  }

  /** Places a fault that the service found on a line of the upload in the user's own file. */
  locate(fault: Fault): Fault {
    const [, line, rest] = /^line (\d+)[:,.]? ?(.*)$/s.exec(fault.path) ?? [];
    const index = this.firstLines.findLastIndex((first) => first <= Number(line));
    if (index === -1) return fault;
    const { path, isLines } = this.sources[index];
    const inside = isLines
      ? [`line ${Number(line) - this.firstLines[index] + 1}`, rest]
      : [rest.replace(/^file\b[.:]? ?(content\b[.:]? ?)?/, '')];
    return { path: [labelOf(path), ...inside].filter(Boolean).join(': '), message: fault.message };
  }

  private async jobOfFile({ path, name, kept }: Source): Promise<string> {
    const { format, charset } = this.flags;
    const bytes = kept ?? (await readBytes(path));
    const content = Buffer.from(bytes).toString('base64');
    return JSON.stringify({ file: { name, format, charset, content, encoding: 'base64' } });
  }
}

/** Whether the first line is a whole object. */
function looksLikeNdjson(bytes: Uint8Array): boolean {
  const end = bytes.indexOf(0x0a);
  const line = new TextDecoder().decode(end === -1 ? bytes : bytes.subarray(0, end));
  try {
    return typeof JSON.parse(line) === 'object';
  } catch {
    return false;
  }
}

function rawStream({ path, kept }: Source): Readable {
  return kept === undefined ? createReadStream(path) : Readable.from([kept]);
}

/** Blank lines stay, so that the service's line numbers are the file's. Numbers are never parsed, so none is rounded. */
async function* jobsOfNdjson(source: Source): AsyncGenerator<string> {
  const raw = rawStream(source);
  const chunks: AsyncIterable<Uint8Array> = /\.gz$/i.test(source.name)
    ? pipeline(raw, createGunzip(), () => undefined)
    : raw;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let partLine = '';
  try {
    for await (const chunk of chunks) {
      decoder ??= new TextDecoder({ 255: 'utf-16le', 254: 'utf-16be' }[chunk[0]] ?? 'utf-8', { fatal: true });
      const lines = decoder.decode(chunk, { stream: true }).split('\n');
      lines[0] = partLine + lines[0];
      partLine = lines.pop() as string;
      yield* lines;
    }
    partLine += decoder?.decode() ?? '';
  } catch (error) {
    throw InputError.at(labelOf(source.path), `cannot be read: ${(error as Error).message}`);
  }
  if (partLine !== '') yield partLine;
}
