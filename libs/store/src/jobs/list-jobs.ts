import type { JobState, Page } from '@primalq/problems';
import { batchIdOf, indexInBatch, tokenOf } from '../ids';
import { BASICS } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { JOB_ROW, type JobRow, parseJobRow } from './job-row';

/** A page ends early rather than grow past this, so large solutions hold up neither Redis nor the API. */
const PAGE_BYTES = 2 ** 20;

/** ARGV[1..4]: the tenant, a state or nothing, how many, whether to give answers. Always finds one job more than it gives. */
const COLLECT = `
local tenant, state, limit, with_answers = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4] == '1'
local rows, bytes, has_more = {}, 0, false

local function collect(id)
  has_more = #rows == limit or bytes > ${PAGE_BYTES}
  local row = not has_more and job_row(id, with_answers)
  if not row then return end
  rows[#rows + 1] = row
  bytes = bytes + #row
end

local function collect_batch(id, from)
  local WINDOW = 8192
  local pattern = state == '' and '%a' or STATE_LETTERS[state]
  while not has_more do
    local letters = call('GETRANGE', base .. 'states:' .. id, from, from + WINDOW - 1)
    if letters == '' then return end
    local at = string.find(letters, pattern)
    while at and not has_more do
      collect(job_id_at(id, from + at - 1))
      at = string.find(letters, pattern, at + 1)
    end
    from = from + WINDOW
  end
end
`;

type Collected = [hasMore: 0 | 1, ...rows: string[]];

/** ARGV[5..6]: the batch's id, the first index. */
const inBatch = new Script<Collected | null>(
  BASICS,
  JOB_ROW,
  COLLECT,
  `
if not is_visible(ARGV[5], tenant) then return false end
collect_batch(ARGV[5], tonumber(ARGV[6]))
return { has_more and 1 or 0, unpack(rows) }
`,
);

/** ARGV[5..7]: the lexical bound to start below, then a batch to finish first and its first index, or nothing. */
const inShard = new Script<Collected>(
  BASICS,
  JOB_ROW,
  COLLECT,
  `
if ARGV[6] ~= '' and is_visible(ARGV[6], tenant) then collect_batch(ARGV[6], tonumber(ARGV[7])) end
local index, below = base .. 'index:' .. tenant .. ':' .. (state == '' and 'all' or state), ARGV[5]
while not has_more do
  local entries = call('ZREVRANGEBYLEX', index, below, '-', 'LIMIT', 0, limit + 1)
  if #entries == 0 then break end
  for _, entry in ipairs(entries) do
    local id = string.sub(entry, -3) .. '_' .. string.sub(entry, 1, -4)
    if is_batch_id(id) then collect_batch(id, 0) else collect(id) end
    if has_more then break end
  end
  below = '(' .. entries[#entries]
end
return { has_more and 1 or 0, unpack(rows) }
`,
);

export interface JobQuery {
  readonly tenant: string;
  readonly state?: JobState;
  readonly limit: number;
  readonly withAnswers: boolean;
}

function queryArguments({ tenant, state, limit, withAnswers }: JobQuery): (string | number)[] {
  return [tenant, state ?? '', limit, Number(withAnswers)];
}

/** In submission order, from the job at index `from`. The cursor is the id of the last job given. */
export async function listBatchJobs(
  store: Store,
  query: JobQuery,
  batchId: string,
  from: number,
): Promise<Page<JobRow>> {
  const reply = await store.shardOf('bat', batchId).run(inBatch, [...queryArguments(query), batchId, from]);
  if (reply === null) throw notFound('bat', batchId);
  const [hasMore, ...rows] = reply;
  const data = rows.map(parseJobRow);
  return { data, nextCursor: hasMore ? data[data.length - 1].id : null };
}

function inListOrder(a: JobRow, b: JobRow): number {
  const [first, second] = [tokenOf(a.id), tokenOf(b.id)];
  return first === second ? indexInBatch(a.id) - indexInBatch(b.id) : first < second ? 1 : -1;
}

/** The newest submission first, and a batch's jobs in their own order. */
export async function listJobs(store: Store, query: JobQuery, cursor?: string): Promise<Page<JobRow>> {
  const position =
    cursor === undefined
      ? ['+', '', 0]
      : [`(${tokenOf(cursor)}`, batchIdOf(cursor) ?? '', indexInBatch(cursor) + 1];
  const replies = await store.onEveryShard((shard) =>
    shard.run(inShard, [...queryArguments(query), ...position]),
  );
  const pages = replies.map(([hasMore, ...rows]) => ({ hasMore, rows: rows.map(parseJobRow) }));

  // A shard that has more may hold jobs that belong right after its last, so the page cannot go past that one.
  const lastOfOpenShards = new Set(
    pages.filter(({ hasMore }) => hasMore).map(({ rows }) => rows[rows.length - 1]),
  );
  const merged = pages.flatMap(({ rows }) => rows).sort(inListOrder);
  const certain = merged.findIndex((row) => lastOfOpenShards.has(row)) + 1 || merged.length;
  const data = merged.slice(0, Math.min(certain, query.limit));
  const hasMore = lastOfOpenShards.size > 0 || data.length < merged.length;
  return { data, nextCursor: hasMore ? data[data.length - 1].id : null };
}

/** The index that follows a batch's first `count` jobs, which is more than `count` where some were deleted. */
export async function indexAfter(store: Store, batchId: string, count: number): Promise<number> {
  const shard = store.shardOf('bat', batchId);
  const letters = (await shard.guard(shard.connection.get(`${shard.base}states:${batchId}`))) ?? '';
  let index = count;
  for (let gap = letters.indexOf('-'); gap !== -1 && gap < index; gap = letters.indexOf('-', gap + 1))
    index++;
  return index;
}
