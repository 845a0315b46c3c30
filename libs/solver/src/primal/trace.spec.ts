import type { Problem, TableauView } from '@primalq/problems';
import { shiftCoverProblem } from '../../../../test/support/shift-cover';
import { knapsackProblem, randomProblem } from '../testing/random-models';
import { traceOf, WORKED_EXAMPLE } from './testing/runs';
import { Textbook } from './testing/textbook';

const entriesOf = ({ rows }: TableauView) => rows.map((row) => row.map(BigInt));

/** Replays the first round by the book, and returns its tableaus. */
async function expectTextbookSteps(problem: Problem) {
  const { tableaus } = await traceOf(problem, { iterationLimit: 60 });
  if (tableaus.length === 0) return [];
  const textbook = new Textbook(entriesOf(tableaus[0]), tableaus[0].rowNames);
  const last = tableaus.findIndex(({ pivot }) => pivot === null);
  const round = last === -1 ? tableaus : tableaus.slice(0, last + 1);
  for (const tableau of round) {
    expect(entriesOf(tableau).join(';')).toBe(textbook.rows.join(';'));
    if (tableau.pivot !== null) expect(tableau.pivot).toEqual(textbook.iterate());
  }
  return round;
}

describe('the trace of the primal algorithm', () => {
  it('lays the worked example out as the textbook does, with a derived reference row', async () => {
    const { tableaus, cuts } = await traceOf(WORKED_EXAMPLE);
    expect(tableaus[0]).toEqual({
      rowNames: ['x0', 's1', 's2', 's3', 's4', 'x1', 'x2', 'x3', 'xL'],
      columnNames: ['1', 'x1', 'x2', 'x3'],
      rows: [
        [0, -1, -1, -1],
        [4, -4, 5, 2],
        [5, -2, 5, 0],
        [6, 3, -2, 2],
        [1, 2, -5, 0],
        [0, -1, 0, 0],
        [0, 0, -1, 0],
        [0, 0, 0, -1],
        [6, 1, 1, 1],
      ],
      pivot: { row: 4, column: 1 },
      phase: 2,
    });
    expect(tableaus.map(({ rows }) => rows[0][0])).toEqual([0, 0, 0, 3, 5, 5, 5]);
    expect(cuts.map(({ isTransition }) => isTransition)).toEqual([false, false, true, true, false, false]);
    expect(tableaus.at(-1)).toMatchObject({ columnNames: ['1', 'cut6', 'cut4', 'cut5'], pivot: null });
  });

  it('names both sides of a bounded variable and of a range, and the loans of phase 1', async () => {
    const { tableaus } = await traceOf({
      kind: 'linear',
      variables: [
        { id: 'a', min: -2, max: 5 },
        { id: 'b', min: 1, max: 4 },
      ],
      objective: { a: 1, b: 1 },
      constraints: [{ id: 'load', terms: { a: 2, b: 3 }, min: 6, max: 9 }],
    });
    expect(tableaus[0]).toMatchObject({
      rowNames: ['-owed', 'load (max)', 'load (min)', 'a+2', '5-a', 'b-1', '4-b', 'repaid1', 'owed1', 'xL'],
      columnNames: ['1', 'a+2', 'b-1', 'repaid1'],
      phase: 1,
    });
    expect(tableaus.at(-1)?.phase).toBe(2);
  });

  it('follows the textbook step for step', async () => {
    const problems = [shiftCoverProblem(1), knapsackProblem(1, 10, 3), knapsackProblem(2, 20, 5)];
    for (const problem of problems) expect((await expectTextbookSteps(problem)).length).toBeGreaterThan(10);
    for (let seed = 0; seed < 150; seed++) await expectTextbookSteps(randomProblem(seed));
  });

  it('follows it too where entries begin below 2^53 and grow past it', async () => {
    let crossings = 0;
    const isBig = ({ rows }: TableauView) => rows.flat().some((entry) => typeof entry === 'string');
    for (let seed = 0; seed < 25; seed++) {
      const problem = knapsackProblem(seed, 8, 3);
      const objective = Object.fromEntries(
        Object.entries(problem.objective ?? {}).map(([id, profit], at) => [id, Number(profit) * 6e13 + at]),
      );
      const round = await expectTextbookSteps({ ...problem, objective });
      if (round.some(isBig) && !isBig(round[0])) crossings++;
    }
    expect(crossings).toBeGreaterThanOrEqual(5);
  });

  it('shows the pivot that each iteration reports, through phases, reviews and restarts', async () => {
    for (const problem of [
      knapsackProblem(3, 20, 5),
      ...[1, 2, 3, 4, 5, 6].map((seed) => randomProblem(seed)),
    ]) {
      const { tableaus, cuts } = await traceOf(problem);
      const shown = tableaus.flatMap(({ pivot, phase }) => (pivot ? [[phase, pivot.row, pivot.column]] : []));
      expect(cuts.map((cut) => [cut.phase, cut.sourceRow, cut.pivotColumn])).toEqual(
        shown.slice(0, cuts.length),
      );
    }
  });
});
