import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { JobReport } from '@primalq/store';
import { JobRun } from './job-run';
import { type PackedJob, Signal, StopRequest, type ThreadMessage, type ThreadSetup } from './protocol';

/** A pack that takes longer than this gives back the jobs that it has not started. */
const LONGEST_PACK_MS = 60;

const port = parentPort as MessagePort;
const setup: ThreadSetup = workerData;

async function solvePack(jobs: readonly PackedJob[]): Promise<void> {
  const { signals } = setup;
  const beganAt = performance.now();
  let reports: JobReport[] = [];
  let finished: ThreadMessage['finished'][number][] = [];
  let next = 0;

  const send = (extras: Pick<ThreadMessage, 'isLast' | 'longJobId' | 'meanMs'>): void => {
    const returned = jobs.slice(next).map(({ id }) => id);
    const checkpoints = reports.flatMap(({ checkpoint }) =>
      checkpoint ? [checkpoint.buffer as ArrayBuffer] : [],
    );
    Atomics.add(signals, Signal.unsaved, 1);
    port.postMessage({ reports, finished, returned, ...extras } satisfies ThreadMessage, checkpoints);
    [reports, finished, next] = [[], [], jobs.length];
  };

  // A long job keeps its neighbours neither from being reported nor from other threads.
  const sendInterim = (report: JobReport): void => {
    reports.push(report);
    send({ isLast: false, longJobId: report.id });
  };

  let solved = 0;
  do {
    Atomics.store(signals, Signal.currentJob, next);
    Atomics.add(signals, Signal.pulses, 1);
    const { report, result } = await new JobRun(jobs[next++], setup, sendInterim).execute();
    reports.push(report);
    if (result === undefined) continue;
    finished.push({ engine: result.engine, solveMs: result.stats.solveMs });
    solved++;
  } while (
    next < jobs.length &&
    performance.now() - beganAt < LONGEST_PACK_MS &&
    Atomics.load(signals, Signal.stop) === StopRequest.none
  );
  const isTelling = solved > 0 && reports[reports.length - 1].outcome !== 'running';
  send({ isLast: true, meanMs: isTelling ? (performance.now() - beganAt) / solved : undefined });
}

port.on('message', solvePack);
