import { InputError } from '../input/faults';
import { DEFAULT_LIMITS } from '../input/limits';
import type { LinearModel, ModelColumn, ModelRow } from '../model/linear-model';
import { add, type Exact } from '../numbers/exact';

export type Term = readonly [column: number, coefficient: number];

export function scaled(terms: readonly Term[], factor: number): Term[] {
  return terms.map(([column, coefficient]) => [column, coefficient * factor]);
}

/** Collects a minimisation over whole numbers from 0 up, and refuses one that grows past the limits. */
export class ModelBuilder implements LinearModel {
  readonly sense = 'min';
  offset: Exact = 0;
  readonly columns: ModelColumn[] = [];
  readonly rows: ModelRow[] = [];
  private nonzeros = 0;

  column(name: string, upper: number, cost: Exact = 0): number {
    refuseIfOver(this.columns.length + 1, DEFAULT_LIMITS.variables, 'variables');
    return this.columns.push({ name, integer: true, lower: 0, upper, cost }) - 1;
  }

  addCost(column: number, cost: Exact): void {
    this.columns[column] = { ...this.columns[column], cost: add(this.columns[column].cost, cost) };
  }

  /** Leaves out a row that the columns' bounds already satisfy. No column may repeat. */
  row(name: string, terms: readonly Term[], lower: number, upper: number): void {
    this.nonzeros += terms.length;
    refuseIfOver(this.nonzeros, DEFAULT_LIMITS.nonzeros, 'coefficients');
    let [least, most] = [0, 0];
    for (const [column, coefficient] of terms) {
      const extreme = coefficient * (this.columns[column].upper as number);
      if (extreme < 0) least += extreme;
      else most += extreme;
    }
    if (lower <= least && most <= upper) return;
    const kept = terms.filter(([, coefficient]) => coefficient !== 0);
    this.rows.push({
      name,
      columns: kept.map(([column]) => column),
      coefficients: kept.map(([, coefficient]) => coefficient),
      lower: lower === -Infinity ? null : lower,
      upper: upper === Infinity ? null : upper,
    });
  }
}

function refuseIfOver(count: number, limit: number, noun: string): void {
  if (count <= limit) return;
  throw InputError.at('', `as a linear model this roster has more than ${limit} ${noun}; use method "auto"`);
}
