import type { EngineName, Exact, RosterProblem, RosterSolution, TableauView } from '@primalq/problems';
import type { Engine, EngineSetup, Observer, Snapshot, Verdict } from '../engine';
import { createPrimalOnly } from '../primal';
import { throughModel } from '../translated-engine';
import { RosterEngine } from './engine';

type PrimalSnapshot =
  | { readonly construction: Snapshot }
  /** The start is JSON text, because it is keyed by users' ids. */
  | { readonly start: string; readonly primal: Snapshot };

/**
 * The primal algorithm on the translated model. It moves from one valid roster to the next, so unless it is
 * given a start, one is constructed first; that counts no iterations.
 */
export class RosterPrimal implements Engine<RosterSolution> {
  readonly name: EngineName = 'primal';
  private inner: Engine<RosterSolution>;
  private start: string | null = null;

  constructor(
    private readonly problem: RosterProblem,
    private readonly setup: EngineSetup<RosterSolution>,
  ) {
    const saved = setup.snapshot as PrimalSnapshot | undefined;
    if (saved !== undefined && 'primal' in saved)
      this.inner = this.beginPrimal(JSON.parse(saved.start), saved.primal);
    else if (setup.start !== undefined) this.inner = this.beginPrimal(setup.start);
    else this.inner = new RosterEngine(problem, { ...setup, snapshot: saved?.construction });
  }

  get objective(): Exact | null {
    return this.inner.objective;
  }

  get bound(): Exact | null {
    return this.start === null ? null : this.inner.bound;
  }

  get verdict(): Verdict | null {
    return this.inner.verdict;
  }

  step(work: number, observer: Observer): Promise<void> | undefined {
    if (this.start !== null) return this.inner.step(work, observer);
    const loading = this.inner.step(work, { ...observer, iteration: () => this.inner.objective === null });
    const constructed = this.inner.solution();
    if (constructed !== null) this.inner = this.beginPrimal(constructed);
    return loading;
  }

  solution(): RosterSolution | null {
    return this.inner.solution();
  }

  snapshot(): PrimalSnapshot {
    const { start, inner } = this;
    return start === null ? { construction: inner.snapshot() } : { start, primal: inner.snapshot() };
  }

  tableau(): TableauView | undefined {
    return this.inner.tableau?.();
  }

  dispose(): void {
    this.inner.dispose?.();
  }

  private beginPrimal({ roster }: RosterSolution, snapshot?: Snapshot): Engine<RosterSolution> {
    this.start = JSON.stringify({ roster });
    const setup = { ...this.setup, start: { roster }, snapshot };
    return throughModel(createPrimalOnly)(this.problem, setup) as Engine<RosterSolution>;
  }
}
