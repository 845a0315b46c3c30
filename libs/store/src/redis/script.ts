import { createHash } from 'node:crypto';
import type { Connection } from './connect';

export type Argument = string | number | Buffer;

/** A Lua script. KEYS[1] is a shard's key prefix; every key that it touches starts with that, and so shares its slot. */
export class Script<Reply> {
  private readonly source: string;
  private readonly sha: string;

  constructor(...parts: string[]) {
    this.source = parts.join('\n');
    this.sha = createHash('sha1').update(this.source).digest('hex');
  }

  async run(connection: Connection, base: string, args: readonly Argument[]): Promise<Reply> {
    try {
      return (await connection.call('evalsha', [this.sha, 1, base, ...args])) as Reply;
    } catch (error) {
      if (!(error as Error).message.startsWith('NOSCRIPT')) throw error;
      return (await connection.call('eval', [this.source, 1, base, ...args])) as Reply;
    }
  }
}
