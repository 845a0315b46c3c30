import { type MessagePort, parentPort } from 'node:worker_threads';
import { InputError, type Numeric, type Result } from '@primalq/problems';
import type { SolveRun } from '@primalq/solver';
import type { ThreadMessage, ThreadTask } from './thread-messages';
import { type RunListeners, WatchedRun } from './watch-run';

const port = parentPort as MessagePort;

function send(message: ThreadMessage): void {
  port.postMessage(message);
}

async function solveTask({
  request,
  checkpoint,
  resumes,
  wantsCheckpoints,
  stopFlag,
}: ThreadTask): Promise<Result> {
  const listeners: RunListeners = {
    onProgress: (progress) => send({ type: 'progress', progress }),
    onCheckpoint: wantsCheckpoints ? (saved) => send({ type: 'checkpoint', checkpoint: saved }) : undefined,
  };
  let sentObjective: Numeric | null = null;
  const mayGoOn = (run: SolveRun): boolean => {
    // Only HiGHS can go long without a pulse.
    if (run.engineName === 'highs' && run.progress().objective !== sentObjective) {
      const result = run.result('cancelled');
      sentObjective = result.objective;
      send({ type: 'standing', result });
    }
    return Atomics.load(stopFlag, 0) === 0;
  };

  const watched = new WatchedRun(request, { checkpoint, resumes }, listeners, mayGoOn);
  try {
    return watched.finish((await watched.run.advance()) ?? 'cancelled');
  } finally {
    watched.run.dispose();
  }
}

port.on('message', async (task: ThreadTask) => {
  try {
    send({ type: 'done', result: await solveTask(task) });
  } catch (error) {
    // Any other error ends the thread, and reaches the caller that way.
    if (!(error instanceof InputError)) throw error;
    send({ type: 'refused', faults: error.faults });
  }
});
