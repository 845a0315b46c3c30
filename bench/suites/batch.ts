// 10,000 shift-cover problems through the whole service, beside a loop over highs and bare BullMQ.
import { kindOf } from '@primalq/problems';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { HighsPeer } from '../support/highs-peer';
import { figure, percentile, printHeading, printTable } from '../support/report';
import { emptyJobRate, runSuite } from '../support/service/bare-bullmq';
import { MeasuredService, provedObjectives, shiftCoverUpload } from '../support/service/measured-service';

const JOBS = 10_000;
const WARM_ROUNDS = 5;
/** The loop's rate does not depend on its length, so before each round it takes the next few of the same problems. */
const HIGHS_JOBS = 300;

function highsLoop(highs: HighsPeer, round: number): { ms: number; objectives: number[] } {
  const models = Array.from({ length: HIGHS_JOBS }, (_, at) =>
    shiftCoverProblem(round * HIGHS_JOBS + at),
  ).map((problem) => kindOf(problem).translate(problem).model);
  const began = performance.now();
  const objectives = models.map((model) => Math.round(highs.solve(model).objective ?? Number.NaN));
  return { ms: performance.now() - began, objectives };
}

runSuite(async () => {
  printHeading(
    `${figure(JOBS)} shift-cover problems, from the first byte uploaded to the last result downloaded`,
  );
  const highs = await HighsPeer.load();
  highsLoop(highs, WARM_ROUNDS + 1);
  let highsMs = 0;
  const upload = shiftCoverUpload(JOBS);
  const measured = await MeasuredService.start();
  try {
    const rounds = [];
    for (let round = 0; round <= WARM_ROUNDS; round++) {
      const loop = highsLoop(highs, round);
      highsMs += loop.ms;
      const before = await measured.cpu();
      const run = await measured.runBatch(upload);
      const after = await measured.cpu();
      const { objectives, engineMs } = provedObjectives(run, JOBS);
      if (loop.objectives.some((objective, at) => objective !== objectives[round * HIGHS_JOBS + at]))
        throw new Error('an optimum differs from that of highs');
      const microsecondsOf = (part: keyof typeof after) => ((after[part] - before[part]) * 1e6) / JOBS;
      const cpu = (['api', 'worker', 'redis', 'client'] as const).map(microsecondsOf);
      rounds.push({ ...run, results: [], cpu, engine: (engineMs * 1000) / JOBS });
    }
    const [first, ...warm] = rounds;
    const medianMs = percentile(
      warm.map(({ totalMs }) => totalMs),
      0.5,
    );
    const median = warm.find(({ totalMs }) => totalMs === medianMs) ?? first;
    const bare = await emptyJobRate(measured.service.redis.url, JOBS);

    const highsRate = (rounds.length * HIGHS_JOBS * 1000) / highsMs;
    const row = (name: string, rate: number) => [name, rate, `${figure(rate / highsRate)}×`];
    printTable(
      ['', 'Problems a second', 'Against highs (target 15×)'],
      [
        row('A loop over highs', highsRate),
        row('primalq, first batch after start', (JOBS * 1000) / first.totalMs),
        row(`primalq, median of the next ${WARM_ROUNDS}`, (JOBS * 1000) / median.totalMs),
        row('Bare BullMQ, empty jobs', bare),
      ],
    );
    printTable(
      ['Median round', 'Upload', 'Solve', 'Download'],
      [['ms', median.uploadMs, median.solveMs, median.downloadMs]],
    );
    printTable(
      ['CPU for each job', 'API', 'Worker', 'Redis', 'Client', 'In the engine (wall)'],
      [['µs', ...median.cpu, median.engine]],
    );
  } finally {
    await measured.service.stop();
  }
});
