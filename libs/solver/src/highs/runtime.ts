// biome-ignore lint/style/noRestrictedImports: this reads nothing but the package's own WebAssembly file
import { readFile } from 'node:fs/promises';
import type { Highs, HighsCallbackMap, InitOptions, Model, ModelStatusCode } from 'highs';

const HEARTBEAT_MS = 4;
/** Never reached, except when the clock is put forward to end a run. */
const TIME_LIMIT_SECONDS = 1e7;
const STOP_LEAP_NANOSECONDS = BigInt(2e9 * TIME_LIMIT_SECONDS);

type Imports = Record<string, Record<string, unknown>>;
type Memory = { readonly buffer: ArrayBuffer };

/** The part of the WebAssembly global that is used here, which Node's types leave out. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: Imports) => { readonly exports: Record<string, object> };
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
  /** Whether the current run has been told to end. */
  isStopping = false;
  private onClock: ((now: number) => void) | undefined;
  private memory!: Memory;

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
      if (now - beatAt < HEARTBEAT_MS || this.isStopping) return;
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
      return this.isStopping ? null : status;
    } finally {
      this.onClock = undefined;
      this.isStopping = false;
    }
  }

  /** Ends the current run. */
  stop(): void {
    this.isStopping = true;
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
      const instance = new WebAssembly.Instance(compiled, imports);
      this.memory = Object.values(instance.exports).find((item) => 'buffer' in item) as Memory;
      receive(instance);
    };
    this.highs = await loadHighs({ print: ignore, printErr: ignore, instantiateWasm } as InitOptions);
    HighsRuntime.loaded = this;
  }

  /** The imports' keys are minified, but the functions keep Emscripten's names. */
  private replaceClock(functions: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(functions)) {
      if (typeof value !== 'function' || value.name !== '_clock_time_get') continue;
      // WASI's clock writes nanoseconds to an address.
      functions[key] = (clock: number, precision: bigint, address: number): number => {
        this.onClock?.(performance.now());
        const error = value(clock, precision, address);
        if (this.isStopping)
          new BigInt64Array(this.memory.buffer, address >>> 0, 1)[0] += STOP_LEAP_NANOSECONDS;
        return error;
      };
    }
  }
}
