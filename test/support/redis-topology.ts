import { Redis } from 'ioredis';
import { startRedisServer } from './redis-server';

/** The Redis behind a service under test. */
export interface RedisTopology {
  readonly url: string;
  /** A plain connection to each master, for a test that looks at or damages what is stored. */
  masters(): Promise<Redis[]>;
  stop(): Promise<void>;
}

export async function startRedisTopology(): Promise<RedisTopology> {
  const server = await startRedisServer();
  const connection = new Redis(server.url, { lazyConnect: true });
  return {
    url: server.url,
    masters: async () => [connection],
    stop: async () => {
      connection.disconnect();
      await server.stop();
    },
  };
}
