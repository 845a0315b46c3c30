import type { Batch, EngineName, Job } from '@primalq/problems';
import { CHECKPOINT_VERSION } from '@primalq/solver';
import { FORMAT_VERSION } from '../../../libs/store/src/layout';
import type { ApiCaller } from '../../support/api-caller';

/** One folder for each pair of formats that has been released. */
export const FIXTURES_FOLDER = 'test/fixtures/stored';
export const CURRENT_FIXTURE = `store-${FORMAT_VERSION}-checkpoint-${CHECKPOINT_VERSION}`;

/** All that the API shows of the stored data. */
export async function viewOf(api: ApiCaller) {
  const jobs: Job[] = await api.all('/v1/jobs');
  const batches: Batch[] = await api.all('/v1/batches');
  const webhooks = await api.all('/v1/webhooks');
  const details: Record<string, unknown> = {};
  for (const { id } of jobs) {
    const deliveries = await api.all(`/v1/deliveries?job=${id}`);
    details[id] = {
      request: await api.ok('GET', `/v1/jobs/${id}/problem`),
      events: await api.events(id),
      deliveries,
    };
  }
  for (const { id } of batches) details[id] = { events: await api.all(`/v1/batches/${id}/events`) };
  return { jobs, batches, webhooks, details };
}

/** `manifest.json.gz`, beside `dump.rdb` and a `<engine>.checkpoint` for each engine. */
export interface Manifest {
  readonly view: Awaited<ReturnType<typeof viewOf>>;
  /** The job that an iteration limit stopped in each engine, and whose checkpoint the file is. */
  readonly checkpointed: Record<EngineName, string>;
  /** A request that was accepted under an Idempotency-Key. */
  readonly repeatable: { readonly key: string; readonly body: object; readonly id: string };
}
