import { once } from 'node:events';
import { statSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { PrimalqClient } from '@primalq/client';
import { freePort, startRedisServer } from '../support/redis-server';
import { endlessProblem, tinyProblem } from './testing/problems';
import { descendantsOf, eventually, isAlive, workspace } from './testing/processes';

const { primalq, begin, launch, serve, path, folder } = workspace();

jest.setTimeout(120_000);

describe('primalq serve', () => {
  it('prints a curl line that works, leaves nothing behind on Ctrl-C, and continues its jobs at the next start', async () => {
    const first = await serve();
    const [curl] = await first.prints(/curl .*/);
    const solved = JSON.parse((await launch('sh', ['-c', curl]).ended).stdout);
    expect(solved.result).toMatchObject({ status: 'optimal', objective: 3 });
    expect(statSync(path('.primalq/run')).mode & 0o777).toBe(0o700);
    expect(await primalq(['serve', '--port', '0'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another "primalq serve" is using'),
    });

    const before = new PrimalqClient({ url: first.url });
    const long = await before.jobs.submit({ problem: endlessProblem() });
    await eventually(async () => (await before.jobs.get(long)).progress.objective !== null);
    const family = descendantsOf(first.pid);
    expect((await first.interrupt()).status).toBe(0);
    expect(family.filter(({ pid }) => isAlive(pid))).toEqual([]);

    const second = await serve();
    const after = new PrimalqClient({ url: second.url });
    expect(await after.jobs.result(solved.id)).toEqual(solved.result);
    await eventually(async () => (await after.jobs.get(long)).state === 'running');
    await after.jobs.cancel(long);
    expect((await after.jobs.wait(long)).result).toMatchObject({ status: 'feasible', stats: { resumes: 1 } });
    await second.interrupt();
  });

  it('restarts each child that dies, and takes them all along when it is killed itself', async () => {
    // Too long and too odd for a socket's path.
    const data = ['--data', `a folder with a long name ${'x'.repeat(100)}`];
    const service = await serve([...data, '--threads', '1']);
    const client = new PrimalqClient({ url: service.url });
    const kept = await client.jobs.submit({ problem: tinyProblem(1) }, { wait: 30 });

    for (const name of [/^\S*(redis|valkey)-server/, /api\.js/, /worker\.js/]) {
      const [{ pid }] = descendantsOf(service.pid).filter(({ args }) => name.test(args));
      process.kill(pid, 'SIGKILL');
      await eventually(() => !isAlive(pid));
      expect((await client.solve(tinyProblem(2))).objective).toBe(2);
    }
    expect(service.output.stderr.match(/starting it again/g)).toHaveLength(3);

    const family = descendantsOf(service.pid);
    process.kill(service.pid, 'SIGKILL');
    const next = await serve([...data, '--workers', '0']);
    expect((await new PrimalqClient({ url: next.url }).jobs.get(kept)).state).toBe('completed');
    await eventually(() => family.every(({ pid }) => !isAlive(pid)));
    await next.interrupt();
  });

  it('exits with 2 on a port in use or a bad setting', async () => {
    const taken = createServer().listen(0, '127.0.0.1');
    await once(taken, 'listening');
    const port = String((taken.address() as AddressInfo).port);
    const run = await primalq(['serve', '--port', port, '--workers', '0']).finally(() => taken.close());
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(port) });
    expect(await primalq(['serve', '--workers', 'many'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--workers'),
    });
    expect(await primalq(['serve'], { env: { PRIMALQ_WORKERS: '-1' } })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('PRIMALQ_WORKERS'),
    });
  });

  it('says how to get a Redis where it can neither find nor fetch one', async () => {
    const run = await primalq(['serve', '--port', '0'], { env: { PATH: folder, XDG_CACHE_HOME: folder } });
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Redis is not installed\. Install .*--redis URL/),
    });
  });
});

describe('primalq api and primalq worker', () => {
  it('run as that very process on a given Redis, and stop on SIGTERM', async () => {
    expect(await primalq(['worker'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--redis'),
    });
    const redis = await startRedisServer();
    const port = await freePort();
    const api = begin(['api', '--redis', redis.url, '--port', String(port)], { env: { PORT: '1' } });
    const worker = begin(['worker', '--threads', '1'], { env: { REDIS_URL: redis.url } });
    try {
      const client = new PrimalqClient({ url: `http://127.0.0.1:${port}` });
      await eventually(() =>
        client.ready().then(
          () => true,
          () => false,
        ),
      );
      expect((await client.solve(tinyProblem(6))).objective).toBe(6);
      expect(await client.workers()).toMatchObject([{ pid: worker.pid, threads: 1 }]);
      for (const { pid } of [api, worker]) process.kill(pid, 'SIGTERM');
      expect(await Promise.all([api.ended, worker.ended])).toMatchObject([{ status: 0 }, { status: 0 }]);
    } finally {
      await redis.stop();
    }
  });
});
