import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { EXIT_BAD_INPUT, usageError } from '../failure';
import { programPath } from '../program-path';
import { type Log, readLogLine } from './log';
import type { Child } from './supervise';

const STOP_PATIENCE_MS = 8000;

export interface Program {
  readonly file: 'api' | 'worker';
  /** What the log calls it. */
  readonly name: string;
  readonly environment: NodeJS.ProcessEnv;
}

/** Starts the API or a worker, and resolves when it says that it is ready. It ends when this process does. */
export async function forkProgram(
  { file, name, environment }: Program,
  log: Log,
  signal: AbortSignal,
): Promise<Child & { readonly url?: string }> {
  signal.throwIfAborted();
  // In a process group of its own, so that Ctrl-C reaches only the supervisor, which stops its children in order.
  const child = fork(programPath(file), {
    env: environment,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    detached: process.platform !== 'win32',
  });
  for (const input of [child.stdout, child.stderr] as Readable[]) {
    createInterface({ input }).on('line', (line) => log(readLogLine(name, line)));
  }
  const ended = once(child, 'close').then(([status, signalName]) => signalName ?? status);
  const stop = async (): Promise<void> => {
    child.kill('SIGTERM');
    const patience = setTimeout(() => child.kill('SIGKILL'), STOP_PATIENCE_MS);
    await ended.finally(() => clearTimeout(patience));
  };

  const failure = ended.then((status) => {
    signal.throwIfAborted();
    throw status === EXIT_BAD_INPUT
      ? usageError(`${name} did not start, for the reason above`)
      : new Error(`${name} did not start (${status})`);
  });
  signal.addEventListener('abort', stop);
  const [{ url }] = await Promise.race([once(child, 'message'), failure]).finally(() =>
    signal.removeEventListener('abort', stop),
  );
  return { pid: child.pid as number, url, ended, stop };
}
