import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Duplex, Readable } from 'node:stream';
import type { RedisProgram } from './find-redis';

export interface RedisProcess {
  readonly pid: number;
  /** Settles, with the exit status, once the server is gone. */
  readonly ended: Promise<number | null>;
  /** Lets it flush its files and end. */
  stop(): Promise<void>;
  /** Ends it at once, as a crash would. */
  kill(): Promise<void>;
}

/**
 * Runs its arguments and reports their pid on descriptor 3, which is a pipe to the parent. The system closes
 * that pipe however the parent ends, kill -9 included, and the server is then told to stop.
 */
const GUARD = `
"$@" 3>&- & server=$!
echo $server >&3
{ read -r _ <&3; kill $server; kill -CONT $server; } >/dev/null 2>&1 & guard=$!
wait $server 2>/dev/null; status=$?
kill $guard 2>/dev/null; wait
exit $status`;

const READY = /ready to accept connections|Sentinel ID is/i;
const STOP_PATIENCE_MS = 10_000;
const KEPT_LOG_LINES = 6;

/** Starts a server that ends with this process, and resolves once it has loaded its data. */
export async function launchRedis(
  program: RedisProgram,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<RedisProcess> {
  signal?.throwIfAborted();
  // In a process group of its own, so that Ctrl-C does not end it before the workers have saved their work.
  const shell = spawn('/bin/sh', ['-c', GUARD, 'primalq-redis', program.path, ...args], {
    env: program.environment,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
  });
  const lifeline = shell.stdio[3] as Duplex;
  shell.once('exit', () => lifeline.end());
  lifeline.on('error', () => lifeline.destroy());
  let hasEnded = false;
  const ended = once(shell, 'close').then(([status]) => {
    hasEnded = true;
    return status as number | null;
  });

  const log: string[] = [];
  const ready = new Promise<void>((resolve) => {
    for (const input of [shell.stdout, shell.stderr] as Readable[]) {
      createInterface({ input }).on('line', (line) => {
        if (log.push(line) > KEPT_LOG_LINES) log.shift();
        if (READY.test(line)) resolve();
      });
    }
  });
  const failure = ended.then(() => {
    signal?.throwIfAborted();
    throw new Error(`Redis did not start:\n${log.join('\n')}`);
  });
  const giveUp = (): void => void lifeline.end();
  signal?.addEventListener('abort', giveUp);
  const [[pidLine]] = await Promise.race([Promise.all([once(lifeline, 'data'), ready]), failure]).finally(
    () => signal?.removeEventListener('abort', giveUp),
  );

  const pid = Number(String(pidLine));
  const kill = async (): Promise<void> => {
    try {
      if (!hasEnded) process.kill(pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
    await ended;
  };
  const stop = async (): Promise<void> => {
    lifeline.end();
    const patience = setTimeout(kill, STOP_PATIENCE_MS);
    await ended;
    clearTimeout(patience);
  };
  return { pid, ended, stop, kill };
}
