// Usage: npm run bench -- roster [--instances 1,2,4] [--time-limit 60] [--lanes 2]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { rosterKind, toDouble } from '@primalq/problems';
import { solveRequest } from '@primalq/solver';
import { readRosterBenchmark } from '../../libs/formats/src/readers/roster-benchmark';
import { INSTANCES, type PublishedValue, publishedValues, readInstance } from '../../test/support/instances';
import { HighsPeer } from '../support/highs-peer';
import { figure, mean, printHeading, printTable } from '../support/report';

interface Answer {
  readonly objective: number | null;
  readonly isProved: boolean;
  readonly seconds: number;
  readonly bound?: number;
  /** From the file's bytes to a roster that has passed the checker. */
  readonly firstSeconds?: number;
}

interface Outcome extends PublishedValue {
  readonly ours: Answer;
  readonly peer: Answer;
}

const MUST_BE_OPTIMAL = ['Instance1', 'Instance2', 'Instance4'];

const SOLVERS = {
  async primalq(file: string, timeLimit: number): Promise<Answer> {
    const now = (): number => performance.now();
    const startedAt = now();
    let firstSeconds: number | undefined;
    const onImproved = (): void => {
      firstSeconds ??= (now() - startedAt) / 1000;
    };
    const problem = readRosterBenchmark(readInstance(file).toString());
    const { objective, bound, status, stats } = await solveRequest(
      { problem, options: { timeLimit } },
      { now, onImproved },
    );
    return {
      objective: objective === null ? null : Number(objective),
      isProved: status === 'optimal',
      seconds: stats.solveMs / 1000,
      bound: Number(bound),
      firstSeconds,
    };
  },

  /** Its roster is judged by the same checker, which may find it cheaper than the model's slack columns say. */
  async highs(file: string, timeLimit: number): Promise<Answer> {
    const problem = readRosterBenchmark(readInstance(file).toString());
    const { model, toSolution } = rosterKind.translate(problem);
    const peer = await HighsPeer.load();
    const startedAt = performance.now();
    const { values, status } = peer.solve(model, timeLimit);
    const seconds = (performance.now() - startedAt) / 1000;
    if (values === null) return { objective: null, isProved: false, seconds };
    const { violations, objective } = rosterKind.check(problem, toSolution(Array.from(values, Math.round)));
    if (violations.length > 0) throw new Error(`the roster from highs breaks a rule: ${violations[0]}`);
    return { objective: toDouble(objective), isProved: status === 'optimal', seconds };
  },
};
type Solver = keyof typeof SOLVERS;

const { values: flags } = parseArgs({
  options: {
    instances: { type: 'string' },
    'time-limit': { type: 'string', default: '60' },
    lanes: { type: 'string', default: '1' },
    solver: { type: 'string' },
  },
});
const timeLimit = Number(flags['time-limit']);
const lanes = Number(flags.lanes);

function nameOf({ file }: PublishedValue): string {
  return basename(file, '.txt');
}

/** Every solve has a fresh process, so that none inherits a warm compiler or a full heap. */
async function solveInChild(solver: Solver, file: string): Promise<Answer> {
  const args = ['--solver', solver, '--instances', file, '--time-limit', String(timeLimit)];
  const child = fork(__filename, args);
  let answer: Answer | undefined;
  child.on('message', (message: Answer) => {
    answer = message;
  });
  await once(child, 'close');
  if (answer === undefined) throw new Error(`${solver} failed on ${file}`);
  return answer;
}

async function solveAll(instances: readonly PublishedValue[]): Promise<Outcome[]> {
  const jobs = instances.flatMap(({ file }) =>
    (['primalq', 'highs'] as const).map((solver) => ({ solver, file })),
  );
  const answers: Answer[] = [];
  const queue = jobs.entries();
  const runLane = async (): Promise<void> => {
    for (const [index, { solver, file }] of queue) {
      answers[index] = await solveInChild(solver, file);
      console.error(`${file}, ${solver}: ${answers[index].objective}`);
    }
  };
  await Promise.all(Array.from({ length: lanes }, runLane));
  return instances.map((instance, at) => ({ ...instance, ours: answers[2 * at], peer: answers[2 * at + 1] }));
}

