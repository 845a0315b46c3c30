import { type SpawnOptions, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = join(__dirname, '../../..');
export const CLI = join(ROOT, 'dist/cli.js');

export function example(name: string) {
  return join(ROOT, 'examples', name);
}

/** Without the settings of whoever runs the tests, and without what `npm test` added. */
export function cleanEnvironment(extra: NodeJS.ProcessEnv = {}) {
  const foreign =
    /^(PRIMALQ_|REDIS_URL$|PORT$|HOST$|NO_COLOR$|NODE_ENV$|npm_(lifecycle|package|command|config_local_prefix))/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name))),
    ...extra,
  };
}

export async function eventually<Value>(probe: () => Value | Promise<Value>, patienceMs = 45_000) {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    const value = await probe();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`never came true: ${probe}`);
    await sleep(40);
  }
}

export type Running = ReturnType<typeof start>;

/** In a process group of its own, as a command in a terminal is. */
export function start(command: string, args: string[], options: SpawnOptions & { input?: string } = {}) {
  const child = spawn(command, args, { ...options, env: cleanEnvironment(options.env), detached: true });
  const output = { stdout: '', stderr: '' };
  let hasEnded = false;
  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin?.end(options.input);
  const ended = once(child, 'close').then(([status]) => {
    hasEnded = true;
    return { status, ...output };
  });
  const pid = child.pid as number;
  return {
    pid,
    output,
    ended,
    /** Resolves with the first match in either stream. */
    prints: (pattern: RegExp, patienceMs?: number) =>
      eventually(() => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match === null && hasEnded)
          throw new Error(`ended without ${pattern}:\n${output.stdout}${output.stderr}`);
        return match;
      }, patienceMs) as Promise<RegExpExecArray>,
    /** As Ctrl-C does: to the whole group. */
    interrupt() {
      if (!hasEnded && isAlive(pid)) process.kill(-pid, 'SIGINT');
      return ended;
    },
  };
}

function processTable() {
  const { stdout } = spawnSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' });
  return [...stdout.matchAll(/^ *(\d+) +(\d+) +(\S+) +(.*)$/gm)]
    .filter(([, , , state]) => !state.startsWith('Z'))
    .map(([, pid, parent, , args]) => ({ pid: Number(pid), parent: Number(parent), args }));
}

export function isAlive(pid: number) {
  return processTable().some((entry) => entry.pid === pid);
}

export function descendantsOf(pid: number, table = processTable()): ReturnType<typeof processTable> {
  return table
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendantsOf(child.pid, table)]);
}

/** A folder to run commands in. It is removed, and what was started in it is ended, after the file's tests. */
export function workspace() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'primalq-test-')));
  const started: Running[] = [];
  afterAll(async () => {
    await Promise.all(started.map((running) => running.interrupt()));
    rmSync(folder, { recursive: true, force: true });
  }, 120_000);

  const launch: typeof start = (command, args, options = {}) => {
    const env = { XDG_STATE_HOME: join(folder, '.state'), ...options.env };
    const running = start(command, args, { cwd: folder, ...options, env });
    started.push(running);
    return running;
  };
  const begin = (args: string[], options?: Parameters<typeof start>[2]) =>
    launch(process.execPath, [CLI, ...args], options);
  return {
    folder,
    launch,
    begin,
    primalq: (args: string[], options?: Parameters<typeof start>[2]) => begin(args, options).ended,
    path: (name: string) => join(folder, name),
    write(name: string, content: unknown) {
      writeFileSync(
        join(folder, name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
      return name;
    },
    async serve(args: string[] = [], env: NodeJS.ProcessEnv = {}) {
      const running = begin(['serve', '--port', '0', ...args], { env });
      return { ...running, url: await readyUrl(running) };
    },
  };
}

export async function readyUrl(running: Running, patienceMs?: number) {
  return (await running.prints(/ready at (\S+)[\s\S]*curl .*\n/, patienceMs))[1];
}

export function jsonLines(text: string) {
  return text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
