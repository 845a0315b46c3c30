// The primal engine beside the `highs` package. Usage: npm run bench -- primal [PROBLEMS]
import { kindOf, type Problem, type Result, type SolveOptions, type SolveRequest } from '@primalq/problems';
import { solveRequest } from '@primalq/solver';
import { toIntegerForm } from '../../libs/solver/src/integer';
import { createPrimalRung } from '../../libs/solver/src/primal';
import { knapsackProblem } from '../../libs/solver/src/testing/random-models';
import { longSolveProblem } from '../../test/support/long-solve';
import * as families from '../../test/support/model-families';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { HighsPeer } from '../support/highs-peer';
import { mean, printHeading, printTable } from '../support/report';

const TARGET_RATIO = 15;
const ITERATION_LIMIT = 20_000;
const TURN = 250;
const WARM_UP = 4 * TURN;
const problemCount = Number(process.argv[2] ?? 2000);

const host = { now: (): number => performance.now() };

function seeded<Item>(count: number, make: (seed: number) => Item, firstSeed = 0): Item[] {
  return Array.from({ length: Math.ceil(count) }, (_, at) => make(firstSeed + at));
}

function requestOf(problem: Problem, options: SolveOptions = {}): SolveRequest {
  return { problem, options: { method: 'primal', iterationLimit: ITERATION_LIMIT, ...options } };
}

async function timed<Item, Answer>(
  items: readonly Item[],
  solve: (item: Item) => Answer | Promise<Answer>,
): Promise<{ answers: Answer[]; meanMs: number }> {
  const answers: Answer[] = [];
  const start = performance.now();
  for (const item of items) answers.push(await solve(item));
  return { answers, meanMs: (performance.now() - start) / items.length };
}

function optimumBy(peer: HighsPeer): (problem: Problem) => number | null {
  return (problem) => peer.solve(kindOf(problem).translate(problem).model).objective;
}

/** Throws if a proof disagrees with the peer's optimum. */
function provedAmong(results: readonly Result[], optima: readonly (number | null)[]): Result[] {
  return results.filter(({ stopReason, objective }, at) => {
    if (stopReason !== 'proved') return false;
    if (Math.abs(Number(objective) - Number(optima[at])) < 1e-4) return true;
    throw new Error(`problem ${at}: we proved ${objective} and highs found ${optima[at]}`);
  });
}

async function compareOnShiftCover(peer: HighsPeer): Promise<void> {
  const methods = (['primal', 'auto'] as const).map((method) => ({ method, ms: 0, proved: 0, byPrimal: 0 }));
  let highsMs = 0;
  // The solvers take turns, so that a slow spell of the machine falls on all alike. Negative seeds warm them up.
  for (let first = -WARM_UP; first < problemCount; first += TURN) {
    const problems = seeded(Math.min(TURN, problemCount - first), shiftCoverProblem, first);
    const theirs = await timed(problems, optimumBy(peer));
    if (first >= 0) highsMs += theirs.meanMs * problems.length;
    for (const tally of methods) {
      const { method } = tally;
      const ours = await timed(problems, (problem) => solveRequest(requestOf(problem, { method }), host));
      const proved = provedAmong(ours.answers, theirs.answers);
      if (first < 0) continue;
      tally.ms += ours.meanMs * problems.length;
      tally.proved += proved.length;
      tally.byPrimal += proved.filter(({ engine }) => engine === 'primal').length;
    }
  }
  printTable(
    [
      `${problemCount} shift covers`,
      'ms each',
      'Proved',
      'By primal',
      `Times as fast (target ${TARGET_RATIO})`,
    ],
    [
      ['highs', highsMs / problemCount, '', '', 1],
      ...methods.map(({ method, ms, proved, byPrimal }) => [
        `method ${method}`,
        ms / problemCount,
        proved,
        byPrimal,
        highsMs / ms,
      ]),
    ],
  );
}

/** One multiply-add on every entry of a tableau of this size. */
function sweepNanoseconds(height: number, width: number): number {
  const entries = new Float64Array(height * width).fill(1);
  const sweeps = Math.ceil(2e8 / entries.length);
  const start = performance.now();
  for (let sweep = 0; sweep < sweeps; sweep++) sweepOnce(entries, height, sweep % 2 === 0 ? 1 : -1);
  return (1e6 * (performance.now() - start)) / sweeps;
}

