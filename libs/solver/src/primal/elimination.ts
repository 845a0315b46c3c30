import { exact, type Int } from '@primalq/problems';
import { magnitude } from '../integer';
import { FREE, rowOf, type Side, sideOf } from './cells';
import type { Cone, FirstCone } from './layout';
import { ceilingOf } from './size';
import type { Tableau } from './tableau';

/**
 * Rids a first tableau of free columns and equalities. Repeated cuts from one row are Euclid's algorithm on its
 * entries, so this solves the equalities over the integers, and loses no integer point. The solution may
 * come to break other rows, which phase 1 then mends.
 */
export function* eliminate(
  cone: FirstCone,
  limitOfCut: (side: Side, column: number) => Int | null,
): Generator<number, 'done' | 'infeasible' | 'memoryLimit'> {
  const { tableau } = cone;
  const ceiling = ceilingOf(tableau, 'elimination');
  const free = new Set(cone.freeColumns);
  for (const side of free.size > 0 ? tightestFirst(tableau) : []) {
    const column = yield* bindFreeColumn(tableau, side, free);
    if (column !== 0) cone.limits[column] = limitOfCut(side, column);
    if (tableau.largest > ceiling) return 'memoryLimit';
    if (free.size === 0) break;
  }
  settleUnboundColumns(cone, free);
  for (let row = 1; row < tableau.height; row++) {
    if (tableau.ranges[row] !== 0) continue;
    if (!(yield* solveEquality(cone, row))) return 'infeasible';
    if (tableau.largest > ceiling) return 'memoryLimit';
  }
  return 'done';
}

/** Equalities, then sides by their slack. Cuts from these leave the solution where it is, or near. */
function tightestFirst(tableau: Tableau): Side[] {
  const sides = tableau.sides().filter((side) => tableau.ranges[rowOf(side)] !== FREE);
  const slacks = sides.map((side) =>
    tableau.ranges[rowOf(side)] === 0 ? -Infinity : tableau.atSide(side, 0),
  );
  return [...sides.keys()].sort((a, b) => exact.compare(slacks[a], slacks[b])).map((at) => sides[at]);
}

/** Once a single free variable is left in a row, the row's cut is valid and replaces it by a slack. Gives its column, or 0. */
function* bindFreeColumn(tableau: Tableau, side: Side, free: Set<number>): Generator<number, number> {
  for (;;) {
    const { column, count } = smallestEntry(tableau, rowOf(side), free);
    yield 8 * free.size;
    if (count === 0) return 0;
    const isValid = count === 1 && tableau.atSide(side, column) > 0;
    yield tableau.cut(side, column);
    if (!isValid) continue;
    free.delete(column);
    return column;
  }
}

/** No row holds these columns back, so all that matters is the direction in which they improve the objective. */
function settleUnboundColumns(cone: Cone, free: Set<number>): void {
  const { tableau } = cone;
  for (const column of [...free].reverse()) {
    const cost = tableau.at(0, column);
    if (cost === 0) dropColumn(cone, column);
    if (cost <= 0) continue;
    for (let row = 0; row < tableau.height; row++)
      tableau.set(row, column, exact.negate(tableau.at(row, column)));
  }
}

/** Returns whether the equality has an integer solution. */
function* solveEquality(cone: Cone, row: number): Generator<number, boolean> {
  const { tableau, limits } = cone;
  for (;;) {
    const { column, count } = smallestEntry(tableau, row, limits.keys());
    if (count === 0) return tableau.at(row, 0) === 0;
    yield tableau.cut(sideOf(row, tableau.at(row, column) < 0), column);
    limits[column] = null;
    // The cut leaves remainders. Where those are all 0, the row says that the cut's own slack is 0.
    if (smallestEntry(tableau, row, limits.keys()).count === 1) dropColumn(cone, column);
  }
}

/** Of a row's entries that are not 0, the smallest, with the cheapest column on a tie; and their number. */
function smallestEntry(
  tableau: Tableau,
  row: number,
  columns: Iterable<number>,
): { column: number; count: number } {
  let best = 0;
  let smallest: Int = Infinity;
  let count = 0;
  for (const column of columns) {
    const size = magnitude(tableau.at(row, column));
    if (column === 0 || size === 0) continue;
    count++;
    if (size > smallest || (size === smallest && tableau.at(0, column) >= tableau.at(0, best))) continue;
    best = column;
    smallest = size;
  }
  return { column: best, count };
}

function dropColumn({ tableau, limits }: Cone, column: number): void {
  tableau.dropColumn(column);
  limits[column] = limits[limits.length - 1];
  limits.pop();
}
