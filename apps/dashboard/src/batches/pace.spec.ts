import type { Batch } from '@primalq/problems';
import { PaceMeter } from './pace';

function batchWith(completed: number, fields: Partial<Batch> = {}, cancelled = 0): Batch {
  const counts = {
    queued: 1000 - completed - cancelled,
    running: 0,
    paused: 0,
    completed,
    cancelled,
    failed: 0,
  };
  const times = { startedAt: new Date(0).toISOString(), finishedAt: null };
  return { state: 'running', total: 1000, counts, ...times, ...fields } as Batch;
}

it('starts from the average since the batch began', () => {
  expect(new PaceMeter().read(batchWith(100), 10_000)).toEqual({ jobsPerSecond: 10, msLeft: 90_000 });
});

it('follows the recent rate', () => {
  const meter = new PaceMeter();
  for (let second = 1; second <= 60; second++) meter.read(batchWith(second), 1000 * second);
  for (let second = 1; second < 30; second++) meter.read(batchWith(60 + 10 * second), 60_000 + 1000 * second);
  expect(meter.read(batchWith(360), 90_000)).toEqual({ jobsPerSecond: 10, msLeft: 64_000 });
});

it('keeps an estimate between the ends of slow jobs', () => {
  const meter = new PaceMeter();
  meter.read(batchWith(0), 1000);
  for (let second = 2; second < 101; second++) meter.read(batchWith(1), 1000 * second);
  expect(meter.read(batchWith(1), 101_000).jobsPerSecond).toBeCloseTo(0.01, 5);
});

it('leaves out a pause, and jobs that were cancelled', () => {
  const meter = new PaceMeter();
  meter.read(batchWith(100), 10_000);
  expect(meter.read(batchWith(100, { state: 'paused' }), 11_000)).toEqual({
    jobsPerSecond: null,
    msLeft: null,
  });
  meter.read(batchWith(100), 500_000);
  expect(meter.read(batchWith(150, {}, 800), 505_000)).toEqual({ jobsPerSecond: 10, msLeft: 5000 });
});

it('gives the whole average of a batch that has ended', () => {
  const ended = batchWith(1000, { state: 'completed', finishedAt: new Date(4000).toISOString() });
  expect(new PaceMeter().read(ended, 99_000)).toEqual({ jobsPerSecond: 250, msLeft: null });
});
