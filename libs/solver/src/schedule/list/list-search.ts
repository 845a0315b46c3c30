import type { Schedule } from '../model';
import type { Searcher, Steps } from '../searcher';
import { type Context, copyOf } from '../standing';
import { dispatchingRules, listByRule, thriftyModes } from './dispatch';
import { Precedences } from './precedences';
import { ANY_MODE, SerialScheduler } from './serial-scheduler';

interface Individual {
  readonly list: Int32Array;
  readonly modes: Int32Array;
  readonly violation: number;
  readonly score: number;
  /** A hash of the schedule, to keep copies out of the population. */
  readonly signature: number;
}

export interface ListState {
  rulesTried: number;
  population: Individual[];
  size: number;
  /** Children since the population's best improved. */
  barren: number;
}

const SMALLEST_SIZE = 4;
const FIRST_SIZE = 60;
const LARGEST_SIZE = 256;
/** Tasks times individuals, which bounds the memory and the checkpoint. */
const MOST_GENES = 200_000;
const BARREN_CHILDREN_PER_MEMBER = 25;
/** Values of the scheduler's `thrift` to try; children get the first. */
const THRIFTS = [2, 8, 64, 1];
const SORT_WORK = 70;
/** The chances of the choices that make a child. */
const CHANCE = { anotherMove: 0.3, changeMode: 0.6, anyMode: 0.3, freeMovedModes: 0.7 };

/**
 * A genetic search over task lists. Children come from two-point crossover and a few moves, and are improved
 * by a backward and a forward pass. A population that stops improving gives way to a fresh one of twice the size.
 */
export class ListSearch implements Searcher {
  private readonly state: ListState;
  private readonly precedences: Precedences;
  private readonly forward: SerialScheduler;
  private backward: SerialScheduler | undefined;
  private readonly rules: ReturnType<typeof dispatchingRules>;
  private readonly isTaken: Uint8Array;
  private known: Schedule | null = null;

  private leastViolation = Infinity;

  constructor(
    private readonly context: Context,
    saved?: ListState,
  ) {
    this.state = saved ?? { rulesTried: 0, population: [], size: this.affordable(FIRST_SIZE), barren: 0 };
    this.precedences = new Precedences(context.model);
    this.forward = new SerialScheduler(context, this.precedences, false);
    this.rules = dispatchingRules(context, this.precedences);
    this.isTaken = new Uint8Array(context.model.taskCount);
  }

  snapshot(): ListState {
    return this.state;
  }

  /** One iteration for each dispatching rule. */
  *dispatch(): Steps {
    const { context, state, rules } = this;
    while (state.rulesTried < rules.length) {
      const list = listByRule(context, this.precedences, rules[state.rulesTried]);
      this.forward.thrift = THRIFTS[state.rulesTried % THRIFTS.length];
      let individual = yield* this.evaluate(list, new Int32Array(list.length).fill(ANY_MODE));
      if (individual.violation > 0 && !this.forward.budgets.isEmpty) {
        individual = yield* this.evaluate(list, thriftyModes(context, this.forward.budgets));
      }
      this.admit(individual);
      state.rulesTried++;
      yield true;
    }
  }

  *run(): Steps {
    const { state } = this;
    const { standing, objective, model } = this.context;
    for (;;) {
      const { best } = standing;
      let child: Individual;
      if (best !== null && best !== this.known) {
        this.known = best;
        child = yield* this.evaluate(this.listOf(best), best.modes);
      } else {
        child = yield* state.population.length < state.size ? this.sample() : this.breed();
      }
      if (objective.isMaximum) child = yield* this.justify(child);
      this.admit(child);
      if (state.barren > BARREN_CHILDREN_PER_MEMBER * state.size + 5 * model.taskCount) {
        state.size = this.affordable(2 * state.size);
        state.population = [];
        state.barren = 0;
      }
      yield true;
    }
  }

  private affordable(size: number): number {
    const most = Math.min(LARGEST_SIZE, Math.floor(MOST_GENES / this.context.model.taskCount));
    return Math.max(SMALLEST_SIZE, Math.min(size, most));
  }

  private *evaluate(list: Int32Array, wanted: Int32Array): Steps<Individual> {
    const { forward } = this;
    const { objective, standing, meter } = this.context;
    yield* forward.schedule(list, wanted);
    const { violation, starts } = forward;
    const score = objective.score(forward);
    if (violation === 0 && standing.offer(forward, score)) this.known = standing.best;
    if (standing.best === null && violation < this.leastViolation) standing.nearMiss = copyOf(forward);
    this.leastViolation = Math.min(this.leastViolation, violation);
    meter.work += 1500 + 15 * list.length;
    return { list, modes: forward.modes.slice(), violation, score, signature: hashOf(starts) };
  }

  /** Shifts every task right, latest first, and then left again. The forward scheduler must hold the child. */
  private *justify(child: Individual): Steps<Individual> {
    const { forward, precedences } = this;
    this.backward ??= new SerialScheduler(this.context, precedences, true);
    const { backward } = this;
    const list = precedences.sort(new Int32Array(child.list.length), (task) => forward.endOf(task), true);
    yield* backward.schedule(list, child.modes);
    precedences.sort(list, (task) => backward.endOf(task));
    this.context.meter.work += 2 * SORT_WORK * list.length;
    const justified = yield* this.evaluate(list, child.modes);

    return compare(justified, child) <= 0 ? justified : child;
  }

