// `auto` beside other solvers, on small hard models and on MIPLIB 3 and set-cover files.
// Usage: npm run bench -- linear [--part small|milp] [--peers highs,cbc,glpk.js,yalps] [--time-limit 60]
//   [--weak-time-limit S] [--warm-up 3] [--lanes 1] [--only FAMILY,...]
import { parseArgs } from 'node:util';
import { hasInstances, INSTANCES } from '../../test/support/instances';
import { type Instance, instancesOf, type Part } from '../support/linear/families';
import { LANE_FLAG, Lane, serveAsLane } from '../support/linear/lane';
import { type Attempt, SOLVERS, type SolverName } from '../support/linear/solvers';
import { figure, geometricMean, printHeading, printTable } from '../support/report';

const SMALL_SPEED_UP = 10;
const MILP_TIME_RATIO = 1.25;
/** Published values are rounded. */
const TOLERANCE = 1e-6;

interface Row extends Instance {
  readonly attempts: Map<SolverName, Attempt>;
}

interface Settings {
  readonly parts: readonly Part[];
  readonly solvers: Set<SolverName>;
  readonly lanes: number;
  readonly warmUpSeconds: number;
  readonly families?: readonly string[];
  secondsFor(solver: SolverName): number;
}

function readSettings(): Settings {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    options: {
      part: text,
      peers: text,
      'time-limit': text,
      'weak-time-limit': text,
      'warm-up': text,
      lanes: text,
      only: text,
    },
  });
  const parts = (['small', 'milp'] as const).filter((part) => (values.part ?? part) === part);
  const names = ['primalq', ...(values.peers?.split(',').filter(Boolean) ?? Object.keys(SOLVERS))];
  const seconds = Number(values['time-limit'] ?? 60);
  const weakSeconds = Number(values['weak-time-limit'] ?? seconds);
  const lanes = Number(values.lanes ?? 1);
  if (parts.length === 0) throw new Error('--part is small or milp');
  if (!names.every((name) => name in SOLVERS))
    throw new Error(`--peers takes ${Object.keys(SOLVERS).join(', ')}`);
  if (!(seconds > 0 && weakSeconds > 0 && lanes >= 1))
    throw new Error('time limits and --lanes must be positive');
  return {
    parts,
    solvers: new Set(names as SolverName[]),
    lanes,
    warmUpSeconds: Number(values['warm-up'] ?? 3),
    families: values.only?.split(','),
    secondsFor: (solver) => (solver === 'primalq' || solver === 'highs' ? seconds : weakSeconds),
  };
}

/** A lane takes an instance and runs every solver on it, so that they all meet the same conditions. */
async function measure(
  rows: readonly Row[],
  { solvers, lanes, warmUpSeconds, secondsFor }: Settings,
): Promise<void> {
  const waiting = [...rows];
  const work = async (): Promise<void> => {
    const lane = new Lane();
    for (let row = waiting.shift(); row !== undefined; row = waiting.shift()) {
      for (const solver of solvers) {
        const reply = await lane.run({
          solver,
          problem: row.problem,
          seconds: secondsFor(solver),
          warmUpSeconds,
        });
        if (!('missing' in reply)) row.attempts.set(solver, reply);
        else if (solvers.delete(solver)) console.log(`Skipped ${solver}: ${reply.missing}\n`);
      }
    }
    lane.close();
  };
  await Promise.all(Array.from({ length: lanes }, work));
}

/** A wrong optimum counts as none. Without a published value, the reference is what `highs` proved. */
function outcomeOf(row: Row, solver: SolverName): 'proved' | 'wrong' | 'open' {
  const claimed = row.attempts.get(solver)?.optimum ?? null;
  if (claimed === null) return 'open';
  const reference = row.optimum ?? row.attempts.get('highs')?.optimum ?? claimed;
  return Math.abs(claimed - reference) <= TOLERANCE * Math.max(1, Math.abs(reference)) ? 'proved' : 'wrong';
}

/** The geometric mean, where whatever was not proved counts as the time limit. */
function meanMs(rows: readonly Row[], solver: SolverName, settings: Settings): number {
  const msOf = (row: Row): number =>
    outcomeOf(row, solver) === 'proved'
      ? (row.attempts.get(solver) as Attempt).ms
      : 1000 * settings.secondsFor(solver);
  return geometricMean(rows.map(msOf));
}

function cellOf(rows: readonly Row[], solver: SolverName, settings: Settings): string {
  const notes = (['open', 'wrong'] as const).flatMap((outcome) => {
    const count = rows.filter((row) => outcomeOf(row, solver) === outcome).length;
    return count === 0 ? [] : [`${count} ${outcome}`];
  });
  const mean = figure(meanMs(rows, solver, settings));
  return notes.length === 0 ? mean : `>${mean} (${notes.join(', ')})`;
}

function report(part: Part, rows: readonly Row[], settings: Settings): void {
  const solvers = [...settings.solvers];
  const hasHighs = solvers.includes('highs');
  const families = [...new Set(rows.map(({ family }) => family))].map(
    (family) => [family, rows.filter((row) => row.family === family)] as const,
  );
  const speedUp = (group: readonly Row[]): number =>
    meanMs(group, 'highs', settings) / meanMs(group, 'primalq', settings);
  printTable(
    [
      'models',
      'count',
      'rung',
      ...solvers.map((name) => `${name}, ms (limit ${settings.secondsFor(name)} s)`),
      'highs / primalq',
    ],
    [...families, ['all', rows] as const].map(([family, group]) => [
      family,
      group.length,
      [...new Set(group.flatMap((row) => row.attempts.get('primalq')?.engine ?? []))].join(', '),
      ...solvers.map((solver) => cellOf(group, solver, settings)),
      hasHighs ? speedUp(group) : '',
    ]),
  );
  if (rows.some((row) => outcomeOf(row, 'primalq') === 'wrong')) process.exitCode = 1;
  if (!hasHighs) return;

  if (part === 'small') {
    const least = Math.min(...families.map(([, group]) => speedUp(group)));
    console.log(`Speed-up over highs: ${figure(speedUp(rows))}× (target: at least ${SMALL_SPEED_UP}×).`);
    console.log(`On the worst family: ${figure(least)}× (target: at least 1×).`);
    return;
  }
  const proved = rows.filter((row) => outcomeOf(row, 'highs') === 'proved');
  const missed = proved.filter((row) => outcomeOf(row, 'primalq') !== 'proved').map(({ family }) => family);
  console.log(
    `Of the ${proved.length} that highs proves, not proved: ${missed.join(', ') || 'none'} (target: none).`,
  );
  console.log(
    `Time on those: ${figure(1 / speedUp(proved))}× that of highs (target: at most ${MILP_TIME_RATIO}×).`,
  );
}

async function main(): Promise<void> {
  const settings = readSettings();
  for (const part of settings.parts) {
    printHeading(part === 'small' ? 'Small hard models' : 'MIPLIB 3 and set cover');
    if (!hasInstances)
      console.log(`Skipped the public sets: none in ${INSTANCES}. Set PRIMALQ_INSTANCES to run them.\n`);
    const rows = (await instancesOf(part))
      .filter(({ family }) => settings.families?.some((name) => family.startsWith(name)) ?? true)
      .map((instance): Row => ({ ...instance, attempts: new Map() }));
    if (rows.length === 0) continue;
    await measure(rows, settings);
    report(part, rows, settings);
  }
}

if (process.argv.includes(LANE_FLAG)) serveAsLane();
else void main();
