import { createHash } from 'node:crypto';
import type { WebhookEventType } from '@primalq/problems';
import { FORMAT_VERSION } from '../layout';

/** Where a subscription's messages may go. The API decides, since only it knows where it listens. */
export interface Reach {
  readonly isPrivateAllowed: boolean;
  /** Hosts and CIDR ranges that are allowed though private. */
  readonly allowList: readonly string[];
}

export interface NewSubscription {
  readonly tenant: string;
  readonly url: string;
  readonly secret: string;
  readonly events: readonly WebhookEventType[];
  readonly progressMs: number;
  readonly reach: Reach;
  /** The API's own URL, for links to results. */
  readonly apiUrl: string;
  readonly maxBacklog: number;
}

/** A receiver's id starts with this many characters that stand for its origin. */
export const ORIGIN_ID_LENGTH = 12;

function digest(text: string): string {
  return createHash('sha1').update(text).digest('hex').slice(0, ORIGIN_ID_LENGTH);
}

/** Subscriptions of one tenant to one URL, whatever the query, share a receiver: one backlog and one limit on requests. */
function receiverOf({ tenant, url }: NewSubscription): string {
  const { origin, pathname } = new URL(url);
  return digest(`${tenant} ${origin}`) + digest(pathname);
}

/** The fields and values of a subscription's hash. */
export function subscriptionFields(subscription: NewSubscription): string[] {
  const { url, secret, events, progressMs, reach, apiUrl, maxBacklog } = subscription;
  const fields = {
    format: FORMAT_VERSION,
    url,
    receiver: receiverOf(subscription),
    secret,
    events: events.join(' '),
    progressMs,
    reach: JSON.stringify(reach),
    apiUrl,
    maxBacklog,
  };
  return Object.entries(fields).flat().map(String);
}
