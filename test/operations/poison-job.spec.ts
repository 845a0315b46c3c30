import { tinyJob } from '../support/jobs';
import { Service } from '../support/service';
import { preloading } from './testing/jobs';

let service: Service;
afterEach(() => service.stop());

it('gives up on a job that keeps killing its worker, and solves the jobs that were packed with it', async () => {
  service = await Service.start({ workers: 0, environment: { PRIMALQ_LOCK_DURATION: '300ms' } });
  const poison = { problem: { kind: 'linear', variables: [{ id: 'poison', max: 1 }] } };
  const { id } = await service.submitBatch([tinyJob(), poison, tinyJob(), tinyJob()]);
  const finished = service.batch(id, 100);

  let deaths = 0;
  for (let outcome: unknown = null; outcome === null; ) {
    const worker = await service.startWorker(preloading('runaway-solver')).catch(() => null);
    outcome = worker && (await Promise.race([worker.exited, finished]));
    if (outcome === null) deaths++;
  }
  expect(deaths).toBe(10);
  expect((await service.results(id)).map(({ state, error }) => error ?? state)).toEqual([
    'completed',
    'its worker died 10 times without saving a checkpoint',
    'completed',
    'completed',
  ]);
}, 120_000);
