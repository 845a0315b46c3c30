import { BASICS, EVEN_WHEN_FULL } from '../lua';
import { Script } from '../redis/script';
import type { Store } from '../store';

/** ARGV: the tenant. */
const count = new Script<number>(
  BASICS,
  EVEN_WHEN_FULL,
  `
local key = base .. 'requests:' .. ARGV[1]
local requests = call('INCR', key)
if requests == 1 then call('PEXPIRE', key, 1000) end
return requests
`,
);

/** How many requests the tenant has made, over all APIs, in the second that this one falls in. */
export function countRequest(store: Store, tenant: string): Promise<number> {
  return store.shardFor(tenant).run(count, [tenant]);
}
