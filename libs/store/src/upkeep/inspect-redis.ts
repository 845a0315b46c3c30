import { InputError } from '@primalq/problems';
import { StoreUnavailableError } from '../errors';
import { FORMAT_VERSION } from '../layout';
import { BASICS, EVEN_WHEN_FULL } from '../lua';
import { mastersOf, whyDisconnected } from '../redis/connect';
import { Script } from '../redis/script';
import type { Store } from '../store';

const OLDEST_REDIS = [6, 2];

/** ARGV: this process's count of shards. Gives the count that the data was laid out for. */
const adopt = new Script<string>(
  BASICS,
  EVEN_WHEN_FULL,
  `
call('HSETNX', base .. 'layout', 'format', ${FORMAT_VERSION})
call('HSETNX', base .. 'layout', 'shards', ARGV[1])
return call('HGET', base .. 'layout', 'shards')
`,
);

function field(info: string, name: string): string {
  return new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1].trim() ?? '';
}

/** Throws an `InputError` if this Redis or its data does not suit this process. Gives warnings about settings that can lose work. */
export async function inspectRedis(store: Store): Promise<string[]> {
  const warnings = new Set<string>();
  // A cluster's masters are not known until it has answered.
  await store.home.guard(store.connection.ping());
  for (const master of mastersOf(store.connection)) {
    const info = await store.home.guard(master.info());
    const version = field(info, 'redis_version');
    const [major, minor] = version.split('.').map(Number);
    if ((major - OLDEST_REDIS[0] || minor - OLDEST_REDIS[1]) < 0) {
      throw InputError.at(
        'REDIS_URL',
        `names Redis ${version}; primalq needs ${OLDEST_REDIS.join('.')} or later`,
      );
    }
    if (field(info, 'cluster_enabled') === '1' && store.setup.target.topology !== 'cluster') {
      throw InputError.at('REDIS_URL', 'names a node of a cluster; write it as redis+cluster://');
    }
    const policy = field(info, 'maxmemory_policy');
    if (policy !== '' && policy !== 'noeviction') {
      warnings.add(
        `Redis has the eviction policy ${policy}, which can delete jobs; set maxmemory-policy to noeviction`,
      );
    }
    if (field(info, 'aof_enabled') === '0') {
      warnings.add(
        'Redis has no append-only persistence, so its crash can lose accepted jobs; set appendonly to yes',
      );
    }
  }

  const shards = Number(await store.home.run(adopt, [store.shards.length]));
  if (shards !== store.shards.length) {
    throw InputError.at(
      'PRIMALQ_SHARDS',
      `must be ${shards}, as it was when this Redis and prefix were first used`,
    );
  }
  return [...warnings];
}

/** Throws `StoreUnavailableError` unless every shard answers. */
export async function pingStore(store: Store): Promise<void> {
  const cause = whyDisconnected(store.connection);
  if (cause !== undefined && store.connection.status !== 'ready')
    throw new StoreUnavailableError(`Redis is unavailable: ${cause}`);
  await store.onEveryShard((shard) => shard.guard(shard.connection.exists(shard.base)));
}
