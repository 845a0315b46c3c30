import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '@primalq/solver';
import type { Program } from '../support/program';
import type { RedisServer } from '../support/redis-server';
import type { Service } from '../support/service';
import type { CuttingProxy } from './cutting-proxy';

export interface Rig {
  readonly service: Service;
  readonly workers: Program[];
  readonly redis: RedisServer;
  readonly proxy: CuttingProxy;
  readonly lockMs: number;
}

export interface Fault {
  readonly kind: string;
  /** Two faults on one target never overlap. */
  readonly target: string;
  /** How long after its wave of jobs is sent it strikes. */
  readonly delayMs: number;
  /** Resolves once the target is back. */
  strike(rig: Rig): Promise<void>;
}

interface FaultKind {
  readonly kind: string;
  readonly weight: number;
  readonly target: 'worker' | 'api' | 'redis' | 'network';
  /** `length` is between 0 and 1. */
  strike(rig: Rig, length: number, worker: number): Promise<void>;
}

async function replaceWorker({ service, workers }: Rig, worker: number, signal: 'SIGKILL' | 'SIGTERM') {
  const code = await workers[worker].stop(signal);
  assert.equal(code, signal === 'SIGKILL' ? null : 0, `a worker exited with ${code}: ${workers[worker].log}`);
  workers[worker] = await service.startWorker();
}

const KINDS: readonly FaultKind[] = [
  {
    kind: 'kill a worker',
    weight: 4,
    target: 'worker',
    strike: (rig, _, worker) => replaceWorker(rig, worker, 'SIGKILL'),
  },
  {
    kind: 'stop a worker',
    weight: 1,
    target: 'worker',
    strike: (rig, _, worker) => replaceWorker(rig, worker, 'SIGTERM'),
  },
  {
    kind: 'freeze a worker',
    weight: 4,
    target: 'worker',
    // Some freezes outlast the lock, so that the worker wakes to find its jobs taken.
    async strike({ workers, lockMs }, length, worker) {
      workers[worker].signal('SIGSTOP');
      await sleep(length * 3 * lockMs);
      workers[worker].signal('SIGCONT');
    },
  },
  {
    kind: 'kill the API',
    weight: 2,
    target: 'api',
    async strike({ service }) {
      assert.equal(await service.api.stop(), null, `the API had exited: ${service.api.log}`);
      await service.startApi();
    },
  },
  {
    kind: 'kill Redis',
    weight: 2,
    target: 'redis',
    async strike({ redis, lockMs }, length) {
      await redis.kill();
      await sleep(length * 1.5 * lockMs);
      await redis.restart();
    },
  },
  { kind: 'cut the connections', weight: 3, target: 'network', strike: async ({ proxy }) => proxy.cut() },
  {
    kind: 'lose the replies',
    weight: 4,
    target: 'network',
    async strike({ proxy }, length) {
      proxy.loseReplies();
      await sleep(50 + length * 400);
      proxy.cut();
    },
  },
];

/** Each kind once, then kinds by their weights. */
export function planFaults(random: Random, count: number, workerCount: number): Fault[] {
  const urn = KINDS.flatMap((kind) => Array<FaultKind>(kind.weight).fill(kind));
  return Array.from({ length: count }, (_, position) => {
    const { kind, target, strike } = KINDS[position] ?? urn[random.below(urn.length)];
    const [length, worker] = [random.next(), random.below(workerCount)];
    return {
      kind,
      target: target === 'worker' ? `worker ${worker}` : target,
      // Squared, so that many strike while the submission itself is under way.
      delayMs: 500 * random.next() ** 2,
      strike: (rig) => strike(rig, length, worker),
    };
  });
}
