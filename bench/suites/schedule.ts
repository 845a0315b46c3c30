// Usage: npm run bench -- schedule [--parts quality,resume,scale] [--families jobshop,flexible,j30,j60]
//   [--time-limit 10] [--lanes 1] [--every 1] [--proof FILE] [--seeds 5] [--details]
import { parseArgs } from 'node:util';
import { LARGE_PROBLEMS } from '../../libs/solver/src/schedule/testing/large-problems';
import { hasInstances, INSTANCES, type PublishedValue } from '../../test/support/instances';
import { publishedSchedules } from '../../test/support/tasks-instances';
import { figure, geometricMean, mean, percentile, printHeading, printTable } from '../support/report';
import type { Answer } from '../support/schedule/cp-sat-peer';
import { LANE_FLAG, Lane, type SolverName, serveAsLane } from '../support/schedule/lane';

/** Each family's files, and the target for its mean gap in percent. */
const FAMILIES: Record<string, { files: RegExp; target: string }> = {
  jobshop: { files: /^jobshop\//, target: '< 0.5' },
  flexible: { files: /^flexible\//, target: '< 1.5' },
  j30: { files: /^project\/j30.*\.sm$/, target: '0' },
  j60: { files: /^project\/j60.*\.sm$/, target: '< 1' },
  j120: { files: /^project\/j120.*\.sm$/, target: 'none' },
  multimode: { files: /^project\/.*\.mm$/, target: 'none' },
};

const FLAGS = {
  parts: { type: 'string', default: 'quality,resume,scale' },
  families: { type: 'string', default: 'jobshop,flexible,j30,j60' },
  'time-limit': { type: 'string', default: '10' },
  lanes: { type: 'string', default: '1' },
  every: { type: 'string', default: '1' },
  proof: { type: 'string', default: 'jobshop/ta07.jss' },
  seeds: { type: 'string', default: '5' },
  details: { type: 'boolean', default: false },
} as const;

type Settings = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

/** Runs `work` on `lanes` loops at once. Each loop takes the next item that no other has taken. */
async function inLanes<Item>(
  lanes: string,
  items: Item[],
  work: (queue: Iterable<Item>) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  await Promise.all(Array.from({ length: Number(lanes) }, () => work(queue)));
}

async function solveAll(
  solver: SolverName,
  instances: PublishedValue[],
  settings: Settings,
): Promise<Map<string, Answer>> {
  const answers = new Map<string, Answer>();
  await inLanes(settings.lanes, instances, (queue) =>
    Lane.fresh(async (lane) => {
      await lane.ask('warmUp', solver);
      for (const { file, lower, upper } of queue) {
        const answer = await lane.ask('solve', solver, file, Number(settings['time-limit']));
        const value = answer.objective ?? Infinity;
        if (value < (lower ?? 0) || (answer.isProved && value > (upper ?? Infinity))) {
          throw new Error(`${solver} contradicts the published bounds of ${file} with ${value}`);
        }
        answers.set(file, answer);
      }
    }),
  );
  return answers;
}

async function compareQuality(settings: Settings): Promise<void> {
  const published = publishedSchedules();
  const families = settings.families.split(',').map((name) => {
    const all = published.filter(({ file }) => choose(FAMILIES, name).files.test(file));
    return { name, instances: all.filter((_, index) => index % Number(settings.every) === 0) };
  });
  const instances = families.flatMap((family) => family.instances);
  const ours = await solveAll('primalq', instances, settings);
  const theirs = await solveAll('CP-SAT', instances, settings);
  const pairOf = ({ file }: PublishedValue): Answer[] =>
    [ours, theirs].map((answers) => answers.get(file) as Answer);
  const describe = ({ objective, isProved, ms }: Answer): string =>
    `${objective ?? 'none'}${isProved ? `, proved in ${figure(ms)} ms` : ''}`;

  printHeading(`Schedules in ${settings['time-limit']} s on one thread, beside CP-SAT in WebAssembly`);
  printTable(
    [
      'Family',
      'Instances',
      'Gap %',
      'Target',
      'CP-SAT gap %',
      'Proofs',
      'CP-SAT proofs',
      'Speed where both prove (target 3)',
    ],
    families.map(({ name, instances: own }) => {
      const pairs = own.map(pairOf);
      const gap = (side: number): string => {
        const gaps = own.flatMap(({ upper }, at) => {
          const { objective } = pairs[at][side];
          return objective === null ? [] : [100 * (objective / Number(upper) - 1)];
        });
        return `${figure(mean(gaps))}${gaps.length < own.length ? ` (${own.length - gaps.length} unsolved)` : ''}`;
      };
      const proofs = (side: number): number => pairs.filter((pair) => pair[side].isProved).length;
      const ratios = pairs
        .filter((pair) => pair.every(({ isProved }) => isProved))
        .map(([a, b]) => b.ms / a.ms);
      const speed = ratios.length > 0 ? `${figure(geometricMean(ratios))}×` : 'none';
      return [name, own.length, gap(0), FAMILIES[name].target, gap(1), proofs(0), proofs(1), speed];
    }),
  );
  const shown = instances.filter(({ file }) => settings.details || file.includes('ft10'));
  const rows = shown.map((instance) => [
    instance.file,
    String(instance.upper),
    ...pairOf(instance).map(describe),
  ]);
  if (rows.length > 0) printTable(['Instance', 'Best known', 'primalq', 'CP-SAT'], rows);
}

async function compareResumed({ proof, seeds, lanes }: Settings): Promise<void> {
  const rows: number[][] = [];
  await inLanes(lanes, [...Array(Number(seeds)).keys()], async (queue) => {
    for (const seed of queue) {
      const unbroken = await Lane.fresh((lane) => lane.ask('prove', proof, seed, Infinity));
      let total = 0;
      let checkpoint: Uint8Array | undefined;
      for (const stopAfterMs of [unbroken.ms / 3, unbroken.ms / 3, Infinity]) {
        const leg = await Lane.fresh((lane) => lane.ask('prove', proof, seed, stopAfterMs, checkpoint));
        total += leg.ms;
        if (leg.checkpoint === null && leg.ms < stopAfterMs) break;
        checkpoint = leg.checkpoint ?? undefined;
      }
      rows[seed] = [seed, unbroken.ms / 1000, total / 1000, total / unbroken.ms];
    }
  });
  printHeading(`The proof of ${proof}, killed and resumed twice`);
  printTable(['Seed', 'Unbroken, s', 'Resumed, with the lost work, s', 'Ratio'], rows);
  console.log(
    `Median ratio: ${figure(
      percentile(
        rows.map((row) => row[3]),
        0.5,
      ),
    )} (target: at most 1.3)`,
  );
}

async function measureScale(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const shape of Object.keys(LARGE_PROBLEMS)) {
    const small = await Lane.fresh((lane) => lane.ask('firstSchedule', shape, 2000));
    const large = await Lane.fresh((lane) => lane.ask('firstSchedule', shape, 20_000));
    rows.push([shape, small.ms, large.ms, large.ms / small.ms, large.megabytes]);
  }
  printHeading('The first checked schedule, in a fresh process');
  printTable(
    [
      'Shape',
      '2,000 tasks, ms',
      '20,000 tasks, ms (target 2,000)',
      'Ratio (target 15)',
      'Peak MB (target 1,024)',
    ],
    rows,
  );
}

function choose<Value>(table: Record<string, Value>, name: string): Value {
  if (!Object.hasOwn(table, name))
    throw new Error(`"${name}" is not one of ${Object.keys(table).join(', ')}`);
  return table[name];
}

async function main(): Promise<void> {
  const { values: settings } = parseArgs({ options: FLAGS });
  const parts = { quality: compareQuality, resume: compareResumed, scale: measureScale };
  for (const name of settings.parts.split(',')) {
    if (hasInstances || name === 'scale') await choose(parts, name)(settings);
    else console.error(`Skipped "${name}": no instances in ${INSTANCES}. Set PRIMALQ_INSTANCES to run it.`);
  }
}

if (process.argv.includes(LANE_FLAG)) serveAsLane();
else {
  main().catch((error: unknown) => {
    console.error(error);
    process.exit(1);
  });
}
