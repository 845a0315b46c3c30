import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiCaller } from '../support/api-caller';
import type { EndingsReceiver } from './endings-receiver';
import type { WorkItem } from './workload';

const RETRY_MS = 100;
const MOST_TRIES = 1500;

/** Submits as a careful client would, and remembers what was accepted. */
export class Ledger {
  /** By the id of the job or batch. */
  readonly accepted = new Map<string, readonly WorkItem[]>();
  private submissions = 0;

  constructor(
    private readonly api: ApiCaller,
    private readonly webhook: EndingsReceiver['webhook'],
  ) {}

  get jobCount(): number {
    return [...this.accepted.values()].reduce((sum, items) => sum + items.length, 0);
  }

  /** One item is a job, and more are a batch. It is repeated under one Idempotency-Key until it is accepted. */
  async submit(items: readonly WorkItem[]): Promise<string> {
    const { webhook } = this;
    const headers = { 'idempotency-key': `submission-${this.submissions++}` };
    const [path, body] =
      items.length === 1 ? ['/v1/jobs', { ...items[0], webhook }] : ['/v1/batches', { jobs: items, webhook }];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const reply = await this.api.call('POST', path, body, headers).catch(() => null);
      if (reply?.status === 202) {
        this.accepted.set(reply.body.id, items);
        return reply.body.id;
      }
      if (reply !== null && reply.status !== 503)
        throw new Error(`${path} gave ${reply.status}: ${reply.text}`);
      await sleep(RETRY_MS);
    }
    throw new Error(`${path} never accepted a submission`);
  }
}
