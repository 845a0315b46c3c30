import type { Result, TableauView } from '@primalq/problems';
import { type Painter, paint, paintMessage, say } from '../terminal/output';
import { padEnd, padStart, printable, widthOf } from '../terminal/text';

const LEGEND = `Each row reads x_i = a_i0 - sum of a_ij t_j over the nonbasic variables t_j that head the columns, so
the first column is the current solution. The first row is the objective, which is maximised, and the last is
the reference row L. The pivot column s is the one with a_Ls > 0 whose entries, divided by a_Ls, are
lexicographically least. The source row v has a_vs > 0 and floor(a_v0 / a_vs) <= theta, the least ratio
a_i0 / a_is; of such rows it is the one that has waited longest. Its Gomory cut has the entries
floor(a_vj / a_vs). From each other column, its entry in the cut times column s is subtracted; then column s is negated.`;

/** Prints the tableaus of one solve, each with the reasons for the step that follows it. */
export class TraceWriter {
  private count = 0;

  constructor(private readonly stream: 'stdout' | 'stderr') {}

  show(tableau: TableauView): void {
    const lines = describeTableau(tableau, this.count, this.stream === 'stdout' ? paint : paintMessage);
    process[this.stream].write(`${this.count++ === 0 ? `${LEGEND}\n\n` : ''}${lines.join('\n')}\n\n`);
  }

  conclude({ engine }: Result): void {
    if (this.count === 0)
      say('This solve made no tableau. With --method primal, the primal algorithm does all the work.');
    else if (engine !== 'primal')
      say(`The ${engine} engine took over here. With --method primal, the primal algorithm goes on.\n`);
  }
}

function describeTableau(tableau: TableauView, number: number, painter: Painter): string[] {
  const { pivot, phase } = tableau;
  const rows = tableau.rows.map((row) => row.map(BigInt));
  const [rowNames, columnNames] = [tableau.rowNames.map(printable), tableau.columnNames.map(printable)];
  const heading = painter(
    'bold',
    `Tableau ${number}${phase === 1 ? ' (phase 1: seeking a feasible point)' : ''}`,
  );
  // A space after each entry leaves room for the pivot's bracket.
  const grid = [
    ['', ...columnNames.map((name, column) => (column === 0 ? '1 ' : `-${name} `))],
    ...rows.map((row, index) => [rowNames[index], ...row.map((entry) => `${entry} `)]),
  ];
  if (pivot === null) {
    const isOptimal = rows[0].slice(1).every((entry) => entry >= 0n);
    const verdict = isOptimal
      ? ['No entry of the objective row is negative, so no step can improve it.']
      : [];
    return [heading, ...align(grid), ...verdict];
  }

  const source = rows[pivot.row];
  const divisor = source[pivot.column];
  const cut = source.map((entry) => floorDivide(entry, divisor));
  grid[pivot.row + 1][pivot.column + 1] = painter('cyan', `[${divisor}]`);
  const lines = align([...grid, ['cut', ...cut.map((entry) => `${entry} `)]]);
  lines[pivot.row + 1] += painter('cyan', '  <- source row');
  lines.splice(-1, 0, '-'.repeat(widthOf(lines[0])));

  const cycle =
    cut[0] > 0n
      ? `a transition cycle: the objective row goes from ${rows[0][0]} to ${rows[0][0] - cut[0] * rows[0][pivot.column]}`
      : 'a stationary cycle: the solution stays';
  const choice = `Pivot column ${columnNames[pivot.column]}, source row ${rowNames[pivot.row]}.`;
  return [
    heading,
    ...lines,
    `${choice} theta = ${leastRatio(rows, pivot.column)}, so this is ${cycle}.`,
    ...boundOf(rows, pivot.column),
  ];
}

function align(grid: readonly (readonly string[])[]): string[] {
  const widths = grid[0].map((_, column) =>
    grid.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  );
  return grid.map((row) =>
    row
      .map((cell, column) => (column === 0 ? padEnd : padStart)(cell, widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** For a positive divisor. */
function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

function leastRatio(rows: readonly (readonly bigint[])[], column: number): string {
  const least = rows
    .slice(1)
    .filter((row) => row[column] > 0n)
    .reduce((best, row) => (row[0] * best[column] < best[0] * row[column] ? row : best));
  return least[0] % least[column] === 0n ? String(least[0] / least[column]) : `${least[0]}/${least[column]}`;
}

function boundOf(rows: readonly (readonly bigint[])[], column: number): string[] {
  const [objective, reference] = [rows[0], rows[rows.length - 1]];
  if (reference[column] <= 0n) return [];
  const bound = objective[0] + floorDivide(reference[0] * -objective[column], reference[column]);
  const sum = `${objective[0]} + floor(${reference[0]} * ${-objective[column]} / ${reference[column]})`;
  return [`The objective row cannot pass a_00 + floor(a_L0 * -a_0s / a_Ls) = ${sum} = ${bound}.`];
}
