import type { Int } from '@primalq/problems';
import type { Engine, EngineFactory, EngineSetup } from '../engine';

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

export type IntegerEngineFactory = EngineFactory<IntegerModel, readonly Int[]>;
