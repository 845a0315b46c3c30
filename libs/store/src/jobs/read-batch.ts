import { type Batch, JOB_STATES, type JobCounts, type Page } from '@primalq/problems';
import { tokenOf } from '../ids';
import { BASICS } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { isoTime } from '../time';

type BatchRow = [id: string, ...fields: (string | null)[]];

const BATCH_ROW = `
local function batch_row(id)
  return { id, unpack(call('HMGET', base .. id, 'name', 'metadata', 'total', 'createdAt', 'startedAt', 'finishedAt', unpack(STATES))) }
end
`;

/** ARGV: the tenant, the batch's id. */
const read = new Script<BatchRow | null>(
  BASICS,
  BATCH_ROW,
  `return is_visible(ARGV[2], ARGV[1]) and batch_row(ARGV[2])`,
);

/** ARGV: the tenant, the lexical bound to start below, how many. */
const list = new Script<BatchRow[]>(
  BASICS,
  BATCH_ROW,
  `
local rows = call('ZREVRANGEBYLEX', base .. 'index:' .. ARGV[1] .. ':batches', ARGV[2], '-', 'LIMIT', 0, ARGV[3])
for at, entry in ipairs(rows) do rows[at] = batch_row('bat_' .. string.sub(entry, 1, -4)) end
return rows
`,
);

function stateOf({ queued, running, paused }: JobCounts, hasStarted: boolean): Batch['state'] {
  if (queued + running === 0) return paused > 0 ? 'paused' : 'completed';
  return hasStarted ? 'running' : 'queued';
}

function toBatch([id, name, metadata, total, createdAt, startedAt, finishedAt, ...tallies]: BatchRow): Batch {
  const counts = Object.fromEntries(JOB_STATES.map((state, at) => [state, Number(tallies[at])])) as JobCounts;
  return {
    id,
    name: JSON.parse(name ?? 'null'),
    state: stateOf(counts, startedAt !== null),
    total: Number(total),
    counts,
    metadata: JSON.parse(metadata ?? 'null'),
    createdAt: isoTime(Number(createdAt)),
    startedAt: isoTime(startedAt),
    finishedAt: isoTime(finishedAt),
  };
}

export async function readBatch(store: Store, tenant: string, id: string): Promise<Batch> {
  const row = await store.shardOf('bat', id).run(read, [tenant, id]);
  if (row === null) throw notFound('bat', id);
  return toBatch(row);
}

/** Newest first. The cursor is the id of the last batch seen. */
export async function listBatches(
  store: Store,
  tenant: string,
  limit: number,
  cursor?: string,
): Promise<Page<Batch>> {
  const below = cursor === undefined ? '+' : `(${tokenOf(cursor)}`;
  const rows = (await store.onEveryShard((shard) => shard.run(list, [tenant, below, limit + 1]))).flat();
  const data = rows
    .sort(([a], [b]) => (a < b ? 1 : -1))
    .slice(0, limit)
    .map(toBatch);
  return { data, nextCursor: rows.length > limit ? data[limit - 1].id : null };
}
