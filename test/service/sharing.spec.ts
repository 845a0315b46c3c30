import { longJob, tinyJob, typesIn } from '../support/jobs';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
beforeEach(async () => {
  service = await Service.start({ workers: 0, environment: { PRIMALQ_TURN: '400ms' } });
});
afterEach(() => service.stop());

const tinyJobs = (length: number) => Array.from({ length }, () => tinyJob());

describe('one thread', () => {
  it('starts jobs in order of priority, within a batch too', async () => {
    const blocker = await service.submit({ ...longJob({ timeLimit: 0.3 }), priority: 1 });
    const singles = [
      await service.submit({ ...tinyJob(), priority: 9 }),
      await service.submit({ ...tinyJob(), priority: 4 }),
    ];
    const batch = await service.submitBatch(
      [6, 2].map((priority) => ({ ...longJob({ timeLimit: 0.05 }), priority })),
    );
    await service.startWorker();
    await service.batch(batch.id, 30);
    const jobs = [
      ...(await Promise.all([blocker, ...singles].map(({ id }) => service.job(id, 30)))),
      ...(await service.results(batch.id)),
    ];
    const startOf = (priority: number) => jobs.find((job) => job.priority === priority)?.startedAt;
    const starts = [1, 2, 4, 6, 9].map(startOf);
    expect(starts).toEqual(starts.toSorted());
  });

  it('does not keep a job waiting behind a large batch, or one batch behind another', async () => {
    const slowJobs = Array.from({ length: 300 }, () => longJob({ timeLimit: 0.01 }));
    const first = await service.submitBatch(slowJobs);
    await service.startWorker();
    await until('the batch to start', async () => (await service.batch(first.id)).counts.completed > 0);
    const second = await service.submitBatch(tinyJobs(50));
    expect((await service.ok('POST', '/v1/jobs?wait=30', tinyJob())).state).toBe('completed');
    expect((await service.batch(second.id, 30)).state).toBe('completed');
    expect((await service.batch(first.id)).counts.queued).toBeGreaterThan(0);
  });

  it('lets long solves take turns, and loses no work by it', async () => {
    await service.startWorker({ PRIMALQ_TURN: '500ms' });
    const ids = await Promise.all(
      [1, 2, 3].map(async (seed) => (await service.submit(longJob({}, seed))).id),
    );
    const eventsOf = (id: string) => service.all(`/v1/jobs/${id}/events?iterations=false`);
    for (const id of ids)
      await until('a second resume', async () => typesIn(await eventsOf(id), 'job.resumed').length >= 2);

    for (const id of ids) {
      const events = await eventsOf(id);
      const at = events.findIndex(({ type }) => type === 'job.resumed');
      expect(events[at].data).toMatchObject({ reason: 'turn', fromIteration: events[at - 1].data.iteration });
    }
  });

  it('gets through short jobs beside a long one, in its batch or not, and keeps the long ones going', async () => {
    await service.startWorker({ PRIMALQ_TURN: '500ms' });
    const single = await service.submit(longJob());
    const batch = await service.submitBatch([longJob(), ...tinyJobs(3000)]);
    await until('the short jobs', async () => (await service.batch(batch.id)).counts.completed === 3000);
    const { iteration } = (await service.job(single.id)).progress;
    await until('more iterations', async () => (await service.job(single.id)).progress.iteration > iteration);
  });

  it('does not give way to work of a lower priority', async () => {
    await service.startWorker();
    const urgent = await service.submit({ ...longJob({ timeLimit: 1.2 }), priority: 2 });
    await service.jobIn(urgent.id, 'running');
    await service.submit(tinyJob());
    expect((await service.job(urgent.id, 30)).result?.stats.resumes).toBe(0);
  });
});

it('spreads the long jobs of one batch over idle workers', async () => {
  await Promise.all([service.startWorker(), service.startWorker({ PRIMALQ_THREADS: 2 })]);
  const { id } = await service.submitBatch([longJob(), longJob(), longJob()]);
  await until('all three to run', async () => (await service.batch(id)).counts.running === 3);
  const running = await until('the workers to say so', async () => {
    const workers = await service.all('/v1/workers');
    return workers.flatMap(({ jobs }) => jobs).length === 3 && workers;
  });
  expect(running.map(({ threads, jobs }) => threads - jobs.length)).toEqual([0, 0]);
});
