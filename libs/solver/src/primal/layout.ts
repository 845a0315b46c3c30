import { exact, type Int } from '@primalq/problems';
import { activityAt, costAt, type IntegerModel } from '../integer';
import type { Bounds } from '../presolve/bounds';
import { FREE, sideOf, UNLIMITED } from './cells';
import { type Label, Tableau } from './tableau';

const { add, negate, subtract } = exact;

const TERMS_PER_SLICE = 50_000;
const WORK_PER_TERM = 10;

/**
 * How a model lies in a tableau. The rows are the objective, which is minus the cost; a slack for each
 * constraint; a row for each variable; any rows that the start needs; and the reference row.
 * A slack is measured from the constraint's upper limit and a variable from its lower bound, where they have one.
 */

/** A tableau with no reference row yet. */
export interface Cone {
  readonly tableau: Tableau;
  /** For each column, a value that its variable never passes, or null if none is known. */
  readonly limits: (Int | null)[];
}

export interface FirstCone extends Cone {
  /** Columns whose variable may still be negative, because it does not begin at a bound. */
  readonly freeColumns: readonly number[];
}

export function firstVariableRow(model: IntegerModel): number {
  return 1 + model.rows.length;
}

export function firstStartRow(model: IntegerModel): number {
  return firstVariableRow(model) + model.columns.length;
}

/** The tableau whose solution is `apex`, and whose columns move one variable each, away from its bound. */
export function* coneAt(model: IntegerModel, apex: readonly Int[]): Generator<number, FirstCone> {
  const { rows, columns } = model;
  const variableRow = firstVariableRow(model);
  const ranges: Int[] = [FREE];
  const labels: Label[] = [0];
  const limits: (Int | null)[] = [null];
  /** Each variable's column: negative if it moves down, and 0 if it is fixed. */
  const places: number[] = [];
  const freeColumns: number[] = [];
  for (const row of rows) ranges.push(rangeOf(row));
  for (let variable = 0; variable < columns.length; variable++) {
    const { lower, upper } = columns[variable];
    const range = rangeOf(columns[variable]);
    const movesDown = apex[variable] === upper;
    ranges.push(range);
    places.push(range === 0 ? 0 : movesDown ? -labels.length : labels.length);
    if (range === 0) continue;
    const isFree = !movesDown && apex[variable] !== lower;
    if (isFree) freeColumns.push(labels.length);
    labels.push(sideOf(variableRow + variable, movesDown && lower !== null));
    limits.push(isFree || range === UNLIMITED ? null : range);
  }
  ranges.push(UNLIMITED);

  const tableau = new Tableau(ranges, labels);
  yield* tableau.claimMemory();
  writeVariables(tableau, model, places);
  for (let next = 0; next < rows.length; ) {
    let terms = 0;
    while (next < rows.length && terms < TERMS_PER_SLICE)
      terms += writeConstraint(tableau, model, next++, places);
    yield WORK_PER_TERM * terms;
  }
  valuesAt(model, apex).forEach((value, row) => {
    tableau.set(row, 0, value);
  });
  return { tableau, limits, freeColumns };
}

/** The value of each of the model's rows at a point. */
export function valuesAt(model: IntegerModel, point: readonly Int[]): Int[] {
  const values = [negate(costAt(model, point))];
  for (const row of model.rows) {
    const activity = activityAt(row, point);
    values.push(row.upper === null ? subtract(activity, row.lower ?? 0) : subtract(row.upper, activity));
  }
  model.columns.forEach((column, variable) => {
    const value = point[variable];
    values.push(countsDown(column) ? subtract(column.upper, value) : subtract(value, column.lower ?? 0));
  });
  return values;
}

/** The tableau's current solution. */
export function pointOf(model: IntegerModel, tableau: Tableau): Int[] {
  return pointWith(model, (row) => tableau.at(row, 0));
}

/** The point at which the variables' rows have the given values. */
export function pointWith(model: IntegerModel, valueOfRow: (row: number) => Int): Int[] {
  const variableRow = firstVariableRow(model);
  return model.columns.map((column, variable) => {
    const value = valueOfRow(variableRow + variable);
    return countsDown(column) ? subtract(column.upper, value) : add(column.lower ?? 0, value);
  });
}

/** Whether the variable's row is its distance below its upper bound. */
function countsDown(bounds: Bounds): bounds is { lower: null; upper: Int } {
  return bounds.lower === null && bounds.upper !== null;
}

function rangeOf({ lower, upper }: Bounds): Int {
  if (lower !== null && upper !== null) return subtract(upper, lower);
  return lower === null && upper === null ? FREE : UNLIMITED;
}

function writeVariables(tableau: Tableau, model: IntegerModel, places: readonly number[]): void {
  const variableRow = firstVariableRow(model);
  model.columns.forEach((column, variable) => {
    const place = places[variable];
    if (place === 0) return;
    tableau.set(0, Math.abs(place), place > 0 ? column.cost : negate(column.cost));
    tableau.set(variableRow + variable, Math.abs(place), place > 0 === countsDown(column) ? 1 : -1);
  });
}

function writeConstraint(
  tableau: Tableau,
  model: IntegerModel,
  index: number,
  places: readonly number[],
): number {
  const { columns, coefficients, upper } = model.rows[index];
  for (let term = 0; term < columns.length; term++) {
    const place = places[columns[term]];
    if (place === 0) continue;
    const usesSlack = place > 0 === (upper !== null);
    tableau.set(1 + index, Math.abs(place), usesSlack ? coefficients[term] : negate(coefficients[term]));
  }
  return columns.length + 1;
}
