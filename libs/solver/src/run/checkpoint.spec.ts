import { crc32 } from 'node:zlib';
import type { SolveOptions } from '@primalq/problems';
import { knapsackProblem } from '../testing/random-models';
import { CHECKPOINT_VERSION, CheckpointError, decodeCheckpoint } from './checkpoint';
import { CheckpointPace } from './checkpoint-pace';
import { SolveRun } from './solve-run';

const problem = knapsackProblem(1, 6, 2);
const options: SolveOptions = { method: 'primal', iterationLimit: 2 };
const host = { now: () => 0 };

async function savedBytes() {
  const run = new SolveRun({ problem, options }, host);
  await run.advance();
  return Buffer.from(run.checkpoint());
}

function refusalOf(checkpoint: Uint8Array, request = { problem, options }) {
  try {
    new SolveRun(request, host, { checkpoint });
    return null;
  } catch (error) {
    if (error instanceof CheckpointError) return error.reason;
    throw error;
  }
}

describe('a checkpoint', () => {
  it('can be read without its problem', async () => {
    expect(decodeCheckpoint(await savedBytes())).toMatchObject({
      engine: 'primal',
      iteration: 2,
      resumes: 0,
    });
  });

  it('is damaged if any byte is changed or it is cut short anywhere', async () => {
    const bytes = await savedBytes();
    const reasons = [...bytes.keys()].flatMap((at) => [
      refusalOf(bytes.with(at, bytes[at] ^ 0x10)),
      refusalOf(bytes.subarray(0, at)),
    ]);
    expect(new Set(reasons)).toEqual(new Set(['damaged']));
  });

  it('is refused if it has a newer format', async () => {
    const bytes = await savedBytes();
    bytes.writeUInt32BE(CHECKPOINT_VERSION + 1, 4);
    bytes.writeUInt32BE(crc32(bytes.subarray(12), crc32(bytes.subarray(0, 8))), 8);
    expect(refusalOf(bytes)).toBe('newer');
  });

  it('is foreign to another problem, method, seed or start, but not to other limits', async () => {
    const bytes = await savedBytes();
    const withOptions = (changes: SolveOptions) =>
      refusalOf(bytes, { problem, options: { ...options, ...changes } });
    expect(refusalOf(bytes, { problem: knapsackProblem(2, 6, 2), options })).toBe('foreign');
    expect(withOptions({ method: 'auto' })).toBe('foreign');
    expect(withOptions({ seed: 1 })).toBe('foreign');
    expect(withOptions({ start: { values: {} } })).toBe('foreign');
    expect(withOptions({ seed: 0, iterationLimit: 9, timeLimit: 1, gap: 0.5 })).toBeNull();
  });
});

describe('the pace of checkpoints', () => {
  it('follows the interval, and comes sooner after an improvement', () => {
    const pace = new CheckpointPace(1000, 0);
    expect([pace.isDue(999), pace.isDue(1000)]).toEqual([false, true]);
    pace.noteImprovement();
    expect([pace.isDue(10), pace.isDue(500)]).toEqual([false, true]);
    pace.noteCheckpoint(500, 501);
    expect(pace.isDue(1400)).toBe(false);
  });

  it('slows down when checkpoints are costly', () => {
    const pace = new CheckpointPace(1000, 0);
    pace.noteCheckpoint(1000, 1500);
    expect([pace.isDue(4000), pace.isDue(20_000)]).toEqual([false, true]);
  });
});
