// How long `primalq solve` takes on a small problem, from spawn to exit, beside a Node that does nothing.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shiftCoverProblem } from '../../test/support/shift-cover';
import { figure, percentile, printHeading, printTable } from '../support/report';

const TARGET_RATIO = 3;
const rounds = Number(process.argv[2] ?? 40);
// Extra certificates slow every start of Node, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function millisecondsOf(args: readonly string[]): number {
  const startedAt = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { env });
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return performance.now() - startedAt;
}

const folder = mkdtempSync(join(tmpdir(), 'primalq-startup-'));
const shiftCover = join(folder, 'shift-cover.json');
writeFileSync(shiftCover, JSON.stringify(shiftCoverProblem(1)));

const commands = [
  { label: 'node -e 0', args: ['-e', '0'] },
  { label: 'solve, shift cover of 57 shifts, --json', args: ['dist/cli.js', 'solve', shiftCover, '--json'] },
  ...['textbook', 'staffing', 'linear', 'assignment'].map((name) => ({
    label: `solve examples/${name}.json`,
    args: ['dist/cli.js', 'solve', `examples/${name}.json`],
  })),
];

// The commands take turns, so that a slow spell of the machine falls on all alike.
const samples = Array.from({ length: rounds }, () => commands.map(({ args }) => millisecondsOf(args)));
rmSync(folder, { recursive: true });

const medians = commands.map((_, index) =>
  percentile(
    samples.map((round) => round[index]),
    0.5,
  ),
);
printHeading(`Start-up, median of ${rounds} runs`);
printTable(
  ['command', 'ms', 'times node -e 0'],
  commands.map(({ label }, index) => [label, medians[index], medians[index] / medians[0]]),
);
console.log(
  `The slowest takes ${figure(Math.max(...medians) / medians[0])}× node -e 0; the target is at most ${TARGET_RATIO}×.`,
);
