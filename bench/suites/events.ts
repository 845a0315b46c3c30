// What an event for every iteration and a checkpoint every second cost a long solve.
import { solveRequest } from '@primalq/solver';
import { longJob } from '../../test/support/jobs';
import { figure, mean, printHeading, printTable } from '../support/report';
import { MeasuredService } from '../support/service/measured-service';

const ROUNDS = 7;
const SECONDS = 3;

async function main(): Promise<void> {
  printHeading('A long primal solve, bare and in the service');
  const bareRun = (options: object) => solveRequest(longJob(options), { now: () => performance.now() });
  // The same iterations on both sides, since their cost changes along a solve.
  const { iterations } = (await bareRun({ timeLimit: SECONDS })).stats;
  const request = longJob({ iterationLimit: iterations });

  const measured = await MeasuredService.start();
  const { service } = measured;
  let redisSeconds = 0;
  const [bare, served]: number[][] = [[], []];
  try {
    await service.ok('POST', '/v1/jobs?wait=60', request);
    for (let round = 0; round < ROUNDS; round++) {
      bare.push((await bareRun(request.options)).stats.solveMs);
      const before = await measured.cpu();
      const job = await service.ok('POST', '/v1/jobs?wait=60', request);
      redisSeconds += (await measured.cpu()).redis - before.redis;
      if (job.result?.stats.iterations !== iterations) throw new Error('the service did other iterations');
      served.push(Date.parse(job.finishedAt) - Date.parse(job.startedAt));
    }
  } finally {
    await service.stop();
  }
  // Each side's fastest round, since all that a shared machine adds to the same work is delay.
  const [bareRate, servedRate] = [bare, served].map((times) => (iterations * 1000) / Math.min(...times));
  printTable(
    [
      'Iterations a second, bare',
      'With events and checkpoints',
      'Cost (target under 15%)',
      "Redis's CPU, ms a second",
    ],
    [
      [
        bareRate,
        servedRate,
        `${figure(100 * (1 - servedRate / bareRate))}%`,
        (1e6 * redisSeconds) / (ROUNDS * mean(served)),
      ],
    ],
  );
}

void main();
