import { exact, type Int, type TableauView, toNumeric } from '@primalq/problems';
import type { IntegerModel } from '../integer';
import { isUpperSide, rowOf, type Side } from './cells';
import { firstStartRow, firstVariableRow } from './layout';
import type { Round } from './round';
import type { Tableau } from './tableau';

/** The tableau as the textbook lays it out, with both sides of a row that has two. */
export function viewOf(model: IntegerModel, round: Round): TableauView {
  const { tableau, course } = round;
  const sides = tableau.sides();
  return {
    rowNames: sides.map((side) => nameOf(model, round, side)),
    columnNames: tableau.labels.map((label, column) => {
      if (column === 0) return '1';
      return label < 0 ? `cut${-label}` : nameOf(model, round, label);
    }),
    rows: sides.map((side) => tableau.labels.map((_, column) => toNumeric(tableau.atSide(side, column)))),
    pivot: round.isOver ? null : { row: sides.indexOf(course.source), column: course.pivotColumn },
    phase: course.phase,
  };
}

/** Where each row's lower side stands in the view. Its upper side follows it. */
export function viewPositions(tableau: Tableau): number[] {
  const positions: number[] = [];
  for (let row = 0, position = 0; row < tableau.height; row++) {
    positions.push(position);
    position += tableau.hasUpperSide(row) ? 2 : 1;
  }
  return positions;
}

function nameOf(model: IntegerModel, { tableau, course }: Round, side: Side): string {
  const row = rowOf(side);
  if (row === 0) return course.phase === 1 ? '-owed' : 'x0';
  if (row === tableau.referenceRow) return 'xL';
  if (row < firstVariableRow(model)) {
    const { name } = model.rows[row - 1];
    return tableau.hasUpperSide(row) ? `${name} (${isUpperSide(side) ? 'min' : 'max'})` : name;
  }
  if (row < firstStartRow(model)) {
    const { name, lower, upper } = model.columns[row - firstVariableRow(model)];
    if (lower === null && upper === null) return `${name} (free)`;
    return upper !== null && (lower === null || isUpperSide(side))
      ? `${upper}-${name}`
      : shifted(name, lower ?? 0);
  }
  const loan = row - firstStartRow(model) + (course.hasKnownStart ? 0 : 1);
  if (loan === 0) return isUpperSide(side) ? 'start' : '1-start';
  return `${isUpperSide(side) ? 'owed' : 'repaid'}${loan}`;
}

function shifted(name: string, lower: Int): string {
  if (lower === 0) return name;
  return lower > 0 ? `${name}-${lower}` : `${name}+${exact.negate(lower)}`;
}
