import { once } from 'node:events';
import { counted } from '../terminal/figures';
import { onInterruption } from '../terminal/interruption';
import { paint, print, say } from '../terminal/output';
import { printable } from '../terminal/text';
import { showLogEntry } from './log';
import { type Stack, startStack } from './stack';

const FIRST_PROBLEM = {
  kind: 'staffing',
  demand: [2, 3, 3, 1],
  shifts: [
    { id: 'early', start: 0, length: 3 },
    { id: 'late', start: 1, length: 3 },
  ],
};

export async function serve(): Promise<void> {
  const interruption = onInterruption();
  // A closed terminal must not cut the orderly stop short.
  process.stderr.on('error', () => undefined);
  const stack = await startStack(process.env, showLogEntry, interruption).catch((error) => {
    if (!interruption.aborted) throw error;
  });
  if (stack === undefined) return;

  print(welcome(stack));
  if (!interruption.aborted) await once(interruption, 'abort');
  say('\nStopping. Unfinished jobs continue at the next start.');
  await stack.stop();
}

function welcome({ url, dataFolder, threads, needsKey }: Stack): string[] {
  const allThreads = threads.reduce((sum, count) => sum + count, 0);
  const workers =
    threads.length === 0
      ? 'none here; start some with "primalq worker"'
      : `${threads.length}, with ${counted(allThreads, 'thread')} in all`;
  const key = needsKey ? ' -H "Authorization: Bearer $PRIMALQ_API_KEY"' : '';
  const body = JSON.stringify({ problem: FIRST_PROBLEM });
  return [
    '',
    `primalq is ready at ${paint('bold', url)}`,
    '',
    `  Dashboard  ${url}/`,
    `  API docs   ${url}/docs`,
    `  Workers    ${workers}`,
    `  Jobs       ${dataFolder === null ? 'in the given Redis' : `in ${printable(dataFolder)}`}`,
    '',
    'Solve a first problem:',
    '',
    `  curl '${url}/v1/jobs?wait=10'${key} -H 'Content-Type: application/json' -d '${body}'`,
    '',
  ];
}
