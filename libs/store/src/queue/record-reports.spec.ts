import { Queue } from 'bullmq';
import { type RedisServer, startRedisServer } from '../../../../test/support/redis-server';
import { readJob } from '../jobs/read-job';
import { queueNameOf } from '../layout';
import { readLog } from '../log/read-log';
import { connect } from '../redis/connect';
import { parseRedisUrl } from '../redis/redis-url';
import { Store } from '../store';
import { submitJob } from '../submissions/submit-job';
import { claimJobs } from './claim-jobs';
import { BLANK_REPORT, eventLine, recordReports } from './record-reports';

const TERMS = { checkpointFormat: 1, keptIterations: 1000, turnMs: 2000 };
const TENANT = 'default';

let redis: RedisServer;
let store: Store;
let id: string;

beforeEach(async () => {
  redis = await startRedisServer();
  const setup = { target: parseRedisUrl(redis.url), prefix: 'primalq', temper: 'patient' } as const;
  const connection = connect(setup.target, setup.temper);
  store = new Store(setup, connection, [new Queue(queueNameOf(0), { connection, prefix: setup.prefix })]);
  const admission = { tenant: TENANT, allowance: 10, receiptJson: '{}' };
  ({ id } = await submitJob(store.home, admission, { kind: 'linear', requestJson: '{}', priority: 5 }));
});

afterEach(async () => {
  await store.home.queue.close();
  await store.connection.quit();
  await redis.stop();
});

/** Takes the one open ticket as BullMQ would hand it to a worker, whoever held it before. */
async function takeTicket(token: string) {
  const { base, queue } = store.home;
  const [ticket] = await store.connection.zrange(`${base}tickets`, '0', '0');
  await store.connection.set(`${queue.toKey(ticket)}:lock`, token);
  const hold = { ticket, token };
  return { hold, jobs: await claimJobs(store.home, hold, TERMS) };
}

async function isRefused(hold, parts) {
  const reports = [{ ...BLANK_REPORT, id, outcome: 'running', ...parts }];
  const { refused } = await recordReports(store.home, hold, { reports, returned: [], isLast: false }, TERMS);
  return refused.includes(id);
}

async function loggedTypes() {
  const { named } = await readLog(store, { tenant: TENANT, id, withIterations: false }, 0, 100);
  return named.map(({ type }) => type);
}

const start = () => ({ afterEventId: 0, log: eventLine(Date.now(), 'job.started', '{}') });

it('refuses an earlier holder of a job, even where its report would fit the log', async () => {
  const frozen = await takeTicket('frozen');
  expect((await takeTicket('finds it stalled')).jobs).toEqual([]);
  const successor = await takeTicket('successor');
  expect([frozen, successor].map(({ jobs }) => jobs[0].id)).toEqual([id, id]);

  expect(await isRefused(frozen.hold, start())).toBe(true);
  expect(await isRefused(frozen.hold, { outcome: 'failed', errorJson: '"late"' })).toBe(true);
  expect(await loggedTypes()).toEqual([]);
  expect(await isRefused(successor.hold, start())).toBe(false);
  expect((await readJob(store, TENANT, id)).state).toBe('running');
});

it('stores a report once when it is sent again, and refuses one that would leave a gap', async () => {
  const { hold } = await takeTicket('holder');
  expect([await isRefused(hold, start()), await isRefused(hold, start())]).toEqual([false, false]);
  expect(await isRefused(hold, { ...start(), afterEventId: 5 })).toBe(true);
  expect(await loggedTypes()).toEqual(['job.started']);
});
