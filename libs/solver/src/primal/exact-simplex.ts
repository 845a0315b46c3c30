import { exact, type Int } from '@primalq/problems';
import { FREE, rowOf, type Side, sideOf, UNLIMITED } from './cells';
import type { Combination } from './combination';
import type { Tableau } from './tableau';

const WORK_PER_ENTRY = 150;
/** After this many pivots that gain nothing, Bland's rule takes over, which cannot cycle. */
const PATIENCE = 20;

/**
 * The relaxation of a tableau with a feasible solution, by the simplex method in integers: entries are
 * numerators over one denominator, which divides exactly at each pivot (Edmonds).
 */
export class ExactSimplex {
  private readonly columns: bigint[][] = [];
  /** Each column's variable: a side or, while negative, one of the tableau's own. */
  private readonly nonbasic: number[] = [];
  private denominator = 1n;

  constructor(private readonly tableau: Tableau) {}

  /** Maximises `−Σ costs[j] · t_j`. Returns the sides that hold it down with their duals, or null if none do. */
  *maximise(costs: readonly Int[]): Generator<number, Combination | null> {
    const { tableau, columns, nonbasic } = this;
    for (let column = 0; column < tableau.width; column++) {
      columns.push(
        tableau.ranges.map((_, row) => BigInt(row === 0 ? costs[column] : tableau.at(row, column))),
      );
      nonbasic.push(-1 - column);
      yield WORK_PER_ENTRY * tableau.height;
    }
    for (let idlePivots = 0; ; ) {
      const column = this.enteringColumn(idlePivots > PATIENCE);
      if (column === 0) break;
      const side = this.blockingSide(column);
      if (side === null) return null;
      idlePivots = this.atSide(side, 0) === 0n ? idlePivots + 1 : 0;
      yield* this.pivot(side, column);
    }
    return nonbasic
      .map((side, column) => ({ side, weight: exact.fromBigInt(columns[column][0]) }))
      .filter(({ side, weight }) => side >= 0 && weight > 0);
  }

  private atSide(side: Side, column: number): bigint {
    const row = rowOf(side);
    const entry = this.columns[column][row];
    if (side === sideOf(row, false)) return entry;
    return column === 0 ? BigInt(this.tableau.ranges[row]) * this.denominator - entry : -entry;
  }

  private enteringColumn(byBlandsRule: boolean): number {
    const { columns, nonbasic } = this;
    let best = 0;
    for (let column = 1; column < columns.length; column++) {
      if (columns[column][0] >= 0n) continue;
      const isBetter = byBlandsRule
        ? nonbasic[column] < nonbasic[best]
        : columns[column][0] < columns[best][0];
      if (best === 0 || isBetter) best = column;
    }
    return best;
  }

  private blockingSide(column: number): Side | null {
    const { ranges, referenceRow } = this.tableau;
    let best: Side | null = null;
    for (let row = 1; row < referenceRow; row++) {
      const entry = this.columns[column][row];
      if (entry === 0n || ranges[row] === FREE || (entry < 0n && ranges[row] === UNLIMITED)) continue;
      const side = sideOf(row, entry < 0n);
      if (
        best === null ||
        this.atSide(side, 0) * this.atSide(best, column) < this.atSide(best, 0) * this.atSide(side, column)
      ) {
        best = side;
      }
    }
    return best;
  }

  private *pivot(side: Side, pivotColumn: number): Generator<number, void> {
    const { columns, denominator } = this;
    const pivotEntries = columns[pivotColumn];
    const pivot = this.atSide(side, pivotColumn);
    const workPerColumn = pivotEntries.length * (WORK_PER_ENTRY + 4 * pivot.toString(16).length);
    for (let column = 0; column < columns.length; column++) {
      const factor = this.atSide(side, column);
      if (column === pivotColumn || (factor === 0n && pivot === denominator)) continue;
      columns[column] = columns[column].map(
        (entry, row) => (entry * pivot - factor * pivotEntries[row]) / denominator,
      );
      yield workPerColumn;
    }
    columns[pivotColumn] = pivotEntries.map((entry) => -entry);
    this.nonbasic[pivotColumn] = side;
    this.denominator = pivot;
    yield workPerColumn;
  }
}
