import type { EngineName, Exact, LinearModel, TableauView } from '@primalq/problems';
import { ConflictSearch } from '../conflict';
import type { Engine, EngineSetup, Observer, Snapshot, Verdict } from '../engine';
import { HighsRung } from '../highs';
import { isAllInteger, throughIntegers } from '../integer';
import type { ModelEngineFactory } from '../translated-engine';
import { ExactRungs } from './exact-rungs';
import { isBadlyScaled } from './model-traits';

type Point = readonly Exact[];
type Infeasible = Extract<Verdict, { status: 'infeasible' }>;

type LadderSnapshot =
  | { readonly stage: 'exact' | 'highs'; readonly rungs: Snapshot }
  | { readonly stage: 'infeasible'; readonly name: EngineName; readonly verdict: Infeasible };

export const createLadder: ModelEngineFactory = (model, setup) => {
  const saved = setup.snapshot as LadderSnapshot | undefined;
  return saved?.stage === 'infeasible' ? settledEngine(saved) : new Ladder(model, setup, saved);
};

/** The exact rungs, then HiGHS if they give up or cannot take the model, then a conflict if it is infeasible. */
class Ladder implements Engine<Point> {
  private engine: Engine<Point>;
  /** What `engine` runs, until HiGHS takes over. */
  private exactRungs: ExactRungs | null = null;
  private conflictSearch: ConflictSearch | null = null;
  private infeasible: Infeasible | null = null;

  constructor(
    private readonly model: LinearModel,
    private readonly setup: EngineSetup<Point>,
    saved?: { readonly stage: 'exact' | 'highs'; readonly rungs: Snapshot },
  ) {
    const rungSetup = { ...setup, snapshot: saved?.rungs };
    if (saved?.stage === 'highs' || !isAllInteger(model)) {
      this.engine = new HighsRung(model, rungSetup);
      return;
    }
    this.engine = throughIntegers((integerModel, integerSetup) => {
      this.exactRungs = new ExactRungs(integerModel, {
        ...integerSetup,
        mayGiveUp: () => !isBadlyScaled(model),
      });
      return this.exactRungs;
    })(model, rungSetup);
  }

  get name(): EngineName {
    return this.engine.name;
  }

  get objective(): Exact | null {
    return this.engine.objective;
  }

  get bound(): Exact | null {
    return this.engine.bound;
  }

  /** Infeasibility is held back for the rest of the step that proves it, while its conflict is sought. */
  get verdict(): Verdict | null {
    const { verdict } = this.engine;
    return verdict?.status === 'infeasible' ? this.infeasible : verdict;
  }

  step(work: number, observer: Observer): Promise<void> | undefined {
    const loading = this.engine.step(work, observer);
    const { verdict } = this.engine;
    if (verdict?.status === 'infeasible') this.explain(verdict, observer);
    else if (this.exactRungs?.hasGivenUp) this.climbToHighs();
    return loading;
  }

  solution(): Point | null {
    return this.engine.solution();
  }

  snapshot(): LadderSnapshot {
    const { verdict, name } = this.engine;
    if (verdict?.status === 'infeasible') {
      return { stage: 'infeasible', name, verdict: { ...verdict, conflict: this.conflictSearch?.names } };
    }
    return { stage: this.exactRungs === null ? 'highs' : 'exact', rungs: this.engine.snapshot() };
  }

  tableau(): TableauView | undefined {
    return this.engine.tableau?.();
  }

  dispose(): void {
    this.engine.dispose?.();
  }

  private climbToHighs(): void {
    const { seed, memoryBytes } = this.setup;
    const [start, bound] = [this.engine.solution() ?? undefined, this.engine.bound ?? undefined];
    this.engine = new HighsRung(this.model, { seed, memoryBytes, start, bound });
    this.exactRungs = null;
  }

  /** However the search ends, the verdict is out before the step is, so no limit can cost it. */
  private explain(verdict: Infeasible, observer: Observer): void {
    const { seed, memoryBytes } = this.setup;
    const createExactTrial = throughIntegers(
      (model) => new ExactRungs(model, { seed, memoryBytes, skipsPrimal: true, mayGiveUp: () => false }),
    );
    this.conflictSearch = new ConflictSearch(this.model, (model) =>
      (this.exactRungs === null ? createHighs : createExactTrial)(model, { seed, memoryBytes }),
    );
    this.conflictSearch.run(() => observer.pulse());
    this.infeasible = { ...verdict, conflict: this.conflictSearch.names };
  }
}

const createHighs: ModelEngineFactory = (model, setup) => new HighsRung(model, setup);

function settledEngine(saved: Extract<LadderSnapshot, { stage: 'infeasible' }>): Engine<Point> {
  const { name, verdict } = saved;
  return {
    name,
    verdict,
    objective: null,
    bound: null,
    step: () => undefined,
    solution: () => null,
    snapshot: () => saved,
  };
}
