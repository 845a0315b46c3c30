import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { InputError } from '@primalq/problems';
import type { RedisOptions } from 'ioredis';

interface Node {
  readonly host: string;
  readonly port: number;
}

export interface RedisTarget {
  readonly topology: 'single' | 'sentinel' | 'cluster';
  readonly nodes: readonly Node[];
  readonly options: Pick<
    RedisOptions,
    'path' | 'username' | 'password' | 'db' | 'name' | 'sentinelUsername' | 'sentinelPassword'
  > & { readonly tls?: ConnectionOptions };
}

const URL_SHAPE =
  /^redis(s?)(?:\+(sentinel|cluster))?:\/\/(?:([^:@/]*)(?::(.*))?@)?([^/?@]+)(?:\/([^?]*))?(?:\?(.*))?$/;
const NODE_SHAPE = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/;
const SENTINEL_PARAMETERS = ['sentinelUsername', 'sentinelPassword'];
const TLS_PARAMETERS = ['ca', 'cert', 'key', 'servername'];

/** The message never repeats the URL, which may hold a password. */
function badUrl(cause: string): InputError {
  return InputError.at('REDIS_URL', cause);
}

function unescaped(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw badUrl('has a % that is not an escape; write it as %25');
  }
}

function parseNode(text: string, defaultPort: number): Node {
  const [, bracketed, plain, digits] = NODE_SHAPE.exec(text) ?? [];
  const [host, port] = [bracketed ?? plain, Number(digits ?? defaultPort)];
  if (host === undefined || port === 0 || port > 65535) throw badUrl('has a bad host or port');
  return { host, port };
}

/** Unlike `URLSearchParams`, it leaves the + in a password alone. */
function parseQuery(query: string, known: readonly string[]): Record<string, string | undefined> {
  const pairs = query
    .split('&')
    .filter(Boolean)
    .map((pair) => pair.split(/=(.*)/));
  if (pairs.some(([name]) => !known.includes(name)))
    throw badUrl(`has an unknown parameter; a URL of its kind takes ${known.join(', ') || 'none'}`);
  return Object.fromEntries(pairs.map(([name, value]) => [name, unescaped(value)]));
}

function tlsOptions(parameters: Record<string, string | undefined>, onlyHost?: string): ConnectionOptions {
  const [ca, cert, key] = ['ca', 'cert', 'key'].map((name) => {
    const path = parameters[name];
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw badUrl(`names a ${name} file that cannot be read (${(error as NodeJS.ErrnoException).code})`);
    }
  });
  if ((cert === undefined) !== (key === undefined)) throw badUrl('needs cert and key together');
  // Node sends no server name unless told to, and hosted Redis is often routed by it.
  const servername = parameters.servername ?? (onlyHost && !isIP(onlyHost) ? onlyHost : undefined);
  return { ca, cert, key, servername };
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
  const [, secure, variant = 'single', username, password, hosts, path = '', query = ''] = match;
  const topology = variant as RedisTarget['topology'];
  const nodes = hosts.split(',').map((node) => parseNode(node, topology === 'sentinel' ? 26379 : 6379));
  if (topology === 'single' && nodes.length > 1)
    throw badUrl('names several hosts; use redis+sentinel or redis+cluster');
  const [name, database = ''] = topology === 'sentinel' ? path.split('/') : [undefined, path];
  if (name === '') throw badUrl("needs the master's name after the sentinels, as in /mymaster");
  if (!/^\d*$/.test(database)) throw badUrl('has a database that is not a number');
  if (topology === 'cluster' && Number(database) !== 0)
    throw badUrl('names a database, and a cluster has only 0; use PRIMALQ_PREFIX to keep services apart');
  const parameters = parseQuery(query, [
    ...(topology === 'sentinel' ? SENTINEL_PARAMETERS : []),
    ...(secure ? TLS_PARAMETERS : []),
  ]);
  const options = {
    username: unescaped(username),
    password: unescaped(password),
    db: Number(database),
    tls: secure ? tlsOptions(parameters, topology === 'single' ? nodes[0].host : undefined) : undefined,
    name,
    sentinelUsername: parameters.sentinelUsername,
    sentinelPassword: parameters.sentinelPassword,
  };
  return { topology, nodes, options };
}
