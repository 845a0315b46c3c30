// 10,000 shift-cover problems through the whole service, beside a loop over highs and bare BullMQ.
import { kindOf } from '@primalq/problems';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { HighsPeer } from '../support/highs-peer';
import { figure, percentile, printHeading, printTable } from '../support/report';
import { emptyJobRate, runSuite } from '../support/service/bare-bullmq';
import { MeasuredService, provedObjectives, shiftCoverUpload } from '../support/service/measured-service';

const JOBS = 10_000;
const WARM_ROUNDS = 3;
/** The loop's rate does not depend on its length, so it takes the first of the same problems. */
const HIGHS_JOBS = 1500;
const HIGHS_WARM_UP = 200;

async function highsLoop(): Promise<{ rate: number; objectives: number[] }> {
  const highs = await HighsPeer.load();
  const models = Array.from({ length: HIGHS_JOBS }, (_, seed) => shiftCoverProblem(seed)).map(
    (problem) => kindOf(problem).translate(problem).model,
  );
  for (const model of models.slice(0, HIGHS_WARM_UP)) highs.solve(model);
  const began = performance.now();
  const objectives = models.map((model) => Math.round(highs.solve(model).objective ?? Number.NaN));
  return { rate: (HIGHS_JOBS * 1000) / (performance.now() - began), objectives };
}

runSuite(async () => {
  printHeading(
    `${figure(JOBS)} shift-cover problems, from the first byte uploaded to the last result downloaded`,
  );
  const highs = await highsLoop();
  const upload = shiftCoverUpload(JOBS);
  const measured = await MeasuredService.start();
  try {
    const rounds = [];
    for (let round = 0; round <= WARM_ROUNDS; round++) {
      const before = await measured.cpu();
      const run = await measured.runBatch(upload);
      const after = await measured.cpu();
      const { objectives, engineMs } = provedObjectives(run, JOBS);
      if (highs.objectives.some((objective, seed) => objective !== objectives[seed]))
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

    const row = (name: string, rate: number) => [name, rate, `${figure(rate / highs.rate)}×`];
    printTable(
      ['', 'Problems a second', 'Against highs (target 15×)'],
      [
        row('A loop over highs', highs.rate),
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
