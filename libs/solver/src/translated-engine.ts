import {
  type EngineName,
  type Exact,
  kindOf,
  type LinearModel,
  type Problem,
  type Solution,
  type TableauView,
  type Translation,
} from '@primalq/problems';
import type { Engine, EngineFactory, Observer, Snapshot, Verdict } from './engine';

export type ModelEngineFactory = EngineFactory<LinearModel, readonly Exact[]>;

/** Solves any kind of problem through its linear model. */
export function throughModel(createEngine: ModelEngineFactory): EngineFactory<Problem, Solution> {
  return (problem, setup) => {
    const translation = kindOf(problem).translate(problem, setup.start);
    const start = setup.start === undefined ? undefined : (translation.toPoint(setup.start) ?? undefined);
    return new TranslatedEngine(createEngine(translation.model, { ...setup, start }), translation);
  };
}

class TranslatedEngine implements Engine<Solution> {
  constructor(
    private readonly inner: Engine<readonly Exact[]>,
    private readonly translation: Translation<Solution>,
  ) {}

  get name(): EngineName {
    return this.inner.name;
  }

  get objective(): Exact | null {
    return this.inner.objective;
  }

  get bound(): Exact | null {
    return this.inner.bound;
  }

  get verdict(): Verdict | null {
    return this.inner.verdict;
  }

  step(work: number, observer: Observer): Promise<void> | undefined {
    return this.inner.step(work, observer);
  }

  solution(): Solution | null {
    const point = this.inner.solution();
    return point === null ? null : this.translation.toSolution(point);
  }

  snapshot(): Snapshot {
    return this.inner.snapshot();
  }

  tableau(): TableauView | undefined {
    return this.inner.tableau?.();
  }

  dispose(): void {
    this.inner.dispose?.();
  }
}
