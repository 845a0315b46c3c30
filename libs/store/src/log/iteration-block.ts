import {
  ENGINE_NAMES,
  type EngineName,
  type Exact,
  type Iteration,
  type Numeric,
  toNumeric,
} from '@primalq/problems';

/*
 * A block is base64 of: its format, its first iteration, its first time and its duration, then one record for
 * each iteration. A record is a byte of flags, then the figures that changed, then the cut. Numbers are varints,
 * so a primal iteration takes about three bytes.
 */
const BLOCK_FORMAT = 1;
const ENGINE_MASK = 0b111;
const HAS_CUT = 1 << 3;
const IS_TRANSITION = 1 << 4;
const IS_PHASE_ONE = 1 << 5;
const NEW_OBJECTIVE = 1 << 6;
const NEW_BOUND = 1 << 7;

/** A figure starts with 0 if it is JSON text, and otherwise is an integer in zigzag form, plus 1. */
const AS_TEXT = 0;
const LARGEST_ZIGZAG = 2 ** 51;
const HEADER_ROOM = 32;
const RECORD_ROOM = 48;

interface Cut {
  readonly phase: number;
  readonly pivotColumn: number;
  readonly sourceRow: number;
  readonly isTransition: boolean;
}

/** Packs iterations as they come, at a few nanoseconds each. */
export class IterationPacker {
  count = 0;
  private bytes = Buffer.allocUnsafe(2 ** 16);
  private end = HEADER_ROOM;
  private objective: Exact | null = null;
  private bound: Exact | null = null;

  add(engine: EngineName, objective: Exact | null, bound: Exact | null, cut?: Cut): void {
    this.reserve(RECORD_ROOM);
    const flagsAt = this.end++;
    let flags = engine === 'primal' ? 0 : ENGINE_NAMES.indexOf(engine);
    if (objective !== this.objective) {
      flags |= NEW_OBJECTIVE;
      this.objective = objective;
      this.writeFigure(objective);
    }
    if (bound !== this.bound) {
      flags |= NEW_BOUND;
      this.bound = bound;
      this.writeFigure(bound);
    }
    if (cut !== undefined) {
      flags |= HAS_CUT | (cut.isTransition ? IS_TRANSITION : 0) | (cut.phase === 1 ? IS_PHASE_ONE : 0);
      this.writeVarint(cut.pivotColumn);
      this.writeVarint(cut.sourceRow);
    }
    this.bytes[flagsAt] = flags;
    this.count++;
  }

  /** Gives the block so far and begins a new one. Its iterations' times are spread evenly between the two given. */
  seal(lastIteration: number, fromTime: number, toTime: number): string {
    const recordsEnd = this.end;
    this.end = 0;
    for (const field of [
      BLOCK_FORMAT,
      lastIteration - this.count + 1,
      fromTime,
      Math.max(0, toTime - fromTime),
    ]) {
      this.writeVarint(field);
    }
    const start = HEADER_ROOM - this.end;
    this.bytes.copyWithin(start, 0, this.end);
    const packed = this.bytes.toString('base64', start, recordsEnd);
    this.reset();
    return packed;
  }

  reset(): void {
    this.end = HEADER_ROOM;
    this.count = 0;
    this.objective = null;
    this.bound = null;
  }

  private reserve(room: number): void {
    if (this.end + room > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (this.end + room));
  }

  private writeVarint(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.bytes[this.end++] = (rest % 128) + 128;
    this.bytes[this.end++] = rest;
  }

  private writeFigure(value: Exact | null): void {
    if (typeof value === 'number' && Math.abs(value) < LARGEST_ZIGZAG) {
      this.writeVarint(value < 0 ? -2 * value : 2 * value + 1);
      return;
    }
    const text = JSON.stringify(value === null ? null : toNumeric(value));
    this.reserve(text.length + RECORD_ROOM);
    this.writeVarint(AS_TEXT);
    this.writeVarint(text.length);
    this.end += this.bytes.write(text, this.end, 'latin1');
  }
}

export function* unpackIterations(
  packed: string,
  count: number,
): Generator<{ time: number; data: Iteration }> {
  const bytes = Buffer.from(packed, 'base64');
  let at = 0;
  const readVarint = (): number => {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = bytes[at++];
      value += (byte & 127) * weight;
      if (!(byte >= 128)) return value;
    }
  };
  const readFigure = (): Numeric | null => {
    const zigzag = readVarint();
    if (zigzag !== AS_TEXT) return zigzag % 2 === 1 ? (zigzag - 1) / 2 : -zigzag / 2;
    const length = readVarint();
    at += length;
    return JSON.parse(bytes.toString('latin1', at - length, at));
  };

  const [format, first, fromTime, duration] = [readVarint(), readVarint(), readVarint(), readVarint()];
  if (format > BLOCK_FORMAT)
    throw new Error(`the event log has format ${format}, which needs a newer primalq`);
  let objective: Numeric | null = null;
  let bound: Numeric | null = null;
  for (let index = 0; index < count; index++) {
    const flags = bytes[at++];
    if (flags & NEW_OBJECTIVE) objective = readFigure();
    if (flags & NEW_BOUND) bound = readFigure();
    const [iteration, engine] = [first + index, ENGINE_NAMES[flags & ENGINE_MASK]];
    const data: Iteration =
      flags & HAS_CUT
        ? {
            iteration,
            engine,
            objective,
            bound,
            phase: flags & IS_PHASE_ONE ? 1 : 2,
            pivotColumn: readVarint(),
            sourceRow: readVarint(),
            cycle: flags & IS_TRANSITION ? 'transition' : 'stationary',
          }
        : { iteration, engine, objective, bound };
    yield { time: fromTime + Math.floor((duration * (index + 1)) / count), data };
  }
}
