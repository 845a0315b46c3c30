import { LEDGER, REMOVAL } from '../lua';
import { Script } from '../redis/script';
import { notFound, type Store } from '../store';
import { finishChore } from '../upkeep/chores';
import { type Command, commandArgument } from './control-job';

/** ARGV: the tenant, the batch's id, the action, its argument. Records the chore, in place of any earlier one. */
const begin = new Script<1 | null>(
  LEDGER,
  REMOVAL,
  `
local tenant, id, action, argument = unpack(ARGV)
if not is_visible(id, tenant) then return false end
local batch = load(id)
if action == 'delete' then
  begin_batch_deletion(batch)
else
  -- Resuming a paused batch should not bring back a job that was cancelled on its own.
  if action == 'resume' and (batch.paused == 0 or argument ~= '') then action = 'reopen' end
  call('HSET', batch.key, 'chore', action, 'choreArgument', argument, 'choreAt', 0)
  call('ZADD', base .. 'chores', now, id)
end
save()
return 1
`,
);

/** Applies a command to every job of a batch, a few hundred at a time. A worker finishes it if this process dies. */
export async function controlBatch(
  store: Store,
  tenant: string,
  id: string,
  command: Command,
): Promise<void> {
  const shard = store.shardOf('bat', id);
  if ((await shard.run(begin, [tenant, id, command.action, commandArgument(command)])) === null)
    throw notFound('bat', id);
  await finishChore(shard, id);
}
