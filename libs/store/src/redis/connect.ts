import calculateSlot from 'cluster-key-slot';
import { Cluster, Redis } from 'ioredis';
import { StoreUnavailableError } from '../errors';
import type { RedisTarget } from './redis-url';

export type Connection = Redis | Cluster;

/**
 * `impatient` fails a command at once while Redis is away, as a server that owes a 503 must.
 * `patient` holds it and sends it again, which every script here tolerates.
 */
export type Temper = 'impatient' | 'patient';

function soon(attempt: number): number {
  return Math.min(attempt * 50, 500);
}

const FAULTS: readonly (readonly [sign: RegExp, meaning: string])[] = [
  [/WRONGPASS|NOAUTH/, 'it wants another user or password'],
  [/certificate|SSL|TLS/i, 'the TLS handshake failed'],
  [/ECONNREFUSED|ENOENT/, 'it refuses connections'],
  [/ENOTFOUND|EAI_AGAIN/, 'its host name is not known'],
  [/sentinels are unreachable/, 'no sentinel names a master'],
];

const lastFaults = new WeakMap<Connection, string>();

/** Why a connection is not ready, if that is known. It names no host, since callers without a key may be told. */
export function whyDisconnected(connection: Connection): string | undefined {
  return lastFaults.get(connection);
}

export function connect(target: RedisTarget, temper: Temper): Connection {
  const connection = open(target, temper);
  connection.on('error', (error: NodeJS.ErrnoException & { lastNodeError?: Error }) => {
    const text = `${error.code} ${error.message} ${error.lastNodeError?.message}`;
    const fault = FAULTS.find(([sign]) => sign.test(text));
    if (fault !== undefined) lastFaults.set(connection, fault[1]);
  });
  connection.on('ready', () => lastFaults.delete(connection));
  return connection;
}

function open({ topology, nodes, options }: RedisTarget, temper: Temper): Connection {
  const isPatient = temper === 'patient';
  const common = {
    ...options,
    connectTimeout: 3000,
    // Drops a connection that has died without a word. Longer than BullMQ's blocking wait.
    socketTimeout: 15_000,
    maxRetriesPerRequest: isPatient ? null : 0,
    autoResendUnfulfilledCommands: isPatient,
    // A master that was demoted in a failover still answers, with READONLY.
    reconnectOnError: (error: Error): boolean | 2 =>
      error.message.includes('READONLY') && (isPatient ? 2 : true),
  };
  const queueing = { enableOfflineQueue: isPatient };
  if (topology === 'cluster') {
    return new Cluster([...nodes], {
      ...queueing,
      redisOptions: common,
      clusterRetryStrategy: soon,
      slotsRefreshInterval: 5000,
      // Names are kept, not turned into addresses, because certificates are issued to names.
      dnsLookup: (host, found) => found(null, host),
    });
  }
  const where =
    topology === 'sentinel'
      ? {
          sentinels: [...nodes],
          failoverDetector: true,
          sentinelCommandTimeout: 2000,
          enableTLSForSentinelMode: options.tls !== undefined,
          sentinelTLS: options.tls,
        }
      : nodes[0];
  return new Redis({ ...common, ...queueing, ...where, retryStrategy: soon });
}

export function mastersOf(connection: Connection): Redis[] {
  return connection instanceof Cluster ? connection.nodes('master') : [connection];
}

/** The node that holds a key, for a command that has no key to be routed by. */
export function masterOf(connection: Connection, key: string): Redis {
  if (!(connection instanceof Cluster)) return connection;
  const address = connection.slots[calculateSlot(key)]?.[0];
  const master = mastersOf(connection).find(({ options }) => `${options.host}:${options.port}` === address);
  if (master === undefined)
    throw new StoreUnavailableError('Redis is unavailable: no master is known for the shard');
  return master;
}
