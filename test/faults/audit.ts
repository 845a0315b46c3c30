import assert from 'node:assert/strict';
import { hasEnded, type Job, type Result } from '@primalq/problems';
import { solveRequest } from '@primalq/solver';
import type { Loose } from '../support/api-caller';
import { scrape } from '../support/metrics';
import type { Service } from '../support/service';
import { until } from '../support/until';
import type { EndingsReceiver } from './endings-receiver';
import type { Ledger } from './ledger';
import type { WorkItem } from './workload';

/** Longer than a delivery's lease and an abandoned upload's grace, which the service must wait out. */
const PATIENCE_MS = 60_000;
const LAST_JOB_WAIT_SECONDS = 120;

/** What a service keeps when it has no jobs: its own counters and leases, and BullMQ's. */
const STANDING_KEY =
  /\}(:(layout|counts|unfinished|ticket-serial|upkeep|workers|workers-seen)|tickets:(meta|id|events|marker|pc|stalled-check))$/;

const undisturbed = new Map<WorkItem, Result>();

async function undisturbedResult(item: WorkItem): Promise<Result> {
  const result = undisturbed.get(item) ?? (await solveRequest(item, { now: () => 0 }));
  undisturbed.set(item, result);
  return result;
}

function verdictOf(result: Result | null) {
  return JSON.stringify([result?.status, result?.stopReason, result?.objective]);
}

function isBatch(id: string): boolean {
  return id.startsWith('bat_');
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

async function checkLog(service: Service, job: Job): Promise<void> {
  const events: Loose[] = await service.events(job.id);
  const dataOf = (type: string) => events.filter((event) => event.type === type).map(({ data }) => data);
  const { iterations, resumes } = (job.result as Result).stats;
  const check = (what: string, found: unknown, expected: unknown) =>
    assert.equal(String(found), String(expected), `${job.id}: ${what} are ${found}`.slice(0, 500));
  const types = events.map(({ type }) => type);
  check(
    'the event ids',
    events.map(({ id }) => id),
    upTo(events.length),
  );
  check(
    'the iterations',
    dataOf('job.iteration').map(({ iteration }) => iteration),
    upTo(iterations),
  );
  check(
    'the places of its start and end',
    [types.lastIndexOf('job.started'), types.indexOf('job.completed')],
    [0, types.length - 1],
  );
  check('the resumes', dataOf('job.resumed').length, resumes);
  check('the damaged checkpoints', dataOf('checkpoint.damaged').length, 0);
}

async function endedJobsOf(service: Service, id: string, count: number): Promise<Job[]> {
  if (!isBatch(id)) return [await service.job(id, LAST_JOB_WAIT_SECONDS)];
  const { total, counts } = await service.batch(id, LAST_JOB_WAIT_SECONDS);
  const counted = Object.values(counts).reduce((sum, jobs) => sum + jobs);
  assert.ok(
    [total, counted, counts.completed].every((jobs) => jobs === count),
    `${id} of ${count} jobs counts ${JSON.stringify(counts)}`,
  );
  const types = (await service.all(`/v1/batches/${id}/events`)).map(({ type }) => type);
  assert.equal(types.indexOf('batch.completed'), types.length - 1, `${id} has the events ${types}`);
  return service.results(id);
}

async function checkEnding({ endings }: EndingsReceiver, id: string, result?: Result): Promise<void> {
  const messages = [...(await until(`the webhook of ${id}`, () => endings.get(id), PATIENCE_MS)).values()];
  assert.equal(messages.length, 1, `the end of ${id} came under ${messages.length} webhook-ids`);
  if (result) assert.equal(verdictOf(messages[0].data.result), verdictOf(result), `the webhook of ${id}`);
}

async function checkCounts(service: Service, completed: number): Promise<void> {
  const listed = await service.all('/v1/jobs?solutions=false&limit=1000');
  assert.equal(listed.length, completed, `${listed.length} jobs are listed, and ${completed} are expected`);
  for (const [name, count] of Object.entries(await scrape(service.url))) {
    if (name.startsWith('primalq_jobs{'))
      assert.equal(count, name.includes('completed') ? completed : 0, `${name} is ${count}`);
  }
}

async function checkNoOrphans(service: Service, ledger: Ledger): Promise<void> {
  for (const id of ledger.accepted.keys())
    await service.ok('DELETE', `/v1/${isBatch(id) ? 'batches' : 'jobs'}/${id}`);
  const orphans = async () => (await service.keys()).filter((key) => !STANDING_KEY.test(key));
  await until('the keys to go', async () => (await orphans()).length === 0, PATIENCE_MS).catch(async () =>
    assert.fail(`keys are orphaned: ${(await orphans()).slice(0, 20).join(' ')}`),
  );
  await checkCounts(service, 0);
  for (const master of await service.redis.masters()) {
    for (const key of await master.keys('*:unfinished'))
      assert.ok(
        (await master.hvals(key)).every((count) => count === '0'),
        `${key} is not zero`,
      );
  }
}

/**
 * Waits for all that was accepted, and throws unless it ended as if nothing had happened: results, counts,
 * event logs and webhooks. Then deletes it, and throws if a key is left.
 */
export async function audit(service: Service, ledger: Ledger, receiver: EndingsReceiver) {
  const totals = { jobs: 0, iterations: 0, resumes: 0, webhooks: 0 };
  for (const [id, items] of ledger.accepted) {
    const jobs = await endedJobsOf(service, id, items.length);
    assert.equal(jobs.length, items.length, `${id} has ${jobs.length} results`);
    for (const [index, job] of jobs.entries()) {
      assert.ok(hasEnded(job.state) && job.error === null, `${job.id} is ${job.state}: ${job.error}`);
      const expected = await undisturbedResult(items[index]);
      assert.equal(
        verdictOf(job.result),
        verdictOf(expected),
        `${job.id} gave ${verdictOf(job.result)} for ${verdictOf(expected)}`,
      );
      await checkLog(service, job);
      await checkEnding(receiver, job.id, expected);
      totals.jobs++;
      totals.iterations += job.result?.stats.iterations ?? 0;
      totals.resumes += job.result?.stats.resumes ?? 0;
    }
    if (isBatch(id)) await checkEnding(receiver, id);
  }
  totals.webhooks = receiver.endings.size;
  await checkCounts(service, ledger.jobCount);
  await checkNoOrphans(service, ledger);
  return totals;
}
