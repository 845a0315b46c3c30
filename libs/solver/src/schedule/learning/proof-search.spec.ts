import { type Exact, indexTasks, type TasksProblem, tasksKind } from '@primalq/problems';
import { Random } from '../../random';
import { findTimeBounds } from '../analysis/time-bounds';
import { Model } from '../model';
import { Objective } from '../objective';
import { finish, Meter } from '../searcher';
import { Standing } from '../standing';
import { bruteForce } from '../testing/brute-force';
import { randomProblem } from '../testing/random-problem';
import { Encoding, planEncoding } from './encoding';
import { ProofSearch } from './proof-search';

/** In the engine, local search usually has the optimum first, which would hide a clause that cuts it off. */
function optimumByClausesAlone(problem: TasksProblem, memoryBytes: number): Exact | null | 'too large' {
  const model = new Model(indexTasks(problem, true));
  const objective = new Objective(model);
  const standing = new Standing(objective);
  const times = finish(findTimeBounds(model, objective));
  if (Array.isArray(times)) return null;
  const context = {
    model,
    objective,
    times,
    standing,
    meter: new Meter(),
    random: new Random(0),
    memoryBytes,
  };
  const plan = planEncoding(context);
  if (plan === null) return 'too large';
  finish(new ProofSearch(context, () => Encoding.of(context, plan)).run());
  if (standing.best === null) return null;
  const { violations, objective: value } = tasksKind.check(problem, model.toSolution(problem, standing.best));
  expect([violations, value]).toEqual([[], standing.value]);
  return value;
}

it('finds the optimum of brute force with no help from local search', () => {
  for (let seed = 5000; seed < 5120; seed++) {
    const problem = randomProblem(seed, 5, 6);
    expect([seed, optimumByClausesAlone(problem, 2 ** 30)]).toEqual([seed, bruteForce(problem)]);
  }
});

it('finds the same optimum where memory leaves machines to the timetable in place of orders', () => {
  let compared = 0;
  for (let seed = 0; seed < 80; seed++) {
    const problem = randomProblem(seed, 8, 6);
    const withLittleMemory = optimumByClausesAlone(problem, 50_000);
    if (withLittleMemory === 'too large') continue;
    expect([seed, withLittleMemory]).toEqual([seed, optimumByClausesAlone(problem, 2 ** 30)]);
    compared++;
  }
  expect(compared).toBeGreaterThan(30);
});
