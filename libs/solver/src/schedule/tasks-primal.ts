import {
  InputError,
  indexTasks,
  startCountOf,
  type TasksProblem,
  type TasksSolution,
} from '@primalq/problems';
import type { Engine, EngineFactory } from '../engine';
import { createPrimalOnly } from '../primal';
import { mostEntries } from '../primal/size';
import { Random } from '../random';
import { throughModel } from '../translated-engine';
import { shrinkConflict } from './analysis/conflict';
import { Search } from './search';
import { finish, Meter } from './searcher';

/** The primal algorithm on the time-indexed model, from the given start or else from a list schedule. */
export const createTasksPrimal: EngineFactory<TasksProblem, TasksSolution> = (problem, setup) => {
  const { seed, memoryBytes } = setup;
  refuseIfOver(problem.tasks.length, memoryBytes);
  let { start } = setup;
  if (start === undefined) {
    // The model depends on the start, and the rules give a restored engine the same one again.
    const means = { meter: new Meter(), random: new Random(seed), memoryBytes };
    const search = new Search(indexTasks(problem, true), means);
    finish(search.dispatch());
    const { suspects, standing, model } = search;
    if (suspects !== null) {
      return refuted(
        finish(shrinkConflict(model.problem, suspects, means)).map((task) => problem.tasks[task].id),
      );
    }
    if (standing.best !== null) start = model.toSolution(problem, standing.best);
  }
  refuseIfOver(startCountOf(problem, start), memoryBytes);
  return throughModel(createPrimalOnly)(problem, { ...setup, start }) as Engine<TasksSolution>;
};

/** A tableau has about a row and a column for each variable, so this can refuse before any row is built. */
function refuseIfOver(variables: number, memoryBytes: number): void {
  const room = mostEntries(memoryBytes);
  if (variables ** 2 <= room) return;
  const cause = `with a variable for each task and time, the primal algorithm needs ${variables} or more here`;
  throw InputError.at(
    'options.method',
    `${cause}, and has room for ${Math.floor(Math.sqrt(room))}; use "auto"`,
  );
}

/** For tasks that have no times to choose from, so that there is no model to solve. */
function refuted(conflict: readonly string[]): Engine<TasksSolution> {
  return {
    name: 'primal',
    objective: null,
    bound: null,
    verdict: { status: 'infeasible', proof: 'exact', conflict },
    step: () => undefined,
    solution: () => null,
    snapshot: () => null,
  };
}
