import type { DeliveryAttempt } from '@primalq/problems';
import type { ClaimedDelivery, Reach } from '@primalq/store';
import { Webhook } from 'standardwebhooks';
import { Agent, request } from 'undici';
import { guardedConnector, type Network, REAL_NETWORK } from './guarded-connector';

export interface Sent extends DeliveryAttempt {
  /** What the receiver asked for with `Retry-After`. */
  readonly retryAfterMs: number | null;
}

export type Destination = Pick<ClaimedDelivery, 'id' | 'url' | 'secrets' | 'reach'>;

function parseRetryAfter(header: string | string[] | undefined): number | null {
  if (typeof header !== 'string') return null;
  const waitMs = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(waitMs) ? null : Math.max(0, waitMs);
}

/** Makes one signed request, as Standard Webhooks describes. It follows no redirect. */
export class WebhookSender {
  /** Connections are kept for reuse, so each reach has its own. */
  private readonly agents = new Map<string, Agent>();

  constructor(
    private readonly timeoutMs: number,
    private readonly network: Network = REAL_NETWORK,
  ) {}

  async send({ id, url, secrets, reach }: Destination, body: string): Promise<Sent> {
    const sentAt = new Date();
    const outcome = (status: number | null, error: string | null, retryAfterMs: number | null): Sent => ({
      at: sentAt.toISOString(),
      status,
      error,
      durationMs: Date.now() - sentAt.getTime(),
      retryAfterMs,
    });
    const signal = AbortSignal.timeout(this.timeoutMs);
    try {
      const response = await request(url, {
        method: 'POST',
        dispatcher: this.agentFor(reach),
        signal,
        body,
        headers: {
          'content-type': 'application/json',
          'user-agent': 'primalq',
          'webhook-id': id,
          'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
          'webhook-signature': secrets.map((secret) => new Webhook(secret).sign(id, sentAt, body)).join(' '),
        },
      });
      // The status is the answer; a body that is long or breaks off changes nothing.
      await response.body.dump().catch(() => {});
      return outcome(response.statusCode, null, parseRetryAfter(response.headers['retry-after']));
    } catch (error) {
      const cause = signal.aborted ? `no answer within ${this.timeoutMs / 1000} s` : (error as Error).message;
      return outcome(null, cause.slice(0, 200), null);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.agents.values()].map((agent) => agent.destroy()));
  }

  private agentFor(reach: Reach): Agent {
    const key = JSON.stringify(reach);
    const agent = this.agents.get(key) ?? new Agent({ connect: guardedConnector(reach, this.network) });
    this.agents.set(key, agent);
    return agent;
  }
}
