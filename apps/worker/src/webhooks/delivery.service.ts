import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  type OnApplicationBootstrap,
} from '@nestjs/common';
import { LOGGER, type Logger, occasionalWarning, repeat } from '@primalq/runtime';
import {
  type ClaimedDelivery,
  changeSubscription,
  claimDeliveries,
  DELIVERY_LEASE_MS,
  isBatchId,
  renewDeliveries,
  type Shard,
  Store,
  settleDelivery,
} from '@primalq/store';
import { WorkerMetrics } from '../metrics.service';
import { SETTINGS, type WorkerSettings } from '../worker-settings';
import { bodyOf, fillWithIterations } from './message';
import { GONE, outcomeOf } from './retry-policy';
import { WebhookSender } from './sender';

const MOST_IN_FLIGHT = 512;
const POLL_MS = 200;
/** At shutdown, a request that takes longer is left to its lease, and another worker sends it again. */
const STOP_GRACE_MS = 500;

/** Sends the webhooks that the store says are due. It runs on the main thread, so it never holds up a solve. */
@Injectable()
export class DeliveryService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly inFlight = new Map<ClaimedDelivery, { shard: Shard; done: Promise<void> }>();
  /** The shards that are being asked, and whether to ask again afterwards. */
  private readonly claiming = new Map<Shard, boolean>();
  private readonly stopped = new AbortController();
  private readonly sender: WebhookSender;
  private readonly warn: (error: Error) => void;

  constructor(
    private readonly store: Store,
    private readonly metrics: WorkerMetrics,
    @Inject(SETTINGS) private readonly settings: WorkerSettings,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.sender = new WebhookSender(settings.webhookTimeoutMs);
    this.warn = occasionalWarning(logger, 'Webhooks');
  }

  onApplicationBootstrap(): void {
    for (const shard of this.store.shards) {
      repeat(POLL_MS, this.stopped.signal, async () => this.wake(shard), this.warn);
      repeat(DELIVERY_LEASE_MS / 3, this.stopped.signal, () => this.renewLeases(shard), this.warn);
    }
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.stopped.abort();
    await Promise.race([
      Promise.all([...this.inFlight.values()].map(({ done }) => done)),
      sleep(STOP_GRACE_MS),
    ]);
  }

  /** Looks for due deliveries now. */
  wake(shard: Shard): void {
    if (this.stopped.signal.aborted || this.inFlight.size >= MOST_IN_FLIGHT) return;
    const isClaiming = this.claiming.has(shard);
    this.claiming.set(shard, isClaiming);
    if (isClaiming) return;
    void this.claim(shard)
      .catch(this.warn)
      .then(() => {
        const isWantedAgain = this.claiming.get(shard);
        this.claiming.delete(shard);
        if (isWantedAgain) this.wake(shard);
      });
  }

  private async claim(shard: Shard): Promise<void> {
    for (const delivery of await claimDeliveries(shard, MOST_IN_FLIGHT - this.inFlight.size, [
      ...this.inFlight.keys(),
    ])) {
      const done = this.deliver(shard, delivery)
        .catch(this.warn)
        .then(() => {
          this.inFlight.delete(delivery);
          this.wake(shard);
        });
      this.inFlight.set(delivery, { shard, done });
    }
  }

  private async renewLeases(shard: Shard): Promise<void> {
    const held = [...this.inFlight]
      .filter(([, flight]) => flight.shard === shard)
      .map(([delivery]) => delivery);
    if (held.length > 0) await renewDeliveries(shard, held);
  }

  private async deliver(shard: Shard, delivery: ClaimedDelivery): Promise<void> {
    const { id, tenant, subscriptionId, subjectId } = delivery;
    const dataJson = delivery.dataJson ?? (await fillWithIterations(this.store, shard, delivery));
    if (dataJson === null) {
      const attempt = {
        at: new Date().toISOString(),
        status: null,
        error: 'the job was deleted',
        durationMs: 0,
      };
      return settleDelivery(shard, id, attempt, 'failed');
    }

    const sent = await this.sender.send(delivery, bodyOf(delivery, dataJson));
    const outcome = outcomeOf(sent, delivery.failures, this.settings.retryDelaysMs);
    const { at, status, error, durationMs } = sent;
    if (status === GONE) await changeSubscription(this.store, tenant, subscriptionId, 'disable');
    await settleDelivery(shard, id, { at, status, error, durationMs }, outcome);

    this.metrics.webhookAttempts.inc({ outcome: typeof outcome === 'string' ? outcome : 'retried' });
    const about = {
      deliveryId: id,
      [isBatchId(subjectId) ? 'batchId' : 'jobId']: subjectId,
      status,
      cause: error,
    };
    if (outcome === 'failed') this.logger.warn(about, 'Gave up on a webhook');
    else this.logger.debug(about, 'Sent a webhook');
  }
}