function sweepOnce(entries: Float64Array, height: number, multiple: number): void {
  for (let top = height; top < entries.length; top += height) {
    for (let row = 0; row < height; row++) entries[top + row] -= multiple * entries[row];
  }
}

/** Times the iterations of each problem's first round, without its set-up. */
function iterationRow(name: string, problems: readonly Problem[]): (string | number)[] {
  const models = problems.map((problem) => toIntegerForm(kindOf(problem).translate(problem).model).model);
  let iterations = 0;
  let totalMs = 0;
  for (const model of models) {
    const rung = createPrimalRung(model, { seed: 0, memoryBytes: 2 ** 30 });
    rung.step(Infinity, { iteration: () => false, pulse: () => true });
    const start = performance.now();
    rung.step(Infinity, { iteration: () => !rung.isStalled, pulse: () => true });
    totalMs += performance.now() - start;
    iterations += rung.iterations - 1;
    rung.dispose();
  }
  const [{ rows, columns }] = models;
  const [height, width] = [rows.length + columns.length + 2, columns.length + 1];
  const [each, sweep] = [(1e6 * totalMs) / iterations, sweepNanoseconds(height, width)];
  return [name, `${height}×${width}`, each, sweep, each / sweep];
}

function compareWithSweep(): void {
  printTable(
    ['Model', 'Tableau', 'Iteration, ns', 'Bare sweep, ns', 'Sweeps an iteration'],
    [
      iterationRow('Shift cover', seeded(problemCount, shiftCoverProblem)),
      iterationRow('Knapsack 60×10', seeded(problemCount, longSolveProblem)),
    ],
  );
}

const FAMILIES: Record<string, (seed: number) => SolveRequest> = {
  'Shift cover, from a greedy start': (seed) => {
    const problem = shiftCoverProblem(seed);
    return requestOf(problem, { start: families.greedyStaffing(problem) });
  },
  'Shift cover, cyclic': (seed) => requestOf(families.cyclicShiftCover(seed)),
  'Shift cover, soft demand': (seed) => requestOf(families.softShiftCover(seed)),
  'Shift cover, limits and decimals': (seed) => requestOf(families.limitedShiftCover(seed)),
  'Assignment 10×10': (seed) => requestOf(families.plainAssignment(seed, 10)),
  'Assignment 20×20': (seed) => requestOf(families.plainAssignment(seed, 20)),
  'Time-indexed sequencing, 6 jobs': (seed) => requestOf(families.timeIndexedSequencing(seed, 6)),
  'Time-indexed sequencing, 12 jobs': (seed) => requestOf(families.timeIndexedSequencing(seed, 12)),
  'Generalised assignment 3×8': (seed) => requestOf(families.generalisedAssignment(seed, 3, 8)),
  'Generalised assignment 5×15': (seed) => requestOf(families.generalisedAssignment(seed, 5, 15)),
  'Knapsack 10×3': (seed) => requestOf(knapsackProblem(seed, 10, 3)),
  'Knapsack 20×5': (seed) => requestOf(knapsackProblem(seed, 20, 5)),
};

async function reportShares(peer: HighsPeer): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [name, make] of Object.entries(FAMILIES)) {
    const requests = seeded(Math.max(4, problemCount / 40), make);
    const ours = await timed(requests, (request) => solveRequest(request, host));
    const theirs = await timed(requests, ({ problem }) => optimumBy(peer)(problem));
    const proved = provedAmong(ours.answers, theirs.answers);
    const iterations = proved.length === 0 ? '' : mean(proved.map(({ stats }) => stats.iterations));
    rows.push([name, `${proved.length} of ${requests.length}`, iterations, ours.meanMs, theirs.meanMs]);
  }
  printTable(
    ['Family', 'Proved unaided', 'Iterations a proof', 'ms each, stalls too', 'highs, ms each'],
    rows,
  );
}

async function main(): Promise<void> {
  printHeading('The primal engine');
  const peer = await HighsPeer.load();
  await compareOnShiftCover(peer);
  compareWithSweep();
  await reportShares(peer);
}

void main();
