import type { WorkerStatus } from '@primalq/problems';
import { BASICS, EVEN_WHEN_FULL } from '../lua';
import { Script } from '../redis/script';
import type { Store } from '../store';

export const HEARTBEAT_INTERVAL_MS = 1000;
const SILENT_MS = 5 * HEARTBEAT_INTERVAL_MS;

export interface Heartbeat extends Omit<WorkerStatus, 'jobs'> {
  readonly jobs: readonly { readonly id: string; readonly tenant: string }[];
}

const FORGET_SILENT = `
${EVEN_WHEN_FULL}
for _, id in ipairs(call('ZRANGEBYSCORE', base .. 'workers-seen', '-inf', now - ${SILENT_MS})) do
  call('ZREM', base .. 'workers-seen', id)
  call('HDEL', base .. 'workers', id)
end
`;

/** ARGV: the worker's id, then its heartbeat, or nothing when it leaves. */
const beat = new Script<null>(
  BASICS,
  `
${EVEN_WHEN_FULL}
call('ZADD', base .. 'workers-seen', ARGV[2] and now or 0, ARGV[1])
call('HSET', base .. 'workers', ARGV[1], ARGV[2] or '')
`,
  FORGET_SILENT,
);

const list = new Script<string[]>(BASICS, FORGET_SILENT, `return call('HVALS', base .. 'workers')`);

export async function recordHeartbeat(store: Store, heartbeat: Heartbeat): Promise<void> {
  await store.home.run(beat, [heartbeat.id, JSON.stringify(heartbeat)]);
}

export async function forgetWorker(store: Store, id: string): Promise<void> {
  await store.home.run(beat, [id]);
}

export async function listWorkers(store: Store): Promise<Heartbeat[]> {
  const heartbeats = (await store.home.run(list, [])).map((json): Heartbeat => JSON.parse(json));
  return heartbeats.sort((a, b) => a.startedAt.localeCompare(b.startedAt));
}
