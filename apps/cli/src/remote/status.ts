import type { OptionFlags } from '../commands/shared-flags';
import { inputLimits, optionsFrom } from '../files/read-input';
import { print, printJson } from '../terminal/output';
import { isBatchId, type ServiceFlags, withService } from './connect';
import { describeBatch, describeJob, describeJobInFull } from './describe';

/** A running job stops at its worker's next pulse, a moment after the request. */
const CANCEL_WAIT_SECONDS = 2;

export function status(id: string, flags: ServiceFlags): Promise<void> {
  return withService(flags, async (client) => {
    const found = isBatchId(id) ? await client.batches.get(id) : await client.jobs.get(id);
    if (flags.json) printJson(found);
    else if ('counts' in found) print(describeBatch(found));
    else if (found.result === null || found.state === 'failed') print(await describeJobInFull(client, found));
    else print([describeJob(found), '', ...(await describeJobInFull(client, found))]);
  });
}

export function control(
  action: 'cancel' | 'pause' | 'resume',
  id: string,
  flags: ServiceFlags & OptionFlags,
): Promise<void> {
  return withService(flags, async (client) => {
    const resources = isBatchId(id) ? client.batches : client.jobs;
    let changed = await (action === 'resume'
      ? resources.resume(id, { options: await optionsFrom(flags, inputLimits()) })
      : resources[action](id));
    if (action === 'cancel') changed = await resources.get(id, { wait: CANCEL_WAIT_SECONDS });
    if (flags.json) printJson(changed);
    else print('counts' in changed ? describeBatch(changed) : describeJob(changed));
  });
}
