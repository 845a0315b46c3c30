import { audit } from '../faults/audit';
import { startEndingsReceiver } from '../faults/endings-receiver';
import { Ledger } from '../faults/ledger';
import { longJob, shortJob } from '../faults/workload';
import { startCluster, startSentinel, startSingle } from '../support/redis-topology';
import { Service, type ServiceSetup } from '../support/service';
import { until } from '../support/until';
import { TINY_JOB, untilPast } from './testing/jobs';

jest.setTimeout(300_000);

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0)) await cleanUp();
});

async function startWaitingForReplica(setup: ServiceSetup) {
  const environment = {
    PRIMALQ_WAIT_FOR_REPLICAS: 1,
    PRIMALQ_LOCK_DURATION: '2s',
    PRIMALQ_WEBHOOK_RETRIES: '200ms,1s,1s,1s',
  };
  const [service, receiver] = await Promise.all([
    Service.start({ ...setup, environment }),
    startEndingsReceiver(),
  ]);
  cleanUps.push(() => service.stop(), receiver.stop);
  return { service, receiver, ledger: new Ledger(service, receiver.webhook) };
}

function submitMixed(ledger: Ledger, submissions: number) {
  return Promise.all(
    Array.from({ length: submissions }, (_, seed) =>
      ledger.submit(seed % 2 ? [shortJob(seed)] : [shortJob(seed), shortJob(seed + 1)]),
    ),
  );
}

it('keeps every accepted job through two Sentinel failovers, and its worker follows the master', async () => {
  const redis = await startSentinel();
  const { service, receiver, ledger } = await startWaitingForReplica({ redis });
  const first = await redis.master();
  await untilPast(service, await ledger.submit([longJob(1, 800)]), 0);
  await submitMixed(ledger, 4);
  await first.kill();
  await submitMixed(ledger, 4);
  const second = await until(
    'a new master',
    () => redis.master().then((now) => now !== first && now),
    90_000,
  );

  // A planned one, in which the old master goes on answering.
  await first.restart();
  await until('a switch to begin', () => redis.switchOver().catch(() => false), 90_000);
  await until('the switch to end', async () => (await redis.master()) !== second, 90_000);
  await submitMixed(ledger, 4);
  expect(await audit(service, ledger, receiver)).toMatchObject({ jobs: 19 });
});

it('spreads its queues over a cluster, and keeps every accepted job when a master dies', async () => {
  const redis = await startCluster({
    password: 'cluster-secret',
    hasReplicas: true,
    args: ['--cluster-node-timeout', '3000'],
  });
  const { service, receiver, ledger } = await startWaitingForReplica({ redis });
  await submitMixed(ledger, 24);
  for (const master of await redis.masters()) {
    expect(await master.keys('*tickets:meta')).toHaveLength(4);
    expect(await master.keys('*}:job_*')).not.toEqual([]);
  }
  await redis.failOver(0);
  await submitMixed(ledger, 24);
  expect(await audit(service, ledger, receiver)).toMatchObject({ jobs: 72 });
});

it('accepts nothing that a replica lacks, and the repeat once it has it', async () => {
  const redis = await startSingle({ args: ['--repl-diskless-sync-delay', '0'] });
  const { service } = await startWaitingForReplica({ redis, workers: 0 });
  const submit = (key: number) =>
    service.call('POST', '/v1/jobs', TINY_JOB, { 'idempotency-key': String(key) });
  const keys = Array.from({ length: 20 }, (_, key) => key);
  for (const { status } of await Promise.all(keys.map(submit))) expect(status).toBe(503);
  expect((await submit(0)).body.detail).toMatch('Fewer than 1 replicas confirmed');

  const replica = await startSingle({ args: ['--replicaof', '127.0.0.1', String(redis.server.port)] });
  cleanUps.push(replica.stop);
  for (const key of keys) {
    const { body } = await until('a 202', () => submit(key).then((reply) => reply.status === 202 && reply));
    expect(await replica.connection.keys(`*}:${body.id}`)).toHaveLength(1);
  }
  expect(await service.all('/v1/jobs')).toHaveLength(keys.length);
});
