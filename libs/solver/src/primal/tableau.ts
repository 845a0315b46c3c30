import { exact, type Int } from '@primalq/problems';
import { floorDivide, magnitude } from '../integer';
import { BigCells } from './big-cells';
import { giveBack, takeZeros } from './buffer-pool';
import { type Cells, isUpperSide, rowOf, type Side, sideOf, UNLIMITED } from './cells';
import { DoubleCells } from './double-cells';

/** A column's nonbasic variable: the side whose slack it is or, if negative, minus the number of its cut. */
export type Label = number;

const ENTRIES_PER_SLICE = 100_000;
const NO_CELLS = new BigCells([], 0, 0);

export interface TableauState {
  readonly ranges: readonly Int[];
  readonly labels: readonly Label[];
  readonly cuts: number;
  readonly largest: Int;
  /** The entries that are not zero, counted column after column. */
  readonly positions: Uint32Array;
  readonly entries: Float64Array | readonly Int[];
}

/**
 * Row `i` reads `x_i = a_i0 − Σ_j a_ij t_j`, with `0 ≤ x_i ≤ ranges[i]`. Row 0 is the objective, to be
 * maximised, and the last row is the reference row. Every solution worth finding has integers `t_j ≥ 0`.
 */
export class Tableau {
  readonly height: number;
  private cells: Cells;
  private cuts = 0;

  /** A tableau of zeros, with a label for each column from column 0 on. It takes over both arrays. */
  constructor(
    readonly ranges: Int[],
    readonly labels: Label[],
  ) {
    this.height = ranges.length;
    this.cells = new DoubleCells(takeZeros(this.height * labels.length), this.height);
    if (ranges.some((range) => typeof range === 'bigint')) this.widen();
  }

  static restore({ ranges, labels, cuts, largest, positions, entries }: TableauState): Tableau {
    const tableau = new Tableau([...ranges], [...labels]);
    if (Array.isArray(entries)) tableau.widen();
    const { values } = tableau.cells;
    for (let at = 0; at < positions.length; at++) values[positions[at]] = entries[at];
    tableau.cells.largest = largest;
    tableau.cuts = cuts;
    return tableau;
  }

  /** Fresh memory is slow when first written to, so a large tableau of zeros is written once, in slices. */
  *claimMemory(): Generator<number, void> {
    const end = this.width * this.height;
    for (let start = ENTRIES_PER_SLICE; start < end; start += ENTRIES_PER_SLICE) {
      this.cells.values.fill(0, start, Math.min(end, start + ENTRIES_PER_SLICE));
      yield 2 * ENTRIES_PER_SLICE;
    }
  }

  get width(): number {
    return this.labels.length;
  }

  get referenceRow(): number {
    return this.height - 1;
  }

  get usesBigInts(): boolean {
    return this.cells instanceof BigCells;
  }

  /** No entry is larger in size. */
  get largest(): Int {
    return this.cells.largest;
  }

  get tieWork(): number {
    return this.cells.tieWork;
  }

  at(row: number, column: number): Int {
    return this.cells.values[column * this.height + row];
  }

  rowAt(row: number): Int[] {
    return this.labels.map((_, column) => this.at(row, column));
  }

  /** An entry of the textbook's row for this side. */
  atSide(side: Side, column: number): Int {
    const entry = this.at(rowOf(side), column);
    return isUpperSide(side) ? exact.subtract(column === 0 ? this.ranges[rowOf(side)] : 0, entry) : entry;
  }

  set(row: number, column: number, value: Int): void {
    if (typeof value === 'bigint') this.widen();
    const { cells } = this;
    cells.values[column * this.height + row] = value;
    const size = magnitude(value);
    if (size > cells.largest) cells.largest = size;
  }

  hasUpperSide(row: number): boolean {
    return this.ranges[row] >= 0 && this.ranges[row] !== UNLIMITED;
  }

  /** The textbook's rows, in order. */
  sides(): Side[] {
    const sides: Side[] = [];
    for (let row = 0; row < this.height; row++) {
      sides.push(sideOf(row, false));
      if (this.hasUpperSide(row)) sides.push(sideOf(row, true));
    }
    return sides;
  }

  /** The pivot column, or 0 if no column improves the objective. */
  pivotColumn(): number {
    return this.cells.leastColumn(this.width);
  }

  gainOfCut(row: number, column: number): number {
    return this.cells.gainOfCut(row, column, this.width);
  }

  listCandidates(column: number, sides: Side[]): number {
    return this.cells.listCandidates(column, this.ranges, sides);
  }

  /** How far a cut from this side moves the solution along the column: `⌊a_v0 / a_vs⌋`. */
  stepsOf(side: Side, column: number): Int {
    return floorDivide(this.atSide(side, 0), this.atSide(side, column));
  }

  /** Pivots on the Gomory cut from `side`, whose slack becomes the column's variable. Returns the work done. */
  cut(side: Side, column: number): number {
    const steps = this.stepsOf(side, column);
    this.labels[column] = -++this.cuts;
    const work = this.cells.cut(rowOf(side), column, steps, this.width);
    if (work !== 0) return work;
    this.widen();
    return this.cells.cut(rowOf(side), column, steps, this.width);
  }

  /** Fixes the column's variable at 0. The last column takes its place. */
  dropColumn(column: number): void {
    const { height, labels, cells } = this;
    const last = this.width - 1;
    cells.values.copyWithin(column * height, last * height, (last + 1) * height);
    labels[column] = labels[last];
    labels.pop();
  }

  /** Replaces this tableau by one with more columns of zeros, and more such rows before an empty reference row. */
  *enlarged(ranges: readonly Int[], labels: readonly Label[]): Generator<number, Tableau> {
    const copy = new Tableau(this.ranges.toSpliced(-1, 0, ...ranges), this.labels.concat(labels));
    copy.cuts = this.cuts;
    if (this.usesBigInts) copy.widen();
    const [from, to] = [this.cells, copy.cells];
    const { height, referenceRow } = this;
    to.largest = from.largest;
    for (let column = 0, top = 0; column < this.width; column++, top += height) {
      if (from instanceof DoubleCells && to instanceof DoubleCells)
        to.values.set(from.values.subarray(top, top + referenceRow), column * copy.height);
      else for (let row = 0; row < referenceRow; row++) copy.set(row, column, from.values[top + row]);
      yield 2 * height;
    }
    this.release();
    return copy;
  }

  state(): TableauState {
    const { values, largest } = this.cells;
    const end = this.width * this.height;
    let count = 0;
    for (let at = 0; at < end; at++) if (values[at] !== 0) count++;
    const positions = new Uint32Array(count);
    const entries = this.usesBigInts ? new Array<Int>(count) : new Float64Array(count);
    for (let at = 0, next = 0; at < end; at++) {
      if (values[at] === 0) continue;
      positions[next] = at;
      entries[next++] = values[at];
    }
    return { ranges: this.ranges, labels: this.labels, cuts: this.cuts, largest, positions, entries };
  }

  /** Lets another tableau have the memory. This one has no entries afterwards. */
  release(): void {
    if (this.cells instanceof DoubleCells) giveBack(this.cells.values);
    this.cells = NO_CELLS;
  }

  private widen(): void {
    if (this.usesBigInts) return;
    const { values, largest } = this.cells;
    // An array that has held a BigInt from the first need not box all its numbers when the next one comes.
    const copy: Int[] = [0n];
    copy.length = this.width * this.height;
    copy.fill(0);
    for (let at = 0; at < copy.length; at++) if (values[at] !== 0) copy[at] = values[at];
    this.cells = new BigCells(copy, this.height, largest);
  }
}