  private listOf({ starts }: Schedule): Int32Array {
    this.context.meter.work += SORT_WORK * starts.length;
    return this.precedences.sort(new Int32Array(starts.length), (task) => -starts[task]);
  }

  /** A rule's list with noise on its keys. */
  private sample(): Steps<Individual> {
    const { context, precedences } = this;
    const { random, model, meter } = context;
    const ranks = new Int32Array(model.taskCount);
    listByRule(context, precedences, this.rules[random.below(this.rules.length)]).forEach((task, place) => {
      ranks[task] = place;
    });
    const noise = random.next() * Math.min(model.taskCount, 200);
    const list = listByRule(context, precedences, (task) => ranks[task] + noise * random.next());
    const { budgets } = this.forward;
    this.forward.thrift = THRIFTS[random.below(THRIFTS.length)];
    const modes = budgets.isEmpty ? ranks.fill(ANY_MODE) : thriftyModes(context, budgets);
    if (!budgets.isEmpty) for (const task of list) if (random.next() < CHANCE.anyMode) modes[task] = ANY_MODE;
    meter.work += 3 * SORT_WORK * list.length;
    return this.evaluate(list, modes);
  }

  /** The mother's list, with a stretch of it filled in the father's order and modes. */
  private breed(): Steps<Individual> {
    const { random, model } = this.context;
    const { isTaken } = this;
    const count = model.taskCount;
    const mother = this.pickParent();
    const father = this.pickParent();

    const list = mother.list.slice();
    const modes = mother.modes.slice();
    const from = random.below(count);
    const to = from + random.below(count - from + 1);
    isTaken.fill(0);
    let place = 0;
    for (; place < from; place++) isTaken[list[place]] = 1;
    for (let next = 0; place < to; next++) {
      const task = father.list[next];
      if (isTaken[task]) continue;
      isTaken[task] = 1;
      modes[task] = father.modes[task];
      list[place++] = task;
    }
    for (let next = from; place < count; next++)
      if (!isTaken[mother.list[next]]) list[place++] = mother.list[next];
    do this.mutate(list, modes);
    while (random.next() < CHANCE.anotherMove);
    this.forward.thrift = THRIFTS[0];
    return this.evaluate(list, modes);
  }

  private pickParent(): Individual {
    const { population } = this.state;
    const { random } = this.context;
    return population[Math.min(random.below(population.length), random.below(population.length))];
  }

  /** Moves a task up or down the list, along with the tasks in between that must stay on that side of it. */
  private mutate(list: Int32Array, modes: Int32Array): void {
    const { random, model } = this.context;
    const { isTaken: isCarried } = this;
    const origin = random.below(list.length);
    const task = list[origin];
    if (model.modeCount(task) > 1 && random.next() < CHANCE.changeMode) {
      modes[task] =
        random.next() < CHANCE.anyMode
          ? ANY_MODE
          : model.firstMode[task] + random.below(model.modeCount(task));
      if (random.next() < 0.5) return;
    }
    const direction = random.next() < 0.5 ? 1 : -1;
    const { first, tasks } = direction === 1 ? this.precedences.after : this.precedences.before;
    const reach = Math.ceil(list.length ** Math.sqrt(random.next()));
    const target = Math.max(0, Math.min(list.length - 1, origin + direction * reach));
    const carried: number[] = [];
    isCarried.fill(0);
    isCarried[task] = 1;
    let place = origin;
    for (let next = origin; next !== target + direction; next += direction) {
      const other = list[next];
      if (isCarried[other]) {
        carried.push(other);
        for (let at = first[other]; at < first[other + 1]; at++) isCarried[tasks[at]] = 1;
      } else {
        list[place] = other;
        place += direction;
      }
    }
    const freesModes = random.next() < CHANCE.freeMovedModes;
    for (const [offset, other] of carried.entries()) {
      list[place + direction * offset] = other;
      if (freesModes) modes[other] = ANY_MODE;
    }
  }

  /** Keeps the population sorted, with a newcomer ahead of its equals so that the search drifts over plateaus. */
  private admit(child: Individual): void {
    const { state } = this;
    const { population } = state;
    state.barren = population.length === 0 || compare(child, population[0]) < 0 ? 0 : state.barren + 1;

    let place = population.length;
    for (; place > 0 && compare(child, population[place - 1]) <= 0; place--) {
      if (child.signature === population[place - 1].signature && population.length === state.size) return;
    }
    population.splice(place, 0, child);
    population.length = Math.min(population.length, state.size);
  }
}

function compare(a: Individual, b: Individual): number {
  return a.violation - b.violation || a.score - b.score;
}

function hashOf(starts: Float64Array): number {
  let hash = 0;
  for (let task = 0; task < starts.length; task++) hash = (Math.imul(hash, 0x01000193) + starts[task]) | 0;
  return hash;
}
