import type { JobEvent } from '@primalq/problems';
import { convergenceOf, risingAlong } from './convergence';

function figures(iteration: number, objective: number) {
  return { iteration, objective, bound: 0, gap: 1 };
}

function logOf(...entries: [second: number, type: string, data?: object][]): JobEvent[] {
  return entries.map(
    ([second, type, data = {}], id) =>
      ({ id, type, data, timestamp: new Date(1000 * second).toISOString() }) as JobEvent,
  );
}

const LOG = logOf(
  [10, 'job.started'],
  [11, 'job.improved', figures(5, 90)],
  [12, 'job.checkpointed', { iteration: 20 }],
  [12, 'job.paused'],
  [100, 'job.resumed', { fromIteration: 20, reason: 'request' }],
  [101, 'job.checkpointed', { iteration: 30 }],
  [150, 'job.resumed', { fromIteration: 30, reason: 'crash' }],
  [152, 'job.progress', figures(50, 70)],
);

it('counts only time spent solving, and ends with the latest figures', () => {
  const job = { state: 'running', progress: figures(55, 60), result: null } as const;
  expect(convergenceOf(LOG, job, 152_500)).toEqual({
    samples: [
      { iteration: 5, seconds: 1, objective: 90, bound: 0 },
      { iteration: 50, seconds: 5, objective: 70, bound: 0 },
      { iteration: 55, seconds: 5.5, objective: 60, bound: 0 },
    ],
    checkpoints: [
      { iteration: 20, seconds: 2 },
      { iteration: 30, seconds: 3 },
    ],
    resumes: [
      { iteration: 20, seconds: 2 },
      { iteration: 30, seconds: 3 },
    ],
  });
});

it('stands still while the job is paused', () => {
  const job = { state: 'paused', progress: figures(20, 90), result: null } as const;
  expect(convergenceOf(LOG.slice(0, 4), job, 99_000).samples.at(-1)?.seconds).toBe(2);
});

it("passes over the job's figures where the log is newer", () => {
  const job = { state: 'running', progress: figures(40, 80), result: null } as const;
  expect(convergenceOf(LOG, job, 153_000).samples.at(-1)?.objective).toBe(70);
});

it('keeps the later sample where iterations repeat or go back', () => {
  const samples = [1, 4, 4, 9, 6].map((iteration, seconds) => ({ ...figures(iteration, 1), seconds }));
  expect(risingAlong('iteration', samples).map(({ seconds }) => seconds)).toEqual([0, 2, 4]);
});
