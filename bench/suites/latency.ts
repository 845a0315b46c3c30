// One small job on an idle service, the time that a cancel takes, and two threads against one.
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '@primalq/problems';
import { longJob } from '../../test/support/jobs';
import type { Service } from '../../test/support/service';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { figure, printHeading, printTable } from '../support/report';
import { addAndWaitMs, medianMs, runSuite } from '../support/service/bare-bullmq';
import { MeasuredService } from '../support/service/measured-service';

const CALLS = 2000;

function postAndWaitMs({ url }: Service): Promise<number> {
  const bodies = Array.from({ length: 2 * CALLS }, (_, seed) =>
    JSON.stringify({ problem: shiftCoverProblem(seed) }),
  );
  return medianMs(CALLS, async () => {
    const [response] = await once(
      request(`${url}/v1/jobs?wait=10`, { method: 'POST' }).end(bodies.pop()),
      'response',
    );
    if (((await json(response)) as Job).result?.status !== 'optimal') throw new Error('a job was not proved');
  });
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

/** The second of two equal batches, so that the threads are warm. */
async function solverBoundMs(threads: number): Promise<number> {
  const { service } = await MeasuredService.start(threads);
  const jobs = Array.from({ length: 40 }, (_, seed) => longJob({ iterationLimit: 30_000 }, seed + 1));
  return medianMs(1, () => service.ok('POST', '/v1/batches?wait=300', { jobs })).finally(() =>
    service.stop(),
  );
}

runSuite(async () => {
  printHeading('Latency and threads');
  const { service } = await MeasuredService.start();
  const rows: string[][] = [];
  try {
    const [ours, bare] = [await postAndWaitMs(service), await addAndWaitMs(service.redis.url, CALLS)];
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
  const [one, two] = [await solverBoundMs(1), await solverBoundMs(2)];
  rows.push([
    `Two threads against one (${figure(two)} ms and ${figure(one)} ms)`,
    `${figure(one / two)}×`,
    'at least 1.7×',
  ]);
  printTable(['', 'Measured', 'Target'], rows);
});
