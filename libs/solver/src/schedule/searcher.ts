import type { Snapshot } from '../engine';

/** Counts work in the engine's units, about a nanosecond each. It stands in for a clock, so runs repeat. */
export class Meter {
  work = 0;
}

/** Work that can be stopped at each `yield`. It yields true at the end of an iteration. */
export type Steps<Outcome = void> = Generator<boolean, Outcome, undefined>;

/** One way of improving the best schedule or the bound. */
export interface Searcher {
  /** Returns when the searcher has nothing more to give. */
  run(): Steps;
  snapshot(): Snapshot;
}

/** Loops over all tasks pause after this many, a power of two. */
export const PAUSE_EVERY = 512;

/** Runs the steps without a pause. */
export function finish<Outcome>(steps: Steps<Outcome>): Outcome {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
