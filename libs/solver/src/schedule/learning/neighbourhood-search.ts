import { membersOf, sequence } from '../groups';
import type { Schedule } from '../model';
import type { Searcher, Steps } from '../searcher';
import type { Context } from '../standing';
import type { Encoding } from './encoding';
import { truth } from './formula';
import type { Solver } from './solver';

export interface NeighbourhoodState {
  /** For each way of choosing tasks, how many to free. */
  readonly sizes: number[];
}

const CONFLICTS_PER_NEIGHBOURHOOD = 150;
const FIRST_SIZE = 12;
const GROWTH = 1.06;

const BY_TIME = 0;
const BY_CHAINS = 1;
const BY_RESOURCE = 2;

/**
 * Large neighbourhood search. A few tasks of the best schedule are freed, the others keep their modes and
 * their order, and a short clause search looks for a better schedule. A kind of neighbourhood grows when it is
 * exhausted and shrinks when it is not.
 */
export class NeighbourhoodSearch implements Searcher {
  private readonly state: NeighbourhoodState;

  constructor(
    private readonly context: Context,
    private readonly encode: () => Steps<Encoding>,
    saved?: NeighbourhoodState,
  ) {
    this.state = saved ?? { sizes: [FIRST_SIZE, FIRST_SIZE, FIRST_SIZE] };
  }

  snapshot(): NeighbourhoodState {
    return this.state;
  }

  /** Needs a best schedule. */
  *run(): Steps {
    const { standing, random, model } = this.context;
    const { sizes } = this.state;
    const encoding = yield* this.encode();
    const solver = yield* encoding.createSolver();
    let root = solver.trail.lower;
    let centre: Schedule | null = null;
    while (standing.best !== null) {
      if (centre !== standing.best) {
        centre = standing.best;
        encoding.guide(solver, centre);
        solver.require(encoding.score ^ 1, 0 - standing.cutoff);
        if (!(yield* solver.settle())) break;
        root = solver.trail.lower.slice();
      }
      const kind = random.below(sizes.length);
      this.keepTheRest(encoding, solver, centre, this.chooseTasks(kind, centre, Math.round(sizes[kind])));
      const outcome = yield* solver.search(CONFLICTS_PER_NEIGHBOURHOOD);
      if (outcome === 'solved') standing.offer(encoding.variables.readSchedule(solver.trail.lower));
      else if (outcome === 'refuted') sizes[kind] = Math.min(model.taskCount, sizes[kind] * GROWTH);
      else sizes[kind] = Math.max(2, sizes[kind] / GROWTH);
      solver.rewind(root);
      yield true;
    }
  }

  private chooseTasks(kind: number, { starts }: Schedule, size: number): Set<number> {
    const { model, random, meter } = this.context;
    const byStart = sequence(model.taskCount).sort((a, b) => starts[a] - starts[b]);
    const free = new Set<number>();
    const addStretch = (tasks: Int32Array, length: number): void => {
      const first = Math.max(0, Math.min(tasks.length - length, random.below(tasks.length) - (length >> 1)));
      for (const task of tasks.subarray(first, first + length)) free.add(task);
    };
    if (kind === BY_TIME) addStretch(byStart, size);
    for (let tries = 0; tries < size && free.size < size; tries++) {
      if (kind === BY_CHAINS) this.addChain(free, size);
      if (kind === BY_RESOURCE) addStretch(this.usersOfSomeResource(starts), size - free.size);
    }
    meter.work += 200 * model.taskCount;
    return free;
  }

  /** A task at random, and a path of links through it. */
  private addChain(free: Set<number>, size: number): void {
    const { model, random } = this.context;
    const origin = random.below(model.taskCount);
    free.add(origin);
    for (const [groups, end] of [
      [model.linksInto, 'from'],
      [model.linksOutOf, 'to'],
    ] as const) {
      for (let links = membersOf(groups, origin); links.length > 0 && free.size < size; ) {
        const task = model.links[links[random.below(links.length)]][end];
        if (free.has(task)) break;
        free.add(task);
        links = membersOf(groups, task);
      }
    }
  }

  private usersOfSomeResource(starts: Float64Array): Int32Array {
    const { model, random } = this.context;
    if (model.resources.length === 0) return model.order;
    const uses = membersOf(model.usesByResource, random.below(model.resources.length));
    return uses.map((use) => model.taskOfMode[model.modeOfUse[use]]).sort((a, b) => starts[a] - starts[b]);
  }

  /** Whatever the root has ruled out already is left free, since a better schedule must differ there. */
  private keepTheRest(
    encoding: Encoding,
    solver: Solver,
    { starts, modes }: Schedule,
    free: Set<number>,
  ): void {
    const { model, meter } = this.context;
    const { trail, branching } = solver;
    const { chosen, start } = encoding.variables;
    const keep = (boolean: number): void => {
      if (!trail.holds(boolean ^ 1)) solver.require(boolean, truth(boolean));
    };
    const { records } = encoding.orderings;
    for (let at = 0; at < records.length; at += 5) {
      if (free.has(records[at + 1]) || free.has(records[at + 2])) continue;
      keep(branching.guide[records[at] >> 1] === 1 ? records[at] : records[at] ^ 1);
    }
    // Pooled resources have no orders to keep, so tasks that start before all the free ones stay where they are.
    const firstFree = Math.min(...[...free].map((task) => starts[task]));
    for (let task = 0; task < model.taskCount; task++) {
      if (free.has(task)) continue;
      keep(chosen[modes[task]]);
      if (!encoding.isOnTimetable[task] || starts[task] > firstFree) continue;
      solver.require(start[task] ^ 1, 0 - Math.max(starts[task], trail.lower[start[task]]));
    }
    meter.work += 6 * records.length + 30 * model.taskCount;
  }
}
