import type { Page, Subscription, WebhookEventType } from '@primalq/problems';
import { StoreRefusal } from '../errors';
import { newId } from '../ids';
import { BASICS, EVEN_WHEN_FULL, LEDGER, REMOVAL } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { isoTime } from '../time';
import { type NewSubscription, subscriptionFields } from './subscription';

// A job's scripts can read only its own shard, so every shard has a copy of each standing subscription.

/** Every event of the tenant is matched against each of them. */
const MOST_STANDING = 100;
/** How long the old secret keeps signing after a rotation. */
const ROTATION_MS = 24 * 3600 * 1000;

/** ARGV: the tenant, the id, then fields and values. */
const create = new Script<1 | null>(
  BASICS,
  `
local standing = base .. 'standing:' .. ARGV[1]
if call('ZCARD', standing) >= ${MOST_STANDING} then return false end
call('HSET', base .. ARGV[2], 'tenant', ARGV[1], 'createdAt', now, unpack(ARGV, 3))
call('ZADD', standing, 0, ARGV[2])
return 1
`,
);

/** ARGV: the tenant, the id, then `delete`, `disable` or `rotate` and the new secret. */
const change = new Script<1 | null>(
  LEDGER,
  REMOVAL,
  `
local tenant, id, action, secret = unpack(ARGV)
local key = base .. id
if call('HGET', key, 'tenant') ~= tenant then return false end
if action == 'delete' then delete_subscription(id)
elseif action == 'disable' then call('HSETNX', key, 'disabledAt', now)
elseif call('HGET', key, 'secret') ~= secret then
  call('HSET', key, 'oldSecret', call('HGET', key, 'secret'), 'oldSecretUntil', now + ${ROTATION_MS}, 'secret', secret)
end
return 1
`,
);

type Row = [
  url: string,
  events: string,
  progressMs: string,
  createdAt: string,
  disabledAt: string | null,
  dropped: string | null,
];

/** ARGV: the tenant, the id. */
const read = new Script<Row | null>(
  BASICS,
  EVEN_WHEN_FULL,
  `
if call('HGET', base .. ARGV[2], 'tenant') ~= ARGV[1] then return false end
return call('HMGET', base .. ARGV[2], 'url', 'events', 'progressMs', 'createdAt', 'disabledAt', 'dropped')
`,
);

export async function createSubscription(store: Store, subscription: NewSubscription): Promise<string> {
  const id = newId('whk', store.home.index);
  const args = [subscription.tenant, id, ...subscriptionFields(subscription)];
  // The home shard first: its copy is the one that is listed, so a half-made subscription can be seen and deleted.
  for (const shard of store.shards) {
    if ((await shard.run(create, args)) === null) {
      throw new StoreRefusal(
        'conflict',
        `There are ${MOST_STANDING} standing webhooks already, which is the limit.`,
      );
    }
  }
  return id;
}

export type SubscriptionChange = ['delete'] | ['disable'] | ['rotate', secret: string];

export async function changeSubscription(
  store: Store,
  tenant: string,
  id: string,
  ...action: SubscriptionChange
): Promise<void> {
  store.shardOf('whk', id);
  let isFound = false;
  for (const shard of store.shards.toReversed()) {
    if ((await shard.run(change, [tenant, id, ...action])) !== null) isFound = true;
  }
  if (!isFound) throw notFound('whk', id);
}

export async function readSubscription(store: Store, tenant: string, id: string): Promise<Subscription> {
  const { index } = store.shardOf('whk', id);
  const copies = await store.onEveryShard((shard) => shard.run(read, [tenant, id]));
  const row = copies[index];
  if (row === null) throw notFound('whk', id);
  const [url, events, progressMs, createdAt, disabledAt] = row;
  return {
    id,
    url,
    events: events.split(' ').filter(Boolean) as WebhookEventType[],
    progressInterval: Number(progressMs) / 1000,
    disabledAt: isoTime(disabledAt),
    dropped: copies.reduce((sum, copy) => sum + Number(copy?.[5] ?? 0), 0),
    createdAt: isoTime(createdAt),
  };
}

/** The standing ones, newest first. The cursor is the last id seen. */
export async function listSubscriptions(
  store: Store,
  tenant: string,
  limit: number,
  cursor?: string,
): Promise<Page<Subscription>> {
  const { home } = store;
  const below = cursor === undefined ? '+' : `(${cursor}`;
  const ids = await home.guard(
    home.connection.zrevrangebylex(`${home.base}standing:${tenant}`, below, '-', 'LIMIT', 0, limit + 1),
  );
  const data = await Promise.all(ids.slice(0, limit).map((id) => readSubscription(store, tenant, id)));
  return { data, nextCursor: ids.length > limit ? ids[limit - 1] : null };
}
