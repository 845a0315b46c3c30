import { exact, type Int } from '@primalq/problems';
import type { Engine, EngineSetup } from '../engine';

/** `lower ≤ Σ coefficients[k] · x[columns[k]] ≤ upper`, where null is no bound. */
export interface IntegerRow {
  readonly name: string;
  readonly columns: readonly number[];
  readonly coefficients: readonly Int[];
  readonly lower: Int | null;
  readonly upper: Int | null;
}

export interface IntegerColumn {
  readonly name: string;
  readonly lower: Int | null;
  readonly upper: Int | null;
  readonly cost: Int;
}

/** Minimise `Σ cost · x` over integers, with nothing but integers in the data. */
export interface IntegerModel {
  readonly columns: readonly IntegerColumn[];
  readonly rows: readonly IntegerRow[];
}

/** An engine on an `IntegerModel`. Its objective and bound are in that model's terms. */
export interface Rung extends Engine<readonly Int[]> {
  readonly objective: Int | null;
  readonly bound: Int | null;
}

export interface RungSetup extends EngineSetup<readonly Int[]> {
  /** A lower bound that an earlier rung proved. */
  readonly bound?: Int;
}

export type IntegerEngineFactory = (model: IntegerModel, setup: EngineSetup<readonly Int[]>) => Rung;

export function costAt({ columns }: IntegerModel, point: readonly Int[]): Int {
  let cost: Int = 0;
  for (let column = 0; column < columns.length; column++) {
    if (point[column] !== 0) cost = exact.add(cost, exact.multiply(columns[column].cost, point[column]));
  }
  return cost;
}

export function activityAt({ columns, coefficients }: IntegerRow, point: readonly Int[]): Int {
  let activity: Int = 0;
  for (let term = 0; term < columns.length; term++) {
    const value = point[columns[term]];
    if (value !== 0) activity = exact.add(activity, exact.multiply(coefficients[term], value));
  }
  return activity;
}

export function isFeasible({ columns, rows }: IntegerModel, point: readonly Int[]): boolean {
  return (
    columns.every((column, at) => isWithin(point[at], column)) &&
    rows.every((row) => isWithin(activityAt(row, point), row))
  );
}

function isWithin(value: Int, { lower, upper }: IntegerRow | IntegerColumn): boolean {
  return (lower === null || value >= lower) && (upper === null || value <= upper);
}
