import { randomBytes } from 'node:crypto';
import { isIP } from 'node:net';
import { InputError, type WebhookEventType, type WebhookRequest } from '@primalq/problems';
import { bareHost, isAddressAllowed, isLoopbackHost } from '@primalq/runtime';
import type { NewSubscription } from '@primalq/store';
import type { FastifyRequest } from 'fastify';
import type { ApiSettings } from '../api-settings';

const JOB_ENDS = ['job.completed', 'job.cancelled', 'job.failed'] as const;

const DEFAULT_EVENTS: Record<'job' | 'batch' | 'standing', readonly WebhookEventType[]> = {
  job: ['job.progress', ...JOB_ENDS],
  batch: ['batch.progress', 'batch.completed'],
  standing: [...JOB_ENDS, 'batch.completed'],
};

/** What the webhooks of one request have in common. The `secret` is for those that bring none. */
export type WebhookContext = Pick<NewSubscription, 'tenant' | 'secret' | 'reach' | 'apiUrl' | 'maxBacklog'>;

export function newSecret(): string {
  return `whsec_${randomBytes(32).toString('base64')}`;
}

export function webhookContextOf(
  request: FastifyRequest,
  tenant: string,
  settings: ApiSettings,
): WebhookContext {
  return {
    tenant,
    secret: newSecret(),
    reach: { isPrivateAllowed: isLoopbackHost(settings.host), allowList: settings.webhookAllowList },
    apiUrl: settings.publicUrl.replace(/\/$/, '') || `http://${request.host.slice(0, 300)}`,
    maxBacklog: settings.maxWebhookBacklog,
  };
}

/** In its padded form, which is the only one that every Standard Webhooks library reads. */
export function checkedSecret(secret: string): string {
  const encoded = /^whsec_([A-Za-z0-9+/]{4,})={0,2}$/.exec(secret)?.[1];
  if (encoded === undefined || encoded.length % 4 === 1)
    throw InputError.at('secret', 'must be whsec_ followed by base64');
  return `whsec_${Buffer.from(encoded, 'base64').toString('base64')}`;
}

/** This only spares the user a wait: the check that counts is made on the address that is connected to. */
function checkedUrl(text: string, { isPrivateAllowed, allowList }: WebhookContext['reach']): string {
  const url = URL.parse(text);
  if (url === null || !/^https?:$/.test(url.protocol))
    throw InputError.at('url', 'must be an http or https URL');
  if (url.username || url.password)
    throw InputError.at('url', 'must not hold a user name or a password; check the signature instead');
  const host = bareHost(url.hostname);
  const knownAddress = isIP(host) ? host : isLoopbackHost(host) ? '127.0.0.1' : null;
  if (!isPrivateAllowed && knownAddress !== null && !isAddressAllowed(host, knownAddress, allowList)) {
    throw InputError.at(
      'url',
      'is a private address, which this server may not call unless PRIMALQ_WEBHOOK_ALLOW lists it',
    );
  }
  return url.href;
}

export function newSubscription(
  webhook: WebhookRequest,
  subject: keyof typeof DEFAULT_EVENTS,
  context: WebhookContext,
): NewSubscription {
  return {
    ...context,
    url: checkedUrl(webhook.url, context.reach),
    secret: webhook.secret === undefined ? context.secret : checkedSecret(webhook.secret),
    events: [...new Set(webhook.events ?? DEFAULT_EVENTS[subject])],
    progressMs: Math.round((webhook.progressInterval ?? 1) * 1000),
  };
}
