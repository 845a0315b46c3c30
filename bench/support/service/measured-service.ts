import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import type { Batch } from '@primalq/problems';
import { Redis } from 'ioredis';
import { findRedis } from '../../../apps/cli/src/redis/find-redis';
import { privateRedisUrl, startPrivateRedis } from '../../../apps/cli/src/redis/private-redis';
import { NDJSON } from '../../../test/support/api-caller';
import { freePort } from '../../../test/support/redis-server';
import type { RedisTopology } from '../../../test/support/redis-topology';
import { Service } from '../../../test/support/service';
import { shiftCoverProblem } from '../../../test/support/shift-cover';

/** NDJSON in pieces, made before any clock starts. */
export function shiftCoverUpload(count: number, firstSeed = 0): Buffer[] {
  const LINES_A_PIECE = 100;
  return Array.from({ length: count / LINES_A_PIECE }, (_, piece) => {
    const seeds = Array.from(
      { length: LINES_A_PIECE },
      (_, line) => firstSeed + piece * LINES_A_PIECE + line,
    );
    return Buffer.from(
      seeds.map((seed) => `${JSON.stringify({ problem: shiftCoverProblem(seed) })}\n`).join(''),
    );
  });
}

export interface BatchRun {
  readonly id: string;
  readonly uploadMs: number;
  readonly solveMs: number;
  readonly downloadMs: number;
  readonly totalMs: number;
  /** NDJSON, left unparsed until the clock has stopped. */
  readonly results: Buffer[];
}

async function privateRedis(): Promise<RedisTopology> {
  const folder = mkdtempSync(join(tmpdir(), 'primalq-bench-'));
  const server = await startPrivateRedis(await findRedis(console.error), folder);
  const url = privateRedisUrl(folder);
  const connection = new Redis(new URL(url).pathname);
  const stop = async (): Promise<void> => {
    connection.disconnect();
    await server.kill();
    rmSync(folder, { recursive: true, force: true });
  };
  return { url, masters: async () => [connection], stop };
}

function figureIn(text: string, name: string): number {
  return Number(new RegExp(`^${name}[ :]([\\d.e+]+)`, 'm').exec(text)?.[1]);
}

/** The service as `primalq serve` lays it out, with default settings, and the means to see what each process uses. */
export class MeasuredService {
  private constructor(
    readonly service: Service,
    private readonly workerPort: number,
  ) {}

  static async start(threads = availableParallelism()): Promise<MeasuredService> {
    const port = await freePort();
    const environment = { PRIMALQ_THREADS: threads, PRIMALQ_METRICS_PORT: port };
    return new MeasuredService(await Service.start({ environment, redis: await privateRedis() }), port);
  }

  /** From the first byte uploaded to the last byte downloaded. */
  async runBatch(upload: readonly Buffer[], onAccepted?: (id: string) => void): Promise<BatchRun> {
    const began = performance.now();
    const posting = request(`${this.service.url}/v1/batches`, { method: 'POST', headers: NDJSON });
    Readable.from(upload).pipe(posting);
    const batch = (await json((await once(posting, 'response'))[0])) as Batch;
    if (batch.id === undefined) throw new Error(JSON.stringify(batch));
    const uploaded = performance.now();
    onAccepted?.(batch.id);
    await this.service.batch(batch.id, 300);
    const solved = performance.now();
    const [response] = await once(
      request(`${this.service.url}/v1/batches/${batch.id}/results`).end(),
      'response',
    );
    const results: Buffer[] = await response.toArray();
    const ended = performance.now();
    return {
      id: batch.id,
      uploadMs: uploaded - began,
      solveMs: solved - uploaded,
      downloadMs: ended - solved,
      totalMs: ended - began,
      results,
    };
  }

  /** Seconds of CPU so far. */
  async cpu(): Promise<{ api: number; worker: number; redis: number; client: number }> {
    const [api, worker, redis] = await Promise.all([
      this.service.ok('GET', '/metrics'),
      fetch(`http://127.0.0.1:${this.workerPort}/metrics`).then((response) => response.text()),
      this.redisInfo(),
    ]);
    const { user, system } = process.cpuUsage();
    return {
      api: figureIn(api, 'process_cpu_seconds_total'),
      worker: figureIn(worker, 'process_cpu_seconds_total'),
      redis: figureIn(redis, 'used_cpu_user') + figureIn(redis, 'used_cpu_sys'),
      client: (user + system) / 1e6,
    };
  }

  async apiBytes(): Promise<number> {
    return figureIn(await this.service.ok('GET', '/metrics'), 'process_resident_memory_bytes');
  }

  async redisBytes(): Promise<number> {
    return figureIn(await this.redisInfo(), 'used_memory');
  }

  private async redisInfo(): Promise<string> {
    const [master] = await this.service.redis.masters();
    return master.info();
  }
}

/** The objectives of a run, once each job is known to have its proof. */
export function provedObjectives(
  { results }: BatchRun,
  count: number,
): { objectives: number[]; engineMs: number } {
  const objectives: number[] = [];
  let engineMs = 0;
  for (const line of Buffer.concat(results).toString().trimEnd().split('\n')) {
    const { result } = JSON.parse(line);
    if (result?.status !== 'optimal') throw new Error(`a job was not proved: ${line.slice(0, 300)}`);
    objectives.push(result.objective);
    engineMs += result.stats.solveMs;
  }
  if (objectives.length !== count) throw new Error(`${objectives.length} results came for ${count} jobs`);
  return { objectives, engineMs };
}
