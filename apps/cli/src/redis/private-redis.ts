import { mkdirSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RedisProgram } from './find-redis';
import { launchRedis, type RedisProcess } from './redis-process';
import { isListening, socketFolder } from './sockets';

const PREDECESSOR_PATIENCE_MS = 30_000;

/** The same for every start with this data folder, so clients find a restarted server by themselves. */
export function privateRedisUrl(dataFolder: string): string {
  return `unix://${socketPath(dataFolder)}`;
}

/** Starts a Redis that only this user can reach, on the data that it left in `dataFolder`. */
export async function startPrivateRedis(
  program: RedisProgram,
  dataFolder: string,
  signal?: AbortSignal,
): Promise<RedisProcess> {
  const dir = join(dataFolder, 'redis');
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  const unixsocket = socketPath(dataFolder);

  // The Redis of a parent that was killed may still be flushing the same files.
  const deadline = Date.now() + PREDECESSOR_PATIENCE_MS;
  while (await isListening(unixsocket)) {
    if (Date.now() > deadline) throw new Error(`Another Redis is still using ${dir}.`);
    await sleep(50, undefined, { signal });
  }

  const settings = {
    dir,
    port: '0',
    unixsocket,
    unixsocketperm: '600',
    save: '',
    appendonly: 'yes',
    appendfsync: 'everysec',
    'aof-load-truncated': 'yes',
    // At the defaults, rewriting the file during a batch takes a third as much processor time as Redis itself.
    'auto-aof-rewrite-min-size': '256mb',
    rdbcompression: 'no',
    // Near this, submissions are refused, which is better than a machine that swaps.
    maxmemory: String(Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2)),
    'maxmemory-policy': 'noeviction',
  };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
  return launchRedis(program, args, signal);
}

function socketPath(dataFolder: string): string {
  return join(socketFolder(dataFolder), 'redis.sock');
}
