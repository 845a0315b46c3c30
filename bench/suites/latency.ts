// One small job on an idle service, the time that a cancel takes, and two threads against one.
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '@primalq/problems';
import { longJob } from '../../test/support/jobs';
import type { Service } from '../../test/support/service';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { figure, percentile, printHeading, printTable } from '../support/report';
import { runSuite, withAddAndWait } from '../support/service/bare-bullmq';
import { MeasuredService } from '../support/service/measured-service';

/** The median milliseconds of each action. They take turns, so that a slow spell of the machine falls on all alike. */
async function mediansMs(
  actions: readonly (() => Promise<unknown>)[],
  { turns, warmUpTurns, calls }: { turns: number; warmUpTurns: number; calls: number },
): Promise<number[]> {
  const times = actions.map((): number[] => []);
  for (let turn = -warmUpTurns; turn < turns; turn++) {
    for (const [index, action] of actions.entries()) {
      for (let call = 0; call < calls; call++) {
        const began = performance.now();
        await action();
        if (turn >= 0) times[index].push(performance.now() - began);
      }
    }
  }
  return times.map((samples) => percentile(samples, 0.5));
}

function postAndWait({ url }: Service): () => Promise<void> {
  const bodies = Array.from({ length: 1000 }, (_, seed) =>
    JSON.stringify({ problem: shiftCoverProblem(seed) }),
  );
  let sent = 0;
  return async () => {
    const posting = request(`${url}/v1/jobs?wait=10`, { method: 'POST' }).end(bodies[sent++ % bodies.length]);
    const job = (await json((await once(posting, 'response'))[0])) as Job;
    if (job.result?.status !== 'optimal') throw new Error('a job was not proved');
  };
}

async function slowestCancelMs(service: Service): Promise<number> {
  let slowest = 0;
  for (let round = 0; round < 20; round++) {
    const { id } = await service.submit(longJob());
    await service.jobIn(id, 'running');
    await sleep(7 * round);
    const began = performance.now();
    const { state } = await service.ok('POST', `/v1/jobs/${id}/cancel`);
    if (state !== 'cancelled') throw new Error(`a cancelled job is ${state}`);
    slowest = Math.max(slowest, performance.now() - began);
  }
  return slowest;
}

/** The same batch on a service with one thread and on one with two. */
async function solverBoundMs(): Promise<number[]> {
  const services = [(await MeasuredService.start(1)).service, (await MeasuredService.start(2)).service];
  const jobs = Array.from({ length: 40 }, (_, seed) => longJob({ iterationLimit: 6000 }, seed + 1));
  const batches = services.map((service) => () => service.ok('POST', '/v1/batches?wait=300', { jobs }));
  return mediansMs(batches, { turns: 5, warmUpTurns: 2, calls: 1 }).finally(() =>
    Promise.all(services.map((service) => service.stop())),
  );
}

runSuite(async () => {
  printHeading('Latency and threads');
  const { service } = await MeasuredService.start();
  const rows: string[][] = [];
  try {
    const [ours, bare] = await withAddAndWait(service.redis.url, (addAndWait) =>
      mediansMs([postAndWait(service), addAndWait], { turns: 20, warmUpTurns: 30, calls: 100 }),
    );
    rows.push([
      `POST with ?wait against BullMQ's add-and-wait (${figure(ours)} ms and ${figure(bare)} ms)`,
      `${figure(ours / bare)}×`,
      'at most 5×',
    ]);
    rows.push([
      'Cancel of a running job, slowest of 20',
      `${figure(await slowestCancelMs(service))} ms`,
      'within 250 ms',
    ]);
  } finally {
    await service.stop();
  }
  const [one, two] = await solverBoundMs();
  rows.push([
    `Two threads against one (${figure(two)} ms and ${figure(one)} ms)`,
    `${figure(one / two)}×`,
    'at least 1.7×',
  ]);
  printTable(['', 'Measured', 'Target'], rows);
});
