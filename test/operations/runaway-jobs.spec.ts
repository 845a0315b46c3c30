import type { LinearProblem } from '@primalq/problems';
import { Service } from '../support/service';
import { ENDLESS_JOB, preloading, TINY_JOB, untilPast } from './testing/jobs';

jest.setTimeout(180_000);

let service: Service;

beforeAll(async () => {
  service = await Service.start({ workers: 0 });
  await service.startWorker({
    ...preloading('runaway-solver'),
    PRIMALQ_THREADS: 2,
    PRIMALQ_THREAD_MEMORY: '64MB',
    PRIMALQ_UNRESPONSIVE_AFTER: '4s',
  });
});
afterAll(() => service.stop());

it.each([
  ['exhausts its memory', 'hoard', "more than its thread's 64 MB of memory"],
  ['never yields', 'hang', 'no sign of life for 4 s'],
])('fails a job that %s alone, with the reason and its best solution', async (_, marker, cause) => {
  const [worker] = service.workers;
  const { id: neighbour } = await service.submit({ ...ENDLESS_JOB, priority: 1 });
  await untilPast(service, neighbour, 0);
  const problem = ENDLESS_JOB.problem as LinearProblem;
  const runaway = {
    ...ENDLESS_JOB,
    problem: { ...problem, variables: [...problem.variables, { id: marker, max: 1 }] },
  };

  const { id } = await service.submitBatch([TINY_JOB, runaway, TINY_JOB, TINY_JOB]);
  expect((await service.batch(id, 120)).counts).toMatchObject({ completed: 3, failed: 1 });
  const { state, error, result } = (await service.results(id))[1];
  expect([state, error]).toEqual(['failed', expect.stringContaining(cause)]);
  expect(result).toMatchObject({
    status: 'feasible',
    solution: { values: { [marker]: expect.any(Number) } },
  });

  const stopped = await service.ok('POST', `/v1/jobs/${neighbour}/cancel`);
  expect(stopped).toMatchObject({ state: 'cancelled', result: { stats: { resumes: 0 } } });
  expect(service.workers).toEqual([worker]);
});
