import type { JobState, SolveOptions } from '@primalq/problems';
import { CONTROL, LEDGER, REMOVAL } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';

export type Command =
  /** A forced stop does not wait for the job's worker, and keeps what the last checkpoint has. */
  | { readonly action: 'cancel' | 'pause'; readonly isForced?: boolean }
  | { readonly action: 'resume'; readonly options?: SolveOptions }
  | { readonly action: 'delete' };

export function commandArgument(command: Command): string {
  if (command.action === 'resume')
    return command.options === undefined ? '' : JSON.stringify(command.options);
  return command.action !== 'delete' && command.isForced ? 'forced' : '';
}

/** ARGV: the tenant, the job's id, the action, its argument. Gives whether it applied, the state before, and new tickets. */
const control = new Script<[applied: 0 | 1, before: JobState, ...tickets: string[]] | null>(
  LEDGER,
  CONTROL,
  REMOVAL,
  `
local tenant, id, action, argument = unpack(ARGV)
if not is_visible(id, tenant) then return false end
local job = load(id)
local before, applied = job.state, true
if action == 'delete' then delete_job(job)
elseif action == 'resume' then applied = resume(job, argument, true)
-- Forcing only carries out a request that still stands.
elseif argument ~= 'forced' or job.control then applied = request_stop(job, action, argument == 'forced') end
save()
return { applied and 1 or 0, before, unpack(opened_tickets) }
`,
);

export async function controlJob(
  store: Store,
  tenant: string,
  id: string,
  command: Command,
): Promise<{ applied: boolean; stateBefore: JobState }> {
  const shard = store.shardOf('job', id);
  const reply = await shard.run(control, [tenant, id, command.action, commandArgument(command)]);
  if (reply === null) throw notFound('job', id);
  const [applied, stateBefore, ...tickets] = reply;
  shard.announce(tickets);
  return { applied: applied === 1, stateBefore };
}
