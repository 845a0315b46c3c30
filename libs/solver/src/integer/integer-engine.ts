import type { EngineName, Exact, Int, TableauView } from '@primalq/problems';
import type { Engine, EngineSetup, Observer, Snapshot, Verdict } from '../engine';
import type { ModelEngineFactory } from '../translated-engine';
import { type IntegerForm, originalObjective, toIntegerForm } from './integer-form';
import type { IntegerEngineFactory, Rung } from './integer-model';

/** Solves an all-integer linear model through its integer form. Throws `InputError` on any other. */
export function throughIntegers(createRung: IntegerEngineFactory): ModelEngineFactory {
  return (model, setup) => {
    const form = toIntegerForm(model);
    // A start has passed the checker, so its values are integers.
    return new IntegerEngine(createRung(form.model, setup as EngineSetup<readonly Int[]>), form);
  };
}

/** Converts a figure only when it changes, since it is read at every iteration. */
class ConvertedFigure {
  private cost: Int | null = null;
  private original: Exact | null = null;

  constructor(private readonly form: IntegerForm) {}

  of(cost: Int | null): Exact | null {
    if (cost !== this.cost) {
      this.cost = cost;
      this.original = cost === null ? null : originalObjective(this.form, cost);
    }
    return this.original;
  }
}

class IntegerEngine implements Engine<readonly Exact[]> {
  private readonly convertedObjective: ConvertedFigure;
  private readonly convertedBound: ConvertedFigure;

  constructor(
    private readonly rung: Rung,
    form: IntegerForm,
  ) {
    this.convertedObjective = new ConvertedFigure(form);
    this.convertedBound = new ConvertedFigure(form);
  }

  get name(): EngineName {
    return this.rung.name;
  }

  get objective(): Exact | null {
    return this.convertedObjective.of(this.rung.objective);
  }

  get bound(): Exact | null {
    return this.convertedBound.of(this.rung.bound);
  }

  get verdict(): Verdict | null {
    return this.rung.verdict;
  }

  step(work: number, observer: Observer): Promise<void> | undefined {
    return this.rung.step(work, observer);
  }

  solution(): readonly Exact[] | null {
    return this.rung.solution();
  }

  snapshot(): Snapshot {
    return this.rung.snapshot();
  }

  tableau(): TableauView | undefined {
    return this.rung.tableau?.();
  }

  dispose(): void {
    this.rung.dispose?.();
  }
}
