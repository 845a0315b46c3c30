import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { freePort, type RedisServer, type RedisServerOptions, startRedisServer } from './redis-server';
import { until } from './until';

/** The Redis behind a service under test. */
export interface RedisTopology {
  readonly url: string;
  /** A plain connection to each master, for a test that looks at or damages what is stored. */
  masters(): Promise<Redis[]>;
  stop(): Promise<void>;
}

const SLOTS = 16384;
const MASTER_NAME = 'main';

/** One server, or with PRIMALQ_TEST_REDIS=cluster a cluster, so that the same tests run on either. */
export function startRedisTopology(): Promise<RedisTopology> {
  return process.env.PRIMALQ_TEST_REDIS === 'cluster' ? startCluster() : startSingle();
}

function connectionTo({ port }: RedisServer, password?: string): Redis {
  const options = { password, lazyConnect: true, retryStrategy: () => 50, maxRetriesPerRequest: null };
  // Tests kill servers on purpose.
  return new Redis(port, '127.0.0.1', options).on('error', () => {});
}

function addressesOf(servers: readonly RedisServer[]): string {
  return servers.map(({ port }) => `127.0.0.1:${port}`).join(',');
}

async function stopAll(connections: readonly Redis[], servers: readonly RedisServer[]): Promise<void> {
  for (const connection of connections) connection.disconnect();
  await Promise.all(servers.map((server) => server.stop()));
}

export async function startSingle(options?: RedisServerOptions) {
  const server = await startRedisServer(options);
  const connection = connectionTo(server);
  return {
    url: server.url,
    server,
    connection,
    masters: async () => [connection],
    stop: () => stopAll([connection], [server]),
  };
}

/** Three masters with a third of the slots each, and a replica of each if asked. Needs Redis 7. */
export async function startCluster({ args = [] as string[], password = '', hasReplicas = false } = {}) {
  const servers: RedisServer[] = [];
  const busPorts: number[] = [];
  while (servers.length < (hasReplicas ? 6 : 3)) {
    const busPort = await freePort();
    busPorts.push(busPort);
    const cluster = ['--cluster-enabled', 'yes', '--cluster-port', String(busPort)];
    const access = ['--requirepass', password, '--masterauth', password];
    servers.push(
      await startRedisServer({ args: [...cluster, ...access, '--repl-diskless-sync-delay', '0', ...args] }),
    );
  }
  const nodes = servers.map((server) => connectionTo(server, password));
  const masters = nodes.slice(0, 3);
  for (const [at, master] of masters.entries()) {
    const [first, next] = [at, at + 1].map((share) => Math.round((share * SLOTS) / masters.length));
    await master.cluster('ADDSLOTSRANGE', first, next - 1);
  }
  for (const [at, node] of nodes.entries()) {
    for (let other = 0; other < at; other++)
      await node.call('CLUSTER', 'MEET', '127.0.0.1', servers[other].port, busPorts[other]);
  }
  for (const node of nodes)
    await until('the cluster to form', async () => (await node.cluster('INFO')).includes('cluster_state:ok'));
  for (const [at, replica] of nodes.slice(3).entries()) {
    await replica.cluster('REPLICATE', await masters[at].cluster('MYID'));
    await until('a replica to catch up', async () => /link_status:up/.test(await replica.info()));
  }
  for (const node of hasReplicas ? nodes : []) {
    await until(
      'the replicas to be known',
      async () => String(await node.cluster('NODES')).match(/slave/g)?.length === 3,
    );
  }
  return {
    url: `redis+cluster://${password && `:${password}@`}${addressesOf(servers.slice(0, 3))}`,
    masters: async () => masters,
    /** Kills a master, waits for the cluster to promote its replica, and brings it back as that one's replica. */
    async failOver(master: number) {
      await servers[master].kill();
      masters[master] = nodes[master + masters.length];
      await until('a promotion', async () => (await masters[master].role())[0] === 'master', 90_000);
      await servers[master].restart();
    },
    stop: () => stopAll(nodes, servers),
  };
}

/** A master, two replicas and three sentinels. The data and the sentinels have different passwords. */
export async function startSentinel() {
  const [password, sentinelPassword] = ['data-secret', 'sentinel-secret'];
  const args = ['--requirepass', password, '--masterauth', password, '--repl-diskless-sync-delay', '0'];
  const servers = [await startRedisServer({ args })];
  const following = ['--replicaof', '127.0.0.1', String(servers[0].port)];
  while (servers.length < 3) servers.push(await startRedisServer({ args: [...args, ...following] }));
  const nodes = servers.map((server) => connectionTo(server, password));
  for (const replica of nodes.slice(1))
    await until('a replica to catch up', async () => /link_status:up/.test(await replica.info()));

  const folder = mkdtempSync(join(tmpdir(), 'primalq-sentinel-'));
  const sentinels: RedisServer[] = [];
  while (sentinels.length < 3) {
    const configFile = join(folder, `${sentinels.length}.conf`);
    const lines = [
      `requirepass ${sentinelPassword}`,
      `sentinel monitor ${MASTER_NAME} 127.0.0.1 ${servers[0].port} 2`,
      `sentinel auth-pass ${MASTER_NAME} ${password}`,
      `sentinel down-after-milliseconds ${MASTER_NAME} 1500`,
      `sentinel failover-timeout ${MASTER_NAME} 4000`,
    ];
    writeFileSync(configFile, lines.join('\n'));
    sentinels.push(await startRedisServer({ configFile, args: ['--sentinel'] }));
  }
  const watchers = sentinels.map((sentinel) => connectionTo(sentinel, sentinelPassword));
  for (const watcher of watchers) {
    await until('the sentinels to meet', async () => /slaves=2,sentinels=3/.test(await watcher.info()));
  }
  const masterIndex = async () => {
    const address = new RegExp(`name=${MASTER_NAME},.*address=[\\d.]+:(\\d+)`).exec(await watchers[0].info());
    return servers.findIndex(({ port }) => port === Number(address?.[1]));
  };
  return {
    url: `redis+sentinel://:${password}@${addressesOf(sentinels)}/${MASTER_NAME}?sentinelPassword=${sentinelPassword}`,
    master: async () => servers[await masterIndex()],
    masters: async () => [nodes[await masterIndex()]],
    /** Promotes a replica while the old master still runs. */
    switchOver: () => watchers[0].call('SENTINEL', 'FAILOVER', MASTER_NAME),
    async stop() {
      await stopAll([...nodes, ...watchers], [...sentinels, ...servers]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
