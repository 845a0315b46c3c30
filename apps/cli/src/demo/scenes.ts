import { setTimeout as sleep } from 'node:timers/promises';
import { hasEnded, type PrimalqClient } from '@primalq/client';
import type { Job } from '@primalq/problems';
import { describeResult } from '../answers/describe-result';
import { awaitBatch, progressBar } from '../remote/progress';
import { collectResults } from '../remote/results';
import { counted, describeProgress, duration, grouped } from '../terminal/figures';
import { paint, print, showStatus } from '../terminal/output';
import { callCentreDay, jobShop } from './problems';
import type { Receiver } from './receiver';

export interface Stage {
  readonly client: PrimalqClient;
  readonly receiver: Receiver;
  readonly webhook: { readonly url: string; readonly secret: string };
  readonly signal: AbortSignal;
}

const DAYS = 500;
const LONG_SOLVE_SECONDS = 6;
const KILL_AFTER_MS = 2000;

export function heading(text: string): void {
  print(['', paint('bold', text)]);
}

export async function solveBatch({ client, receiver, webhook, signal }: Stage): Promise<void> {
  heading(`2. A batch: how to staff a call centre on each of ${grouped(DAYS)} days`);
  const jobs = Array.from({ length: DAYS }, (_, day) => ({
    name: `day ${day + 1}`,
    problem: callCentreDay(day),
  }));
  const startedAt = Date.now();
  const submitted = await client.batches.submit(
    { jobs, webhook: { ...webhook, progressInterval: 0.5 } },
    { signal },
  );
  const batch = await awaitBatch(client, submitted, signal);
  const summary = await collectResults(client, batch, undefined, signal);
  print(
    `${progressBar(batch.counts.completed, batch.total)} ${summary}, in ${duration(Date.now() - startedAt)}`,
  );

  const last = await receiver.first('batch.completed', signal);
  print([
    `Received ${counted(receiver.messages.length, 'webhook')} with a valid signature, ending with:`,
    paint('dim', JSON.stringify(last)),
  ]);
}

export async function surviveCrash(stage: Stage): Promise<void> {
  const { client, receiver, webhook, signal } = stage;
  heading('3. A long solve, whose worker is killed: 20 orders through 20 machines');
  const problem = jobShop(
    20,
    Array.from({ length: 20 }, (_, index) => `machine ${index + 1}`),
    99,
  );
  const events = ['job.checkpointed', 'job.resumed'] as const;
  const options = { timeLimit: LONG_SOLVE_SECONDS };
  const job = await client.jobs.submit(
    { name: 'factory', problem, options, webhook: { ...webhook, events } },
    { signal },
  );
  const hasCheckpoint = (): boolean => receiver.messages.some(({ type }) => type === 'job.checkpointed');

  const killAt = Date.now() + KILL_AFTER_MS;
  const before = await follow(stage, job, () => Date.now() > killAt && hasCheckpoint());
  const victim = await workerOf(stage, job);
  process.kill(victim, 'SIGKILL');
  const killedAt = Date.now();
  print([
    `At ${describeProgress(before.progress)}:`,
    paint('red', `kill -9 ${victim}`),
    "The job moves on as soon as the dead worker's lock runs out.",
  ]);

  const { fromIteration } = (await receiver.first('job.resumed', signal)).data;
  print(
    paint(
      'green',
      `After ${duration(Date.now() - killedAt)}, another worker continues from the checkpoint at iteration ${grouped(fromIteration)}.`,
    ),
  );

  const { result, error } = await follow(stage, job, () => false);
  if (result === null || error !== null) throw new Error(`the long solve failed: ${error}`);
  print(describeResult('factory', result));
}

export async function showSchedule({ client, signal }: Stage): Promise<void> {
  heading('4. A schedule: 4 orders through a workshop');
  const problem = jobShop(4, ['saw', 'lathe', 'mill'], 9);
  print(describeResult('workshop', await client.solve(problem, { signal }), problem));
}

async function follow({ client, signal }: Stage, first: Job, isEnough: () => boolean): Promise<Job> {
  let job = first;
  while (!hasEnded(job) && !isEnough()) {
    job = await client.jobs.get(job, { wait: 0.2, signal });
    showStatus(describeProgress(job.progress));
  }
  return job;
}

/** The process id of the worker that has the job. */
async function workerOf({ client, signal }: Stage, job: Job): Promise<number> {
  while (!hasEnded(await client.jobs.get(job, { signal }))) {
    const worker = (await client.workers({ signal })).find(({ jobs }) => jobs.includes(job.id));
    if (worker !== undefined) return worker.pid;
    await sleep(100, undefined, { signal });
  }
  throw new Error('the long solve ended before its worker could be killed');
}
