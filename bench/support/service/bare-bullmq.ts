import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Queue, QueueEvents, Worker } from 'bullmq';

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

async function withBareQueue<Figure>(
  url: string,
  measure: (queue: Queue) => Promise<Figure>,
): Promise<Figure> {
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

/** Gives `measure` a function that adds an empty job and waits for its end. */
export function withAddAndWait<Figure>(
  url: string,
  measure: (addAndWait: () => Promise<unknown>) => Promise<Figure>,
): Promise<Figure> {
  return withBareQueue(url, async (queue) => {
    const events = new QueueEvents(QUEUE, { connection: socketOf(url) });
    await events.waitUntilReady();
    const addAndWait = async (): Promise<unknown> => (await queue.add('empty', {})).waitUntilFinished(events);
    return measure(addAndWait).finally(() => events.close());
  });
}
