import type { ConnectionOptions } from 'node:tls';
import { InputError } from '@primalq/problems';
import calculateSlot from 'cluster-key-slot';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { StoreUnavailableError } from '../errors';

export type Connection = Redis | Cluster;

/**
 * `impatient` fails a command at once while Redis is away, as a server that owes a 503 must.
 * `patient` holds it and sends it again, which every script here tolerates.
 */
export type Temper = 'impatient' | 'patient';

export interface RedisTarget {
  readonly topology: 'single' | 'sentinel' | 'cluster';
  readonly nodes: readonly { readonly host: string; readonly port: number }[];
  readonly options: Pick<
    RedisOptions,
    'path' | 'username' | 'password' | 'db' | 'name' | 'sentinelPassword'
  > & { readonly tls?: ConnectionOptions };
}

const URL_SHAPE =
  /^redis(s?)(?:\+(sentinel|cluster))?:\/\/(?:([^:@/]*)(?::(.*))?@)?([^/?@]+)(?:\/([^?]*))?(?:\?(.*))?$/;
const NODE_SHAPE = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/;

/** The message never repeats the URL, which may hold a password. */
function badUrl(cause: string): InputError {
  return InputError.at('REDIS_URL', cause);
}

export function parseRedisUrl(url: string): RedisTarget {
  if (url.startsWith('unix:///'))
    return { topology: 'single', nodes: [], options: { path: url.slice('unix://'.length) } };
  const match = URL_SHAPE.exec(url);
  if (match === null) {
    throw badUrl(
      'must be redis://host:port/db, redis+sentinel://host:port,host:port/name, redis+cluster://host:port,host:port ' +
        'or unix:///path, with rediss in place of redis for TLS',
    );
  }
  const [, secure, variant = 'single', username, password, hosts, path = '', query] = match;
  const topology = variant as RedisTarget['topology'];
  const nodes = hosts.split(',').map((node) => {
    const [, bracketed, plain, port] = NODE_SHAPE.exec(node) ?? [];
    const number = Number(port ?? (topology === 'sentinel' ? 26379 : 6379));
    if ((bracketed ?? plain) === undefined || number > 65535) throw badUrl('has a bad host or port');
    return { host: bracketed ?? plain, port: number };
  });
  if (topology === 'single' && nodes.length > 1)
    throw badUrl('names several hosts; use redis+sentinel or redis+cluster');

  const [name, database = ''] = topology === 'sentinel' ? path.split('/') : [undefined, path];
  if (name === '') throw badUrl("needs the master's name after the sentinels, as in /mymaster");
  if (!/^\d*$/.test(database)) throw badUrl('has a database that is not a number');
  const options = {
    username: unescaped(username),
    password: unescaped(password),
    db: Number(database),
    tls: secure ? {} : undefined,
    name,
    sentinelPassword: new URLSearchParams(query).get('sentinelPassword') ?? undefined,
  };
  return { topology, nodes, options };
}

function unescaped(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw badUrl('has a % in its user or password that is not an escape; write it as %25');
  }
}

function soon(attempt: number): number {
  return Math.min(attempt * 50, 500);
}

export function connect({ topology, nodes, options }: RedisTarget, temper: Temper): Connection {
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
