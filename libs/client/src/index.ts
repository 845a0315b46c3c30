export type { Batches, BatchRef } from './batches';
export { PrimalqClient } from './client';
export { ApiError, ConnectionError, JobError } from './errors';
export { everyItem, hasEnded } from './follow';
export type { JobRef, Jobs } from './jobs';
export { type ClientOptions, DEFAULT_URL } from './transport';
export type * from './types';
export { verifyWebhook, WebhookError } from './verify-webhook';
export type { Deliveries, Webhooks } from './webhooks';
