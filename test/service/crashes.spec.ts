import { solveRequest } from '@primalq/solver';
import type { Redis } from 'ioredis';
import { iterationsIn, longJob, typesIn, unbrokenRun } from '../support/jobs';
import { branchRungProblem, highsRungProblem } from '../support/rung-problems';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
afterEach(() => service.stop());

const QUICK_LOCKS = { PRIMALQ_LOCK_DURATION: '1s' };

const namedEvents = (id: string) => service.all(`/v1/jobs/${id}/events?iterations=false`);
const resumesOf = async (id: string) => (await namedEvents(id)).filter(({ type }) => type === 'job.resumed');

async function masterWith(id: string): Promise<{ master: Redis; key: string }> {
  for (const master of await service.redis.masters()) {
    const [key] = await master.keys(`*checkpoints:${id}`);
    if (key !== undefined) return { master, key };
  }
  throw new Error('no checkpoint is stored');
}

/** The job has no end of its own, so that every fault lands in mid-solve. This gives it one a little further on. */
async function finishAndCompare(id: string): Promise<void> {
  const iterationLimit = (await service.ok('POST', `/v1/jobs/${id}/pause`)).progress.iteration + 1000;
  await service.ok('POST', `/v1/jobs/${id}/resume`, { options: { iterationLimit } });
  const job = await service.job(id, 30);
  const unbroken = await unbrokenRun(longJob({ iterationLimit }));
  expect(job.result).toMatchObject({ ...unbroken.answer, stats: { iterations: iterationLimit } });
  expect((await service.ok('GET', `/v1/jobs/${id}/checkpoint`)).tableau).toEqual(unbroken.tableau);
  const events = await service.events(id);
  expect(events.findIndex((event, index) => event.id !== index + 1)).toBe(-1);
  expect(JSON.stringify(iterationsIn(events)) === JSON.stringify(unbroken.iterations)).toBe(true);
  expect(typesIn(events, 'job.started', 'job.completed')).toEqual(['job.started', 'job.completed']);
}

it('continues from its checkpoint within 15 s of each of three kills, under the default settings', async () => {
  service = await Service.start({ environment: { PRIMALQ_KEPT_ITERATIONS: 5_000_000 } });
  const { id } = await service.submit(longJob());
  await service.jobIn(id, 'running');
  for (let kills = 1; kills <= 3; kills++) {
    await service.workers[0].stop('SIGKILL');
    const [{ iteration }] = (await namedEvents(id))
      .filter(({ type }) => type === 'job.checkpointed')
      .map(({ data }) => data)
      .slice(-1);
    void service.startWorker();
    const resumes = await until(
      'another worker',
      () => resumesOf(id).then((all) => all.length === kills && all),
      15_000,
    );
    expect(resumes.at(-1).data).toMatchObject({ fromIteration: iteration, reason: 'crash' });
    expect(iteration).toBeGreaterThan(0);
  }
  await finishAndCompare(id);
}, 120_000);

it.each([
  ['branch', branchRungProblem(1, 26), branchRungProblem(1, 26)],
  ['highs', highsRungProblem(1, 18), branchRungProblem(1, 18)],
])('proves the same optimum when its worker is killed on the %s rung', async (engine, problem, twin) => {
  service = await Service.start({ environment: QUICK_LOCKS });
  const { id } = await service.submit({ problem, options: { checkpointInterval: 0.05 } });
  await until(
    'a checkpoint on that rung',
    async () => (await service.call('GET', `/v1/jobs/${id}/checkpoint`)).body.engine === engine,
  );
  await service.workers[0].stop('SIGKILL');
  await service.startWorker();

  const { objective } = await solveRequest({ problem: twin, options: {} }, { now: () => 0 });
  expect((await service.job(id, 50)).result).toMatchObject({
    status: 'optimal',
    objective,
    engine,
    stats: { resumes: 1 },
  });
});

it('takes nothing from a frozen worker that wakes after its job has moved on', async () => {
  service = await Service.start({
    environment: { ...QUICK_LOCKS, PRIMALQ_KEPT_ITERATIONS: 5_000_000, PRIMALQ_LOG_LEVEL: 'debug' },
  });
  const { id } = await service.submit(longJob({ checkpointInterval: 0.05 }));
  await service.jobIn(id, 'running');
  const [frozen] = service.workers;
  frozen.signal('SIGSTOP');
  await service.startWorker();
  await until('another worker', async () => (await resumesOf(id)).length > 0);
  const paused = await service.ok('POST', `/v1/jobs/${id}/pause`);
  const events = await namedEvents(id);

  frozen.signal('SIGCONT');
  await until('its report to be refused', () => frozen.log.includes('has moved on'));
  expect(await service.job(id)).toEqual(paused);
  expect(await namedEvents(id)).toEqual(events);
  await finishAndCompare(id);
});

it.each([
  ['previous', [0]],
  ['start', [0, 1]],
])(
  'falls back to the %s when checkpoints %j are damaged, and logs no iteration twice',
  async (fallback, damaged) => {
    service = await Service.start({ environment: { PRIMALQ_KEPT_ITERATIONS: 5_000_000 } });
    const { id } = await service.submit(longJob());
    await service.jobIn(id, 'running');
    const { progress } = await service.ok('POST', `/v1/jobs/${id}/pause`);
    const { master, key } = await masterWith(id);
    for (const position of damaged) {
      const bytes = (await master.lindexBuffer(key, position)) as Buffer;
      bytes[bytes.length >> 1] ^= 1;
      await master.lset(key, position, bytes);
    }

    await service.ok('POST', `/v1/jobs/${id}/resume`);
    await until(
      'it to catch up',
      async () => (await service.job(id)).progress.iteration > progress.iteration,
    );
    expect((await namedEvents(id)).find(({ type }) => type === 'checkpoint.damaged').data.fallback).toBe(
      fallback,
    );
    const [{ data }] = await resumesOf(id);
    expect(data.fromIteration > 0).toBe(fallback === 'previous');
    await finishAndCompare(id);
  },
);
