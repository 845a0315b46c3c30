import type { Schedule } from '../model';
import type { Searcher, Steps } from '../searcher';
import type { Context } from '../standing';
import { type Sequencing, ShopGraph } from './shop-graph';
import { TabuSearch } from './tabu-search';

interface Elite extends Sequencing {
  length: number;
}

export interface ShopState {
  pool: Elite[];
  /** The best of the tabu search in progress, from which a restored one goes on. */
  current: Elite | null;
  /** A tabu search ends after this many moves without a gain. */
  patience: number;
  /** Tabu searches since the pool last took one in at its head. */
  barren: number;
}

const POOL_SIZE = 8;
const FIRST_PATIENCE = 2000;
const PATIENCE_GROWTH = 1.02;
const MOST_PATIENCE = 200_000;
const BARREN_SEARCHES = 40;
/** Two schedules resemble each other if they differ in at most this share of the operations. */
const CLOSE = 0.1;
const ITERATION_WORK = 50_000;

/**
 * Tabu search from the points between good schedules. A pool keeps the best of each search, spread apart;
 * the next search starts from a blend of two members, which keeps every order on which they agree.
 */
export class ShopSearch implements Searcher {
  private readonly state: ShopState;
  private readonly graph: ShopGraph;
  private readonly tabu: TabuSearch;
  private known: Schedule | null;
  private idleMoves = 0;

  constructor(
    private readonly context: Context,
    saved?: ShopState,
  ) {
    this.state = saved ?? { pool: [], current: null, patience: FIRST_PATIENCE, barren: 0 };
    this.graph = new ShopGraph(context);
    this.tabu = new TabuSearch(context, this.graph);
    this.known = saved === undefined ? null : context.standing.best;
  }

  snapshot(): ShopState {
    return this.state;
  }

  *run(): Steps {
    const { state, graph } = this;
    for (;;) {
      const { order, modes } = state.current ?? this.nextStart();
      graph.load({ order, modes });
      const current = { order, modes, length: graph.length };
      state.current = current;
      this.tabu.forget();
      this.idleMoves = 0;
      this.publish(current);
      do {
        if (this.searchOn(current)) this.publish(current);
        yield true;
      } while (this.idleMoves < state.patience);
      this.admit(current);
      state.current = null;
      state.patience = Math.min(MOST_PATIENCE, state.patience * PATIENCE_GROWTH);
    }
  }

  /** Makes one iteration's moves, and returns whether they improved `best`. */
  private searchOn(best: Elite): boolean {
    const { graph, tabu } = this;
    const { meter } = this.context;
    const { length } = best;
    for (const until = meter.work + ITERATION_WORK; meter.work < until; this.idleMoves++) {
      if (!tabu.step(best.length)) this.idleMoves += FIRST_PATIENCE / 10;
      if (graph.length >= best.length) continue;
      best.order.set(graph.order);
      best.modes.set(graph.modes);
      best.length = graph.length;
      this.idleMoves = 0;
    }
    return best.length < length;
  }

  private publish(elite: Elite): void {
    const { standing, meter } = this.context;
    if (elite.length > (this.state.pool[0]?.length ?? Infinity)) return;
    if (standing.offer(this.graph.toSchedule(elite))) this.known = standing.best;
    meter.work += 30 * elite.order.length;
  }

  private nextStart(): Sequencing {
    const { standing, random, model } = this.context;
    const { pool } = this.state;
    const { best } = standing;
    if (best !== null && best !== this.known) {
      this.known = best;
      return this.sequenceBy(best.starts, best.modes.slice());
    }
    if (pool.length < POOL_SIZE) {
      const keys = new Float64Array(model.taskCount + 1);
      for (const task of model.order) keys[task] = keys[this.graph.jobBefore[task]] + random.next();
      const modes = model.firstMode.slice(0, -1).map((first, task) => {
        const [a, b] = [0, 1].map(() => first + random.below(model.modeCount(task)));
        return model.duration[a] <= model.duration[b] ? a : b;
      });
      return this.sequenceBy(keys, modes);
    }

    const first = random.below(pool.length);
    const second = (first + 1 + random.below(pool.length - 1)) % pool.length;
    const [mother, father] = [first, second].map((member) => this.graph.toSchedule(pool[member]));
    const share = 0.35 + 0.3 * random.next();
    const keys = mother.starts.map((start, task) => share * start + (1 - share) * father.starts[task]);
    const modes = mother.modes.map((mode, task) => (random.next() < share ? mode : father.modes[task]));
    return this.sequenceBy(keys, modes);
  }

  /** For keys that never fall along a job. */
  private sequenceBy(keys: Float64Array, modes: Int32Array): Sequencing {
    const { model, meter } = this.context;
    meter.work += 300 * model.taskCount;
    return {
      order: model.order.toSorted((a, b) => keys[a] - keys[b] || model.rank[a] - model.rank[b]),
      modes,
    };
  }

  /** A newcomer competes with the member that it resembles, if there is one, and otherwise with the worst. */
  private admit(elite: Elite): void {
    const { state } = this;
    const { pool } = state;
    state.barren = elite.length < (pool[0]?.length ?? Infinity) ? 0 : state.barren + 1;
    const distances = pool.map((member) => this.distance(elite, member));
    const nearest = Math.min(...distances);
    if (nearest <= CLOSE * elite.order.length) {
      const rival = distances.indexOf(nearest);
      if (elite.length <= pool[rival].length) pool[rival] = elite;
    } else {
      pool.unshift(elite);
    }
    pool.sort((a, b) => a.length - b.length);
    pool.length = Math.min(pool.length, POOL_SIZE);
    if (state.barren < BARREN_SEARCHES) return;
    pool.length = 1;
    state.barren = 0;
  }

  /** How many operations differ in their mode, or come out of turn on their machine. */
  private distance(one: Sequencing, other: Sequencing): number {
    const { machineOfMode } = this.graph;
    const placeInOther = new Int32Array(other.order.length);
    for (let place = 0; place < other.order.length; place++) placeInOther[other.order[place]] = place;
    const latestPlace = new Int32Array(this.graph.firstOnMachine.length + 1);
    let distance = 0;
    for (const task of one.order) {
      const machine = machineOfMode[one.modes[task]] + 1;
      if (one.modes[task] !== other.modes[task] || placeInOther[task] < latestPlace[machine]) distance++;
      else latestPlace[machine] = placeInOther[task];
    }
    this.context.meter.work += 15 * one.order.length;
    return distance;
  }
}
