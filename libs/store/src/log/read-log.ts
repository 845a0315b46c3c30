import { isBatchId } from '../ids';
import { BASICS } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';

export interface NamedEvent {
  readonly id: number;
  readonly time: number;
  readonly type: string;
  /** Without the id of its job or batch. */
  readonly dataJson: string;
}

export interface IterationBlock {
  readonly firstId: number;
  readonly count: number;
  readonly packed: string;
}

export interface LogSlice {
  readonly withIterations: boolean;
  readonly named: readonly NamedEvent[];
  readonly blocks: readonly IterationBlock[];
  /** The slice has every kept event up to this id. An id that it lacks was dropped by retention. */
  readonly completeTo: number;
  readonly lastEventId: number;
  /** No more events will come unless the job or batch is resumed. */
  readonly hasEnded: boolean;
}

type Reply = [lastEventId: number, hasEnded: 0 | 1, completeTo: number, named: string[], blocks: string[]];

/** ARGV: the tenant, the job's or batch's id, the last event id seen, about how many events, whether with iterations. */
const read = new Script<Reply | null>(
  BASICS,
  `
local id, after, wanted = ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
if not is_visible(id, ARGV[1]) then return false end
local last_id, finished_at = unpack(call('HMGET', base .. id, 'lastEventId', 'finishedAt'))
last_id = tonumber(last_id) or 0
local complete_to = last_id

local function named_span(entry) return tonumber(string.match(entry, '^%d+')), 1 end
local function block_span(entry)
  local first, size = string.match(entry, '^(%d+) (%d+)')
  return tonumber(first), tonumber(size)
end

local function read_list(list, span_of)
  local length = call('LLEN', list)
  local low, high = 0, length
  while low < high do
    local middle = math.floor((low + high) / 2)
    local first, size = span_of(call('LINDEX', list, middle))
    if first + size - 1 > after then high = middle else low = middle + 1 end
  end
  local entries, found = {}, 0
  for at = low, length - 1 do
    local entry = call('LINDEX', list, at)
    local first, size = span_of(entry)
    if found >= wanted or first > complete_to then
      complete_to = math.min(complete_to, first - 1)
      break
    end
    entries[#entries + 1] = entry
    found = found + first + size - 1 - math.max(after, first - 1)
  end
  return entries
end

local blocks, named = {}, {}
if after < last_id then
  if ARGV[5] == '1' then blocks = read_list(base .. 'iterations:' .. id, block_span) end
  named = read_list(base .. 'events:' .. id, named_span)
end
return { last_id, finished_at and 1 or 0, complete_to, named, blocks }
`,
);

export interface LogQuery {
  readonly tenant: string;
  /** Of a job or a batch. */
  readonly id: string;
  readonly withIterations: boolean;
}

/** About `wanted` events, from just after the event `afterId`. */
export async function readLog(
  store: Store,
  { tenant, id, withIterations }: LogQuery,
  afterId: number,
  wanted: number,
): Promise<LogSlice> {
  const prefix = isBatchId(id) ? 'bat' : 'job';
  const reply = await store
    .shardOf(prefix, id)
    .run(read, [tenant, id, afterId, wanted, Number(withIterations)]);
  if (reply === null) throw notFound(prefix, id);
  const [lastEventId, hasEnded, completeTo, named, blocks] = reply;
  return {
    withIterations,
    lastEventId,
    hasEnded: hasEnded === 1,
    completeTo,
    named: named.map((entry) => {
      const [eventId, time, type] = entry.split(' ', 3);
      return { id: Number(eventId), time: Number(time), type, dataJson: entry.slice(entry.indexOf('{')) };
    }),
    blocks: blocks.map((entry) => {
      const [firstId, count, packed] = entry.split(' ');
      return { firstId: Number(firstId), count: Number(count), packed };
    }),
  };
}