function report(outcomes: readonly Outcome[]): void {
  const costOf = ({ objective }: Answer): number => objective ?? Infinity;
  const gapOf = (answer: Answer, { upper }: Outcome): number =>
    100 * (costOf(answer) / (upper as number) - 1);
  const shown = ({ objective, isProved }: Answer): string => `${objective ?? 'none'}${isProved ? '*' : ''}`;
  printHeading(`Rosters: ${timeLimit} s and one thread each, ${lanes} at a time (* is proved optimal)`);
  printTable(
    [
      'Instance',
      'Best known',
      'primalq',
      'Bound',
      'Gap %',
      'First roster s',
      'Seconds',
      'highs',
      'Seconds',
      'primalq / highs',
    ],
    outcomes.map((outcome) => {
      const { ours, peer, upper } = outcome;
      const ourCells = [
        shown(ours),
        String(ours.bound),
        gapOf(ours, outcome),
        ours.firstSeconds ?? 'none',
        ours.seconds,
      ];
      const ratio = peer.objective === null ? '' : costOf(ours) / peer.objective;
      return [nameOf(outcome), String(upper), ...ourCells, shown(peer), peer.seconds, ratio];
    }),
  );

  const meanGap = mean(outcomes.map((outcome) => gapOf(outcome.ours, outcome)));
  const slowestFirst = Math.max(...outcomes.map(({ ours }) => ours.firstSeconds ?? Infinity));
  const forAll = (target: string, holds: (outcome: Outcome) => boolean, among = outcomes): string[] => {
    const kept = among.filter(holds).length;
    return [
      target,
      `${kept} of ${among.length}`,
      among.length === 0 ? 'not run' : kept === among.length ? 'yes' : 'NO',
    ];
  };
  printTable(
    ['Target', 'Measured', 'Met'],
    [
      forAll(
        'Instances 1, 2 and 4 reach their optimum',
        ({ ours, upper }) => ours.objective === upper,
        outcomes.filter((outcome) => MUST_BE_OPTIMAL.includes(nameOf(outcome))),
      ),
      ['Mean gap to the best known is at most 3%', `${figure(meanGap)}%`, meanGap <= 3 ? 'yes' : 'NO'],
      forAll('No worse than highs', ({ ours, peer }) => costOf(ours) <= costOf(peer)),
      forAll(
        'No published bound is contradicted',
        ({ ours, lower, upper }) => costOf(ours) >= (lower ?? 0) && (ours.bound ?? 0) <= (upper ?? Infinity),
      ),
      ['A valid roster within 2 s', `${figure(slowestFirst)} s`, slowestFirst <= 2 ? 'yes' : 'NO'],
    ],
  );
}

async function main(): Promise<void> {
  if (flags.solver !== undefined) {
    const answer = await SOLVERS[flags.solver as Solver](flags.instances as string, timeLimit);
    process.send?.(answer, () => process.disconnect());
    return;
  }
  if (!(timeLimit > 0 && Number.isInteger(lanes) && lanes > 0)) {
    throw new Error('--time-limit takes seconds, and --lanes a whole number; both are above 0');
  }
  const wanted = flags.instances?.split(',').map((number) => `Instance${number}`);
  const instances = publishedValues('roster/').filter(
    (instance) => wanted?.includes(nameOf(instance)) ?? true,
  );
  if (instances.length > 0) report(await solveAll(instances));
  else
    console.log(
      `Skipped the roster suite: no such instances in ${INSTANCES}. Set PRIMALQ_INSTANCES to run it.`,
    );
}

main().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
