// biome-ignore lint/style/noRestrictedImports: this reads nothing but the package's own WebAssembly file
import { readFile } from 'node:fs/promises';
import type { Highs, HighsCallbackMap, InitOptions, Model, ModelStatusCode } from 'highs';

const HEARTBEAT_MS = 4;
/** Never reached, except when the clock is put forward to end a run. */
const TIME_LIMIT_SECONDS = 1e7;

type Imports = Record<string, Record<string, unknown>>;

/** The part of the WebAssembly global that is used here, which Node's types leave out. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: Imports) => object;
};

/**
 * The `highs` package, with runs that can be stopped at any moment.
 *
 * HiGHS's own interrupt callback falls silent for seconds in presolve and in its sub-MIP heuristics, but it looks at
 * its clock everywhere. So the clock that it imports is also the heartbeat, and a run is ended by putting it forward.
 */
export class HighsRuntime {
  private static loading: Promise<void> | undefined;
  /** One for the thread, once `load` is done. */
  static loaded: HighsRuntime | undefined;

  highs!: Highs;
  private onClock: ((now: number) => void) | undefined;
  private skewMs = 0;

  static load(): Promise<void> {
    HighsRuntime.loading ??= new HighsRuntime().instantiate();
    return HighsRuntime.loading;
  }

  /**
   * Calls `heartbeat` every few milliseconds with the time so far, until it or a callback asks to stop.
   * Gives null for a run that was stopped, whose status cannot be trusted.
   */
  run(
    model: Model,
    heartbeat: (elapsedMs: number) => boolean,
    callbacks: HighsCallbackMap = {},
  ): ModelStatusCode | null {
    const startedAt = performance.now();
    let beatAt = startedAt;
    // An exception must not unwind through HiGHS, which would leave its heap in disorder.
    const failures: unknown[] = [];
    this.onClock = (now) => {
      if (now - beatAt < HEARTBEAT_MS || this.skewMs > 0) return;
      try {
        if (!heartbeat(now - startedAt)) this.stop();
      } catch (error) {
        failures.push(error);
        this.stop();
      }
      beatAt = performance.now();
    };
    try {
      model.zeroAllClocks();
      model.options.set('time_limit', TIME_LIMIT_SECONDS);
      const status = this.statusAfterRun(model, callbacks);
      if (failures.length > 0) throw failures[0];
      return this.skewMs > 0 ? null : status;
    } finally {
      this.onClock = undefined;
      this.skewMs = 0;
    }
  }

  get isStopping(): boolean {
    return this.skewMs > 0;
  }

  /** Ends the current run. */
  stop(): void {
    this.skewMs = 2000 * TIME_LIMIT_SECONDS;
  }

  private statusAfterRun(model: Model, callbacks: HighsCallbackMap): ModelStatusCode {
    try {
      return model.run(callbacks).modelStatus;
    } catch (error) {
      if (!(error instanceof this.highs.errors.HighsError)) throw error;
      return this.highs.constants.modelStatus.solveError;
    }
  }

  private async instantiate(): Promise<void> {
    const [{ default: loadHighs }, compiled] = await Promise.all([
      import('highs'),
      readFile(require.resolve('highs/runtime')).then(WebAssembly.compile),
    ]);
    const ignore = (): void => {};
    const instantiateWasm = (imports: Imports, receive: (instance: object) => void): void => {
      for (const functions of Object.values(imports)) this.replaceClock(functions);
      receive(new WebAssembly.Instance(compiled, imports));
    };
    this.highs = await loadHighs({ print: ignore, printErr: ignore, instantiateWasm } as InitOptions);
    HighsRuntime.loaded = this;
  }

  /** The imports' keys are minified, but the functions keep Emscripten's names. */
  private replaceClock(functions: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(functions)) {
      if (typeof value !== 'function' || value.name !== '_emscripten_get_now') continue;
      functions[key] = (): number => {
        const now = performance.now();
        this.onClock?.(now);
        return now + this.skewMs;
      };
    }
  }
}
