import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrimalqClient } from '@primalq/client';
import { reportFailure } from '../failure';
import { showLogEntry } from '../serve/log';
import { type Stack, startStack } from '../serve/stack';
import { EXIT_INTERRUPTED, onInterruption } from '../terminal/interruption';
import { print } from '../terminal/output';
import { Receiver } from './receiver';
import { heading, showSchedule, solveBatch, surviveCrash } from './scenes';

/** The demo kills a worker, so it must never join a service that the environment names. */
function ownEnvironment(dataFolder: string): NodeJS.ProcessEnv {
  const unrelated = Object.entries(process.env).filter(
    ([name]) => !/^(PRIMALQ_|REDIS_URL$|HOST$)/.test(name),
  );
  const own = { PORT: '0', PRIMALQ_DATA: dataFolder, PRIMALQ_WORKERS: '2', PRIMALQ_LOG_LEVEL: 'error' };
  return { ...Object.fromEntries(unrelated), ...own };
}

async function demo(signal: AbortSignal): Promise<void> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'primalq-demo-'));
  const receiver = new Receiver();
  let stack: Stack | undefined;
  try {
    heading('1. A throw-away service');
    stack = await startStack(ownEnvironment(dataFolder), showLogEntry, signal);
    print(`The API at ${stack.url}, two workers and a private Redis.`);

    const webhook = { url: await receiver.listen(), secret: receiver.secret };
    const stage = { client: new PrimalqClient({ url: stack.url }), receiver, webhook, signal };
    for (const scene of [solveBatch, surviveCrash, showSchedule]) await scene(stage);
    print(['', 'That is all. "npm start" runs a service that stays.']);
  } finally {
    await stack?.stop();
    receiver.close();
    rmSync(dataFolder, { recursive: true, force: true });
  }
}

const interruption = onInterruption();
demo(interruption).catch((error) => {
  if (interruption.aborted) process.exitCode = EXIT_INTERRUPTED;
  else reportFailure(error);
});
