import type { Delivery, Page, WebhookEventType } from '@primalq/problems';
import { StoreRefusal } from '../errors';
import { batchIdOf, isBatchId } from '../ids';
import { BASICS, OUTBOX } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { isoTime } from '../time';

type Row = [
  id: string,
  url: string,
  due: string | null,
  subscription: string,
  subject: string,
  type: WebhookEventType,
  state: Delivery['state'],
  createdAt: string,
  attempts: string | null,
];

const DELIVERY_ROW = `
local function delivery_row(id)
  local row = call('HMGET', base .. id, 'receiver', 'subscription', 'subject', 'type', 'state', 'createdAt', 'attempts')
  local url = row[2] and call('HGET', base .. row[2], 'url')
  return url and { id, url, call('ZSCORE', outbox_of(row[1]), id), unpack(row, 2) }
end
`;

/** ARGV: the id of a subscription, job or batch, how many, then the time and the id to start below. */
const list = new Script<Row[]>(
  BASICS,
  OUTBOX,
  DELIVERY_ROW,
  `
local log, limit, time, below = base .. 'deliveries:' .. ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4]
local ids, rows = {}, {}
for _, id in ipairs(call('ZREVRANGEBYSCORE', log, time, time)) do
  if id < below then ids[#ids + 1] = id end
end
for _, id in ipairs(call('ZREVRANGEBYSCORE', log, '(' .. time, '-inf', 'LIMIT', 0, limit)) do ids[#ids + 1] = id end
for _, id in ipairs(ids) do
  if #rows < limit then rows[#rows + 1] = delivery_row(id) or nil end
end
return rows
`,
);

/** ARGV: the tenant, the delivery's id. */
const replay = new Script<Row | 'disabled' | null>(
  BASICS,
  OUTBOX,
  DELIVERY_ROW,
  `
local id = ARGV[2]
local tenant, subscription_id, receiver = unpack(call('HMGET', base .. id, 'tenant', 'subscription', 'receiver'))
local subscription = tenant == ARGV[1] and load_subscription(subscription_id)
if not subscription then return false end
if subscription.is_disabled then return 'disabled' end
call('HSET', base .. id, 'state', 'pending')
call('HDEL', base .. id, 'failures')
call('ZREM', base .. 'finished-deliveries', id)
call('ZREM', base .. 'routine:' .. subscription_id, id)
schedule_delivery(id, receiver, now)
return delivery_row(id)
`,
);

function toDelivery([id, url, due, webhookId, subject, type, state, createdAt, attempts]: Row): Delivery {
  return {
    id,
    webhookId,
    url,
    type,
    jobId: isBatchId(subject) ? null : subject,
    batchId: isBatchId(subject) ? subject : batchIdOf(subject),
    state,
    attempts: (attempts ?? '')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
    createdAt: isoTime(createdAt),
    nextAttemptAt: isoTime(due),
  };
}

export const DELIVERY_CURSOR = /^\d{13}-msg_\w{22}$/;

function cursorOf(row: Row): string {
  return `${row[7]}-${row[0]}`;
}

/** Newest first, for a subscription, job or batch that is known to be the caller's. */
export async function listDeliveries(
  store: Store,
  ownerId: string,
  limit: number,
  cursor?: string,
): Promise<Page<Delivery>> {
  const position = cursor?.split('-') ?? ['+inf', ''];
  const rows = (
    await store.onEveryShard((shard) => shard.run(list, [ownerId, limit + 1, ...position]))
  ).flat();
  rows.sort((a, b) => (cursorOf(a) < cursorOf(b) ? 1 : -1));
  return {
    data: rows.slice(0, limit).map(toDelivery),
    nextCursor: rows.length > limit ? cursorOf(rows[limit - 1]) : null,
  };
}

/** Sends a delivery again, now, under the same id and with the whole retry schedule before it. */
export async function replayDelivery(store: Store, tenant: string, id: string): Promise<Delivery> {
  const row = await store.shardOf('msg', id).run(replay, [tenant, id]);
  if (row === null) throw notFound('msg', id);
  if (row === 'disabled')
    throw new StoreRefusal('conflict', 'The webhook was disabled when its receiver answered 410.');
  return toDelivery(row);
}
