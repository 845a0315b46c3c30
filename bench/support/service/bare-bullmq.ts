import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Queue, QueueEvents, Worker } from 'bullmq';
import { percentile } from '../report';

const QUEUE = 'bare';
const WORKER_FLAG = '--bare-bullmq-worker';

function socketOf(url: string): { path: string } {
  return { path: new URL(url).pathname };
}

/** Runs a suite, unless this process was started to be BullMQ's worker, which has its own process as ours does. */
export function runSuite(suite: () => Promise<void>): void {
  if (process.argv[2] !== WORKER_FLAG) return void suite();
  const worker = new Worker(QUEUE, async () => {}, {
    connection: socketOf(process.argv[3]),
    concurrency: 64,
  });
  worker.once('ready', () => process.send?.('ready'));
  process.on('disconnect', () => process.exit());
}

async function withBareQueue(url: string, measure: (queue: Queue) => Promise<number>): Promise<number> {
  const worker = fork(__filename, [WORKER_FLAG, url], { execArgv: [] });
  await once(worker, 'message');
  const queue = new Queue(QUEUE, { connection: socketOf(url) });
  try {
    return await measure(queue);
  } finally {
    worker.disconnect();
    await queue.obliterate({ force: true });
    await queue.close();
  }
}

/** Empty jobs a second, from the first add to the last completion, in the faster of two rounds. */
export function emptyJobRate(url: string, count: number): Promise<number> {
  return withBareQueue(url, async (queue) => {
    const rates: number[] = [];
    for (const round of [1, 2]) {
      const began = performance.now();
      for (let added = 0; added < count; added += 1000)
        await queue.addBulk(Array(1000).fill({ name: 'empty', data: {} }));
      while ((await queue.getCompletedCount()) < round * count)
        await new Promise((resolve) => setTimeout(resolve, 5));
      rates.push((count * 1000) / (performance.now() - began));
    }
    return Math.max(...rates);
  });
}

/** The median milliseconds of `action`, after as many calls again to warm up. */
export async function medianMs(calls: number, action: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let call = 0; call < 2 * calls; call++) {
    const began = performance.now();
    await action();
    times.push(performance.now() - began);
  }
  return percentile(times.slice(calls), 0.5);
}

export function addAndWaitMs(url: string, calls: number): Promise<number> {
  return withBareQueue(url, async (queue) => {
    const events = new QueueEvents(QUEUE, { connection: socketOf(url) });
    await events.waitUntilReady();
    return medianMs(calls, async () => (await queue.add('empty', {})).waitUntilFinished(events)).finally(() =>
      events.close(),
    );
  });
}
