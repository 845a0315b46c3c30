import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findRedis } from '../../apps/cli/src/redis/find-redis';
import { launchRedis } from '../../apps/cli/src/redis/redis-process';

export interface RedisServerOptions {
  /** Later arguments win, so these override the defaults, as in `['--appendonly', 'no']`. */
  readonly args?: readonly string[];
  /** The caller's own data folder, which is then not removed. */
  readonly folder?: string;
  readonly port?: number;
  /** Sentinel needs one. */
  readonly configFile?: string;
}

export type RedisServer = Awaited<ReturnType<typeof startRedisServer>>;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A real Redis on loopback with an append-only file. It ends with this process at the latest. */
export async function startRedisServer(options: RedisServerOptions = {}) {
  const program = await findRedis((message) => process.stderr.write(`${message}\n`));
  const folder = options.folder ?? mkdtempSync(join(tmpdir(), 'primalq-redis-'));
  const port = options.port ?? (await freePort());
  const args = [
    ...(options.configFile === undefined ? ['--save', '', '--appendonly', 'yes'] : [options.configFile]),
    ...['--bind', '127.0.0.1', '--port', String(port), '--dir', folder],
    ...(options.args ?? []),
  ];
  let server = await launchRedis(program, args);

  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    folder,
    get pid() {
      return server.pid;
    },
    /** As kill -9. The data stays. */
    kill: () => server.kill(),
    /** Stops it cleanly if it still runs, then starts it on the same port and data. */
    async restart() {
      await server.stop();
      server = await launchRedis(program, args);
    },
    async stop() {
      if (options.folder !== undefined) return server.stop();
      await server.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
