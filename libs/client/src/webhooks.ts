import type { Delivery, Page, Subscription, WebhookRequest } from '@primalq/problems';
import { route, type Transport } from './transport';
import type { CallOptions, PageOptions } from './types';

/** Standing subscriptions. */
export class Webhooks {
  constructor(private readonly transport: Transport) {}

  /** The reply is the only place that shows the secret. */
  create(request: WebhookRequest, { signal }: CallOptions = {}): Promise<Subscription> {
    return this.transport.json({ method: 'POST', path: '/v1/webhooks', json: request, signal });
  }

  list({ signal, ...query }: PageOptions = {}): Promise<Page<Subscription>> {
    return this.transport.json({ path: '/v1/webhooks', query, signal });
  }

  /** Takes a new secret. For a while, messages are signed with the old one too. */
  rotate(
    id: string,
    { secret, signal }: CallOptions & { readonly secret?: string } = {},
  ): Promise<Subscription> {
    return this.transport.json({
      method: 'POST',
      path: route`/v1/webhooks/${id}/rotate`,
      json: { secret },
      signal,
    });
  }

  deliveries(id: string, { signal, ...query }: PageOptions = {}): Promise<Page<Delivery>> {
    return this.transport.json({ path: route`/v1/webhooks/${id}/deliveries`, query, signal });
  }

  delete(id: string, { signal }: CallOptions = {}): Promise<void> {
    return this.transport.json({ method: 'DELETE', path: route`/v1/webhooks/${id}`, signal });
  }
}

export class Deliveries {
  constructor(private readonly transport: Transport) {}

  /** The messages about one job or one batch. */
  list({
    signal,
    ...query
  }: PageOptions & ({ readonly job: string } | { readonly batch: string })): Promise<Page<Delivery>> {
    return this.transport.json({ path: '/v1/deliveries', query, signal });
  }

  replay(id: string, { signal }: CallOptions = {}): Promise<Delivery> {
    return this.transport.json({ method: 'POST', path: route`/v1/deliveries/${id}/replay`, signal });
  }
}
