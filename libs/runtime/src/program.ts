import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@primalq/problems';

/** A process that is asked to stop is gone within five seconds, whatever it is waiting for. */
const STOP_DEADLINE_MS = 4000;

export interface StartedProgram {
  readonly url?: string;
  stop(): Promise<void>;
}

/** Ends the process over a fault that it cannot work with: code 2 for a bad setting, otherwise 1. */
export function die(name: string, error: unknown): never {
  const isUsage = error instanceof InputError;
  process.stderr.write(`primalq ${name}: ${isUsage ? error.message : ((error as Error).stack ?? error)}\n`);
  process.exit(isUsage ? 2 : 1);
}

/** The life of a server process: start, tell a supervising parent, and stop on a signal or when that parent goes. */
export function runProgram(name: string, start: () => Promise<StartedProgram>): void {
  let program: StartedProgram | undefined;
  let isStopping = false;
  const stop = (): void => {
    if (isStopping) return;
    isStopping = true;
    Promise.race([program?.stop(), sleep(STOP_DEADLINE_MS)]).then(
      () => process.exit(0),
      (error) => die(name, error),
    );
  };
  for (const event of ['SIGTERM', 'SIGINT', 'disconnect']) process.on(event, stop);

  start().then(
    (started) => {
      program = started;
      if (process.connected) process.send?.({ type: 'ready', url: started.url });
    },
    (error) => die(name, error),
  );
}

/** Runs `task` again and again, `intervalMs` after each run ends, until `signal` aborts. */
export function repeat(
  intervalMs: number,
  signal: AbortSignal,
  task: () => Promise<unknown>,
  onError: (error: Error) => void,
): void {
  const next = (): void => {
    if (signal.aborted) return;
    task()
      .catch(onError)
      .then(() => setTimeout(next, intervalMs), onError);
  };
  next();
}
