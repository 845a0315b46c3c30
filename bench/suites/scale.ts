// A batch of 100,000 beside one of 10,000: time, memory, and how the service answers others meanwhile.
import { setTimeout as sleep } from 'node:timers/promises';
import { tinyJob } from '../../test/support/jobs';
import { figure, percentile, printHeading, printTable } from '../support/report';
import { MeasuredService, provedObjectives, shiftCoverUpload } from '../support/service/measured-service';

const [SMALL, LARGE] = [10_000, 100_000];

/** Runs `probe` again and again until `work` settles, and gives what it measured. */
async function during(
  work: Promise<unknown>,
  pauseMs: number,
  probe: () => Promise<number | null>,
): Promise<number[]> {
  let isDone = false;
  void work.finally(() => {
    isDone = true;
  });
  const samples: number[] = [];
  while (!isDone) {
    const sample = await probe();
    if (sample !== null) samples.push(sample);
    await sleep(pauseMs);
  }
  return samples;
}

async function watchedRun(measured: MeasuredService, upload: Buffer[], polledId: string) {
  const { service } = measured;
  let acceptedId: string | undefined;
  const running = measured.runBatch(upload, (id) => {
    acceptedId = id;
  });
  const [run, pollsMs, apiBytes, startsMs] = await Promise.all([
    running,
    during(running, 10, async () => {
      const began = performance.now();
      await service.batch(acceptedId ?? polledId);
      return performance.now() - began;
    }),
    during(running, 200, () => measured.apiBytes()),
    during(running, 500, async () => {
      if (acceptedId === undefined) return null;
      const job = await service.ok('POST', '/v1/jobs?wait=60', tinyJob());
      return Date.parse(job.startedAt) - Date.parse(job.createdAt);
    }),
  ]);
  return { run, pollsMs, apiBytes, startsMs };
}

async function main(): Promise<void> {
  printHeading(`A batch of ${figure(LARGE)} shift-cover problems`);
  const upload = shiftCoverUpload(LARGE);
  const part = upload.slice(0, (upload.length * SMALL) / LARGE);
  const measured = await MeasuredService.start();
  try {
    const { id } = await measured.runBatch(part);
    const small = await watchedRun(measured, part, id);
    const bytesBefore = await measured.redisBytes();
    const { run, pollsMs, apiBytes, startsMs } = await watchedRun(measured, upload, id);
    const bytesAfter = await measured.redisBytes();
    provedObjectives(run, LARGE);
    printTable(
      ['', 'Measured', 'Target'],
      [
        [
          `Time against ${figure(SMALL)} (${figure(run.totalMs)} ms and ${figure(small.run.totalMs)} ms)`,
          `${figure(run.totalMs / small.run.totalMs)}×`,
          'at most 12×',
        ],
        ["The API's largest resident memory", `${figure(Math.max(...apiBytes) / 1e6)} MB`, 'under 500 MB'],
        [
          'Redis memory for each finished job',
          `${figure((bytesAfter - bytesBefore) / LARGE / 1000)} kB`,
          'under 8 kB',
        ],
        [
          `Polling, 99th percentile of ${pollsMs.length}`,
          `${figure(percentile(pollsMs, 0.99))} ms`,
          'under 50 ms',
        ],
        [
          `A job sent behind the batch starts, slowest of ${startsMs.length}`,
          `${figure(Math.max(...startsMs))} ms`,
          'within 1,000 ms',
        ],
      ],
    );
  } finally {
    await measured.service.stop();
  }
}

void main();
