import { crc32 } from 'node:zlib';
import type { EngineName, Exact, SolveRequest } from '@primalq/problems';
import type { Snapshot } from '../engine';
import { decodeSnapshot, encodeSnapshot } from './snapshot-codec';

/** Raise it, and keep reading the older ones, whenever a released snapshot's shape changes. */
export const CHECKPOINT_VERSION = 1;

/** "PQCK", then the version, then the CRC-32 of the rest: four bytes each. */
const MAGIC = 0x5051434b;
const HEADER_BYTES = 12;

export interface Checkpoint {
  /** Of the problem, method, seed and start, which an engine's snapshot has no meaning without. */
  readonly fingerprint: number;
  readonly engine: EngineName;
  readonly iteration: number;
  readonly solveMs: number;
  readonly resumes: number;
  readonly memoryBytes: number;
  /** The best checked solution as JSON text, because it is keyed by users' ids. */
  readonly solution: string | null;
  readonly bound: Exact | null;
  readonly snapshot: Snapshot;
}

export class CheckpointError extends Error {
  override readonly name: string = 'CheckpointError';

  constructor(
    readonly reason: 'damaged' | 'newer' | 'foreign',
    message: string,
  ) {
    super(message);
  }
}

export function fingerprintOf({ problem, options }: SolveRequest): number {
  return crc32(JSON.stringify([problem, options.method ?? 'auto', options.seed ?? 0, options.start ?? null]));
}

/** The bytes own their whole buffer, so they can be transferred between threads. */
export function encodeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  const parts = encodeSnapshot(checkpoint);
  const bytes = Buffer.allocUnsafeSlow(parts.reduce((total, part) => total + part.length, HEADER_BYTES));
  let end = HEADER_BYTES;
  for (const part of parts) {
    bytes.set(part, end);
    end += part.length;
  }
  bytes.writeUInt32BE(MAGIC, 0);
  bytes.writeUInt32BE(CHECKPOINT_VERSION, 4);
  bytes.writeUInt32BE(checksumOf(bytes), 8);
  return bytes;
}

export function decodeCheckpoint(encoded: Uint8Array): Checkpoint {
  const bytes = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.byteLength);
  if (bytes.length < HEADER_BYTES || bytes.readUInt32BE(0) !== MAGIC) {
    throw new CheckpointError('damaged', 'this is not a primalq checkpoint');
  }
  if (bytes.readUInt32BE(8) !== checksumOf(bytes)) {
    throw new CheckpointError('damaged', 'the checkpoint is damaged: its checksum does not match');
  }
  const version = bytes.readUInt32BE(4);
  if (version > CHECKPOINT_VERSION) {
    throw new CheckpointError('newer', `the checkpoint has format ${version}, which needs a newer primalq`);
  }
  return decodeSnapshot(bytes.subarray(HEADER_BYTES)) as Checkpoint;
}

/** Covers the version too, so that a damaged version is not taken for a newer one. */
function checksumOf(bytes: Buffer): number {
  return crc32(bytes.subarray(HEADER_BYTES), crc32(bytes.subarray(0, 8)));
}
