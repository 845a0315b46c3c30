import { verifyResult } from '@primalq/problems';
import type { Loose } from '../support/api-caller';
import { iterationsIn, longJob, tinyJob, typesIn, unbrokenRun } from '../support/jobs';
import { Service } from '../support/service';
import { until } from '../support/until';

let service: Service;
beforeAll(async () => {
  service = await Service.start();
});
afterAll(() => service.stop());

async function startLongJob(request = longJob(), fields = {}) {
  const { id } = await service.submit({ ...request, ...fields });
  await until('a solution', async () => (await service.job(id)).progress.objective !== null);
  return id;
}

const post = (id: string, action: string, body?: object) =>
  service.call('POST', `/v1/jobs/${id}/${action}`, body);

describe('cancel', () => {
  it('keeps the best solution and the last tableau', async () => {
    const id = await startLongJob();
    const { body: job } = await post(id, 'cancel');
    expect(job).toMatchObject({
      state: 'cancelled',
      result: { status: 'feasible', stopReason: 'cancelled', proof: null },
    });
    expect(verifyResult(longJob().problem, job.result).violations).toEqual([]);

    const events = await service.events(id);
    const checkpoint = await service.ok('GET', `/v1/jobs/${id}/checkpoint`);
    const { iterations } = job.result.stats;
    expect([checkpoint.iteration, job.progress.iteration, iterationsIn(events).at(-1)?.iteration]).toEqual([
      iterations,
      iterations,
      iterations,
    ]);
    expect(checkpoint.tableau.rows.length).toBeGreaterThan(60);
    expect(events.at(-1)?.type).toBe('job.cancelled');
    expect((await post(id, 'cancel')).status).toBe(200);
  });

  it('keeps the best solution of a paused job', async () => {
    const id = await startLongJob();
    const { progress } = (await post(id, 'pause')).body;
    expect((await post(id, 'cancel')).body.result).toMatchObject({
      stopReason: 'cancelled',
      objective: progress.objective,
    });
  });

  it('ends a queued job without starting it', async () => {
    const blocker = await startLongJob(longJob(), { priority: 1 });
    const { id } = await service.submit(tinyJob());
    expect((await post(id, 'cancel')).body).toMatchObject({
      state: 'cancelled',
      startedAt: null,
      result: null,
    });
    await post(blocker, 'cancel');
    expect((await service.events(id)).map(({ type }) => type)).toEqual(['job.cancelled']);
  });

  it('stops a job whose worker does not answer, and the worker changes nothing later', async () => {
    const id = await startLongJob();
    service.workers[0].signal('SIGSTOP');
    const { body: job } = await post(id, 'cancel').finally(() => service.workers[0].signal('SIGCONT'));
    expect(job).toMatchObject({ state: 'cancelled', result: { status: 'feasible' } });
    await service.ok('POST', '/v1/jobs?wait=30', tinyJob());
    expect(await service.job(id)).toEqual(job);
  });

  it('is a conflict for a job that has completed, as are pause and resume', async () => {
    const { id } = await service.ok('POST', '/v1/jobs?wait=30', tinyJob());
    for (const action of ['cancel', 'pause', 'resume']) expect((await post(id, action)).status).toBe(409);
  });
});

describe('pause and resume', () => {
  it('frees the thread, and continues where it stopped', async () => {
    const id = await startLongJob(longJob(), { priority: 1 });
    const { body: paused } = await post(id, 'pause');
    expect(paused.state).toBe('paused');
    expect((await service.ok('POST', '/v1/jobs?wait=30', { ...tinyJob(), priority: 9 })).state).toBe(
      'completed',
    );
    expect(await service.job(id)).toEqual(paused);

    await post(id, 'resume');
    await service.jobIn(id, 'running');
    await post(id, 'cancel');
    const events = await service.all(`/v1/jobs/${id}/events?iterations=false`);
    expect(typesIn(events, 'job.started', 'job.paused', 'job.resumed', 'job.iteration')).toEqual([
      'job.started',
      'job.paused',
      'job.resumed',
    ]);
    expect(events.find(({ type }) => type === 'job.resumed').data).toMatchObject({
      fromIteration: paused.progress.iteration,
      reason: 'request',
    });
  });

  it('continues after a limit as an unbroken run would have', async () => {
    const { id, result } = await service.ok('POST', '/v1/jobs?wait=30', longJob({ iterationLimit: 700 }));
    expect(result).toMatchObject({ stopReason: 'iterationLimit', stats: { iterations: 700 } });
    expect((await post(id, 'resume')).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('iterationLimit'),
    });
    expect((await post(id, 'resume', { options: { seed: 4 } })).body.errors[0].path).toBe('options.seed');

    expect((await post(id, 'resume', { options: { iterationLimit: 5000 } })).body).toMatchObject({
      result: null,
      finishedAt: null,
    });
    const job = await service.job(id, 30);
    const unbroken = await unbrokenRun(longJob({ iterationLimit: 5000 }));
    expect(job.result).toMatchObject({ ...unbroken.answer, stats: { iterations: 5000, resumes: 1 } });
    expect(iterationsIn(await service.events(id))).toEqual(unbroken.iterations);
    expect((await service.ok('GET', `/v1/jobs/${id}/checkpoint`)).tableau).toEqual(unbroken.tableau);
  });

  it('counts the time limit over resumes', async () => {
    const { id } = await service.ok('POST', '/v1/jobs?wait=30', longJob({ timeLimit: 0.3 }));
    await post(id, 'resume', { options: { timeLimit: 0.2 } });
    const [before, after] = (await service.job(id, 30).then(() => service.events(id))).filter(
      ({ type }) => type === 'job.completed',
    );
    expect(after.data).toMatchObject({
      result: {
        stopReason: 'timeLimit',
        stats: { iterations: (before.data as Loose).result.stats.iterations },
      },
    });
  });

  it('gives a running job new limits', async () => {
    const id = await startLongJob();
    await post(id, 'resume', { options: { timeLimit: 0.01 } });
    expect((await service.job(id, 30)).result?.stopReason).toBe('timeLimit');
  });
});

describe('delete', () => {
  it('stops a running job and removes all its keys', async () => {
    const id = await startLongJob(longJob(), { priority: 1 });
    expect((await service.call('DELETE', `/v1/jobs/${id}`)).status).toBe(204);
    expect((await service.call('GET', `/v1/jobs/${id}`)).status).toBe(404);
    expect((await service.ok('POST', '/v1/jobs?wait=30', tinyJob())).state).toBe('completed');
    await until('its keys to go', async () => (await service.keys(`*${id.slice(4)}*`)).length === 0);
  });
});
