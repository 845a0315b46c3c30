import { exact, type LinearModel, type ModelColumn, type ModelRow } from '@primalq/problems';
import type { Engine, Observer } from '../engine';

/** What all the trials together may take, and what one may. A trial that runs out counts as feasible. */
const TOTAL_WORK = 1_500_000_000;
const TRIAL_WORK = 150_000_000;
const STEP_WORK = 500_000;
/** What the few milliseconds between two pulses of a trial count for. */
const PULSE_WORK = 4_000_000;
const WORK_PER_TERM = 300;
/** A longer list that the search could not shorten would not help anyone. */
const MOST_UNREDUCED_NAMES = 50;

export type TrialFactory = (model: LinearModel) => Engine<unknown>;

/**
 * Shrinks an infeasible model to a few of its rows by a deletion filter: a block of names is dropped if the rest is
 * still infeasible, with blocks that halve down to single names. Rows of one name stay or go together, and
 * the variables' own bounds always hold. The names kept are infeasible at every moment, so it can stop at any.
 */
export class ConflictSearch {
  private kept: ModelRow[][];
  private readonly nameCount: number;
  private readonly emptyColumn: ModelColumn | undefined;
  private work = 0;
  private isStopped = false;

  constructor(
    private readonly model: LinearModel,
    private readonly createTrial: TrialFactory,
  ) {
    const rowsByName = new Map<string, ModelRow[]>();
    for (const row of model.rows) {
      if (rowsByName.get(row.name)?.push(row) === undefined) rowsByName.set(row.name, [row]);
    }
    this.kept = [...rowsByName.values()];
    this.nameCount = this.kept.length;
    this.emptyColumn = model.columns.find(hasNoValue);
  }

  /** The smallest conflict so far. */
  get names(): string[] {
    if (this.emptyColumn !== undefined) return [this.emptyColumn.name];
    const isOfUse = this.kept.length < this.nameCount || this.nameCount <= MOST_UNREDUCED_NAMES;
    return isOfUse ? this.kept.map(([row]) => row.name) : [];
  }

  /** Calls `pulse` every few milliseconds, and ends early if it says so. */
  run(pulse: () => boolean): void {
    if (this.emptyColumn !== undefined) return;
    for (let size = this.kept.length; size > 1; ) {
      size = Math.ceil(Math.min(size, this.kept.length) / 2);
      for (let end = this.kept.length; end > 0; end -= size) {
        if (this.isStopped || this.work > TOTAL_WORK) return;
        const rest = [...this.kept.slice(0, Math.max(0, end - size)), ...this.kept.slice(end)];
        if (rest.length > 0 && this.isInfeasible(rest.flat(), pulse)) this.kept = rest;
      }
    }
  }

  private isInfeasible(rows: readonly ModelRow[], pulse: () => boolean): boolean {
    const deadline = this.work + TRIAL_WORK;
    const goesOn = (work: number): boolean => {
      this.work += work;
      this.isStopped ||= !pulse();
      return !this.isStopped && this.work < deadline;
    };
    const observer: Observer = { iteration: () => true, pulse: () => goesOn(PULSE_WORK) };
    if (!goesOn(0)) return false;
    const trial = this.createTrial(feasibilityModel(this.model, rows));
    const sizeWork = rows.reduce((sum, row) => sum + WORK_PER_TERM * (row.columns.length + 1), 0);
    do void trial.step(STEP_WORK, observer);
    while (trial.verdict === null && trial.objective === null && goesOn(STEP_WORK));
    this.work += sizeWork + STEP_WORK / 5;
    return trial.verdict?.status === 'infeasible';
  }
}

function hasNoValue({ lower, upper, integer }: ModelColumn): boolean {
  return lower !== null && upper !== null && exact.compare(integer ? exact.ceil(lower) : lower, upper) > 0;
}

/** These rows and the columns that they use, with no costs. */
function feasibilityModel(model: LinearModel, rows: readonly ModelRow[]): LinearModel {
  const positions = new Int32Array(model.columns.length).fill(-1);
  const columns: ModelColumn[] = [];
  const positionOf = (column: number): number => {
    if (positions[column] < 0) positions[column] = columns.push({ ...model.columns[column], cost: 0 }) - 1;
    return positions[column];
  };
  return {
    sense: 'min',
    offset: 0,
    rows: rows.map((row) => ({ ...row, columns: row.columns.map(positionOf) })),
    columns,
  };
}
