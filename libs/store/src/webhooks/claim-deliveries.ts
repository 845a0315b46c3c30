import type { WebhookEventType } from '@primalq/problems';
import { BASICS, EVEN_WHEN_FULL, OUTBOX } from '../lua';
import { Script } from '../redis/script';
import type { Shard } from '../shard';
import { CLOSE_DELIVERY } from './settle-delivery';
import { ORIGIN_ID_LENGTH, type Reach } from './subscription';

/** What one worker may have in flight, so that a slow receiver or host uses up only its own share. */
const MOST_FOR_A_RECEIVER = 16;
const MOST_FOR_AN_ORIGIN = 64;
/** A receiver whose share is used up stands aside for this long, so that it cannot hide the others. */
const STAND_ASIDE_MS = 100;
/** A delivery goes to another worker if its sender has not renewed the lease for this long. */
export const DELIVERY_LEASE_MS = 6000;

export interface ClaimedDelivery {
  readonly id: string;
  readonly receiver: string;
  readonly tenant: string;
  readonly subscriptionId: string;
  /** The job or the batch. */
  readonly subjectId: string;
  readonly type: WebhookEventType;
  readonly createdAt: number;
  /** Failed attempts since it was made or replayed. */
  readonly failures: number;
  readonly nameJson: string;
  readonly metadataJson: string;
  /** Null for iterations that have not been taken from the log yet; they follow `afterEventId`. */
  readonly dataJson: string | null;
  readonly afterEventId: number;
  readonly answerJson: string | null;
  readonly url: string;
  /** Two during a rotation. */
  readonly secrets: readonly string[];
  readonly reach: Reach;
  readonly apiUrl: string;
}

/** ARGV: how many at most, then the receiver of each request that the caller has in flight. */
const claim = new Script<string[][]>(
  BASICS,
  OUTBOX,
  CLOSE_DELIVERY,
  `
local due_receivers = call('ZRANGEBYSCORE', base .. 'receivers', '-inf', now, 'LIMIT', 0, 200)
if #due_receivers == 0 then return {} end
${EVEN_WHEN_FULL}
local room, claimed, in_flight = tonumber(ARGV[1]), {}, {}

local function origin_of(receiver) return string.sub(receiver, 1, ${ORIGIN_ID_LENGTH}) end
local function occupy(receiver)
  for _, name in ipairs({ receiver, origin_of(receiver) }) do in_flight[name] = (in_flight[name] or 0) + 1 end
end
for at = 2, #ARGV do occupy(ARGV[at]) end

local function claim(id, receiver)
  local row = call('HMGET', base .. id, 'subscription', 'tenant', 'subject', 'type', 'createdAt', 'failures', 'name', 'metadata', 'data', 'afterEventId', 'answer')
  local target = call('HMGET', base .. row[1], 'url', 'reach', 'apiUrl', 'secret', 'oldSecret', 'oldSecretUntil', 'disabledAt')
  if not target[1] then return delete_delivery(id) end
  if target[7] then return close_delivery(id, receiver, 'failed') end
  if tonumber(target[6] or 0) < now then target[5] = false end
  for at = 1, 5 do row[11 + at] = target[at] end
  for at = 1, #row do row[at] = row[at] or '' end
  call('ZADD', outbox_of(receiver), now + ${DELIVERY_LEASE_MS}, id)
  occupy(receiver)
  claimed[#claimed + 1] = { id, receiver, unpack(row) }
end

for _, receiver in ipairs(due_receivers) do
  if #claimed >= room then break end
  local share = math.min(${MOST_FOR_A_RECEIVER} - (in_flight[receiver] or 0), ${MOST_FOR_AN_ORIGIN} - (in_flight[origin_of(receiver)] or 0), room - #claimed)
  if share > 0 then
    for _, id in ipairs(call('ZRANGEBYSCORE', outbox_of(receiver), '-inf', now, 'LIMIT', 0, share)) do claim(id, receiver) end
    reschedule_receiver(receiver)
  else
    call('ZADD', base .. 'receivers', now + ${STAND_ASIDE_MS}, receiver)
  end
end
return claimed
`,
);

/** ARGV: a delivery's id and its receiver, for each. */
const renew = new Script<null>(
  BASICS,
  EVEN_WHEN_FULL,
  OUTBOX,
  `for at = 1, #ARGV, 2 do call('ZADD', outbox_of(ARGV[at + 1]), 'XX', 'GT', now + ${DELIVERY_LEASE_MS}, ARGV[at]) end`,
);

export async function claimDeliveries(
  shard: Shard,
  most: number,
  inFlight: readonly ClaimedDelivery[],
): Promise<ClaimedDelivery[]> {
  const rows = await shard.run(claim, [most, ...inFlight.map(({ receiver }) => receiver)]);
  return rows.map((row) => {
    const [
      id,
      receiver,
      subscriptionId,
      tenant,
      subjectId,
      type,
      createdAt,
      failures,
      nameJson,
      metadataJson,
    ] = row;
    const [data, afterEventId, answer, url, reach, apiUrl, ...secrets] = row.slice(10);
    return {
      id,
      receiver,
      subscriptionId,
      tenant,
      subjectId,
      type: type as WebhookEventType,
      createdAt: Number(createdAt),
      failures: Number(failures),
      nameJson,
      metadataJson,
      dataJson: data || null,
      afterEventId: Number(afterEventId),
      answerJson: answer || null,
      url,
      secrets: secrets.filter(Boolean),
      reach: JSON.parse(reach),
      apiUrl,
    };
  });
}

export async function renewDeliveries(shard: Shard, deliveries: readonly ClaimedDelivery[]): Promise<void> {
  await shard.run(
    renew,
    deliveries.flatMap(({ id, receiver }) => [id, receiver]),
  );
}
