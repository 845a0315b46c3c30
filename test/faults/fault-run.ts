import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '@primalq/solver';
import { startSingle } from '../support/redis-topology';
import { Service } from '../support/service';
import { until } from '../support/until';
import { audit } from './audit';
import { startCuttingProxy } from './cutting-proxy';
import { type EndingsReceiver, startEndingsReceiver } from './endings-receiver';
import { type Fault, planFaults, type Rig } from './faults';
import { Ledger } from './ledger';
import { longJob, shortJob, type WorkItem } from './workload';

const WORKERS = 3;
/** Jobs are drawn from this many problems, so that the undisturbed run is short. */
const [SHORT_PROBLEMS, LONG_PROBLEMS] = [350, 6];
/** Faults wait while more waves than this are unfinished, so a slow machine meets the same test as a fast one. */
const MOST_OPEN_WAVES = 5;
const MOST_FAULTS_AT_ONCE = 2;
const STANDSTILL_MS = 180_000;

export interface FaultRunSize {
  readonly seed: number;
  readonly faults: number;
  readonly jobs: number;
  /** How long a silent worker keeps its jobs, in seconds. A busy machine needs more. */
  readonly lock: number;
}

/** One wave for each fault, each with one long job among its short ones. */
function planWaves(random: Random, { faults, jobs }: FaultRunSize): WorkItem[][] {
  const firstSeed = random.below(1e6);
  const short = Array.from({ length: SHORT_PROBLEMS }, (_, offset) => shortJob(firstSeed + offset));
  const long = Array.from({ length: LONG_PROBLEMS }, (_, offset) => longJob(firstSeed + offset));
  return Array.from({ length: faults }, (_, wave) => {
    const length = Math.floor(((wave + 1) * jobs) / faults) - Math.floor((wave * jobs) / faults);
    const items = Array.from({ length: length - 1 }, () => short[random.below(short.length)]);
    return items.toSpliced(random.below(length), 0, long[random.below(long.length)]);
  });
}

/** A wave is one job and a batch. It is open from its submission until both ends have been told. */
async function strikeAll(
  rig: Rig,
  plan: readonly (Fault & { wave: readonly WorkItem[] })[],
  { ledger, receiver }: { ledger: Ledger; receiver: EndingsReceiver },
  say: (line: string) => void,
): Promise<void> {
  const struck = new Set<string>();
  const failures: unknown[] = [];
  const fail = (error: unknown) => failures.push(error);
  let sentWaves = 0;
  const openWaves = () =>
    sentWaves - [...ledger.accepted.keys()].filter((id) => receiver.endings.has(id)).length / 2;
  const waitFor = async (isReady: () => boolean) => {
    while (failures.length === 0 && !isReady()) {
      const told = receiver.endings.size;
      await until(
        'any job to end',
        () => failures.length > 0 || isReady() || receiver.endings.size > told,
        STANDSTILL_MS,
      );
    }
    if (failures.length > 0) throw failures[0];
  };
  for (const { kind, target, delayMs, strike, wave } of plan) {
    await waitFor(
      () => !struck.has(target) && struck.size < MOST_FAULTS_AT_ONCE && openWaves() < MOST_OPEN_WAVES,
    );
    sentWaves++;
    for (const items of [wave.slice(0, 1), wave.slice(1)]) ledger.submit(items).catch(fail);
    await sleep(delayMs);
    say(`${sentWaves}/${plan.length} ${kind} (${target})`);
    struck.add(target);
    strike(rig).then(() => struck.delete(target), fail);
  }
  await waitFor(() => struck.size === 0 && openWaves() === 0);
}

/** The seed fixes the jobs and the faults; what each fault interrupts is up to the machine. Throws if anything was lost. */
export async function runFaults(size: FaultRunSize, say: (line: string) => void = () => {}) {
  assert.ok(size.jobs >= 2 * size.faults, 'there must be at least two jobs for each fault');
  const random = new Random(size.seed);
  const waves = planWaves(random, size);
  const plan = planFaults(random, size.faults, WORKERS).map((fault, at) => ({ ...fault, wave: waves[at] }));
  // With everysec, Redis itself may lose writes that it has confirmed.
  const redis = await startSingle({ args: ['--appendfsync', 'always'] });
  const proxy = await startCuttingProxy(redis.server.port);
  const receiver = await startEndingsReceiver();
  let service: Service | undefined;
  try {
    service = await Service.start({
      workers: WORKERS,
      redis: { ...redis, url: `redis://127.0.0.1:${proxy.port}` },
      environment: {
        PRIMALQ_LOCK_DURATION: `${size.lock}s`,
        PRIMALQ_WEBHOOK_RETRIES: Array(10).fill('200ms').join(),
      },
    });
    const ledger = new Ledger(service, receiver.webhook);
    const rig = {
      service,
      workers: [...service.workers],
      redis: redis.server,
      proxy,
      lockMs: size.lock * 1000,
    };
    await strikeAll(rig, plan, { ledger, receiver }, say);
    say('Checking every job.');
    const totals = await audit(service, ledger, receiver);
    assert.equal(service.workers.length, WORKERS, 'a worker exited by itself');
    return { faults: plan.length, ...totals };
  } catch (error) {
    if (service) say([service.api, ...service.workers].map(({ log }) => log.slice(-2000)).join('\n'));
    throw error;
  } finally {
    await service?.stop();
    proxy.stop();
    receiver.stop();
  }
}
