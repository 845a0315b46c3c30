import type { AssignmentProblem, LinearProblem, StaffingProblem } from '@primalq/problems';
import { publishedValues, readInstance } from './instances';

export interface KnownProblem<Problem> {
  name: string;
  problem: Problem;
  optimum: number;
}

function numbersOf(file: string) {
  const numbers = readInstance(file).toString().trim().split(/\s+/).map(Number);
  let at = 0;
  const take = (count: number) => {
    at += count;
    return numbers.slice(at - count, at);
  };
  const matrix = (rows: number, columns: number) => Array.from({ length: rows }, () => take(columns));
  return { take, matrix };
}

function positionIn(note: string): number {
  return Number(/problem (\d+)/.exec(note)?.[1]) - 1;
}

/** The generalised assignment files, each problem once as a maximum and once as a minimum. */
export function assignmentProblems(): KnownProblem<AssignmentProblem>[] {
  return publishedValues('orlib/gap').map(({ file, note, upper, sense }) => {
    const { take, matrix } = numbersOf(file);
    const all = Array.from({ length: take(1)[0] }, () => {
      const [agents, tasks] = take(2);
      return { costs: matrix(agents, tasks), loads: matrix(agents, tasks), capacities: take(agents) };
    });
    const { costs, loads, capacities } = all[positionIn(note)];
    const problem: AssignmentProblem = {
      kind: 'assignment',
      sense,
      agents: capacities.map((capacity, agent) => ({ id: `a${agent}`, capacity })),
      tasks: costs[0].map((_, task) => ({
        id: `t${task}`,
        options: costs.map((row, agent) => ({
          agent: `a${agent}`,
          cost: row[task],
          load: loads[agent][task],
        })),
      })),
    };
    return { name: `${file} ${positionIn(note) + 1} ${sense}`, problem, optimum: Number(upper) };
  });
}

export function knapsackProblems(): KnownProblem<LinearProblem>[] {
  return publishedValues('orlib/mknap').map(({ file, note, upper }) => {
    const { take, matrix } = numbersOf(file);
    const all = Array.from({ length: take(1)[0] }, () => {
      const [items, rows] = take(3);
      return { profits: take(items), weights: matrix(rows, items), capacities: take(rows) };
    });
    const { profits, weights, capacities } = all[positionIn(note)];
    const terms = (row: number[]) => Object.fromEntries(row.map((value, item) => [`x${item}`, value]));
    const problem: LinearProblem = {
      kind: 'linear',
      sense: 'max',
      variables: profits.map((_, item) => ({ id: `x${item}`, type: 'binary' })),
      objective: terms(profits),
      constraints: weights.map((row, index) => ({ terms: terms(row), max: capacities[index] })),
    };
    return { name: `${file} ${positionIn(note) + 1}`, problem, optimum: Number(upper) };
  });
}

/** Set cover is staffing with a demand of one in every period. */
export function setCoverProblems(): KnownProblem<StaffingProblem>[] {
  return publishedValues('orlib/scp').map(({ file, upper }) => {
    const { take } = numbersOf(file);
    const [rows, columns] = take(2);
    const shifts = take(columns).map((cost, column) => ({ id: `s${column}`, cost, periods: [] as number[] }));
    for (let row = 0; row < rows; row++) {
      for (const column of take(take(1)[0])) shifts[column - 1].periods.push(row);
    }
    const problem: StaffingProblem = { kind: 'staffing', demand: new Array(rows).fill(1), shifts };
    return { name: file, problem, optimum: Number(upper) };
  });
}
