import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';

export type Environment = Record<string, string | number>;

/** A built `api` or `worker` as a real process. It ends with its parent, since its channel closes. */
export class Program {
  /** All that it has written to stderr. */
  log = '';
  readonly exited: Promise<number | null>;
  /** Gives the URL that an API listens on. Rejects if it exits first. */
  readonly ready: Promise<string>;
  private readonly child: ChildProcess;

  constructor(name: 'api' | 'worker', environment: Environment, execArgv: string[] = []) {
    const settings = Object.entries(environment).map(([variable, value]) => [variable, String(value)]);
    this.child = fork(resolve(`dist/${name}.js`), {
      env: { PATH: process.env.PATH, ...Object.fromEntries(settings) },
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
      execArgv,
    });
    this.child.stderr?.on('data', (text) => {
      this.log += text;
    });
    this.exited = once(this.child, 'close').then(([code]) => code);
    this.ready = new Promise((resolveUrl, reject) => {
      this.child.once('message', (message: { url: string }) => resolveUrl(message.url));
      void this.exited.then((code) => reject(new Error(`${name} exited with ${code}: ${this.log}`)));
    });
    // A test that expects it to exit never looks at this.
    this.ready.catch(() => {});
  }

  get pid(): number {
    return this.child.pid as number;
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  /** Gives the exit code, which is null after SIGKILL. */
  stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    this.signal(signal);
    return this.exited;
  }
}
