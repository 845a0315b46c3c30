import { type RowGraph, sinkOf } from './row-graph';

/** A quota that the graph does not enforce. */
export interface LooseQuota {
  /** Its position among the employee's quotas. */
  readonly index: number;
  readonly loads: Int32Array;
  readonly least: number;
  readonly most: number;
  /** By day, the least and the most load that the later days can add. */
  readonly leastAfter: Int32Array;
  readonly mostAfter: Int32Array;
  /** The largest load of one move. */
  readonly stride: number;
}

export interface BeamInput {
  readonly graph: RowGraph;
  readonly dayCount: number;
  readonly quotas: readonly LooseQuota[];
  readonly moveCosts: Float64Array;
  /** With the quotas' multipliers added, as in `toGo` and `bound`. */
  readonly relaxedCosts: Float64Array;
  readonly toGo: Float64Array;
  readonly bound: number;
}

export interface BeamResult {
  /** The moves of the best path below the ceiling, if one was found. */
  readonly path: number[] | null;
  /** Its cost, or else the ceiling. */
  readonly cost: number;
  /** No path that keeps the quotas costs less. */
  readonly bound: number;
  readonly work: number;
}

/**
 * Extends the `width` most promising partial paths day by day. A path's promise is a lower bound on all
 * its completions, so the best promise that was dropped bounds whatever the search has missed.
 */
export function searchBeam(input: BeamInput, width: number, ceiling: number): BeamResult {
  const { graph, dayCount, quotas, moveCosts, relaxedCosts, toGo } = input;
  const { firstArc, target, move } = graph;
  const quotaCount = quotas.length;
  const paths = new PartialPaths(quotas, input.bound);
  const queue = new ExtensionQueue();
  let dropped = Infinity;
  let [layerStart, extensions] = [0, 0];
  for (let day = 0; day < dayCount; day++) {
    const layerEnd = paths.nodes.length;
    queue.size = 0;
    for (let path = layerStart; path < layerEnd; path++) {
      const node = paths.nodes[path];
      const promiseSoFar = paths.promises[path] - toGo[node];
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const promise = promiseSoFar + relaxedCosts[move[arc]] + toGo[target[arc]];
        if (promise < ceiling) queue.push(promise, path, arc);
      }
    }
    extensions += queue.size;
    layerStart = layerEnd;
    paths.beginLayer();
    while (queue.size > 0 && paths.nodes.length - layerStart < width) {
      const arc = queue.arcs[0];
      paths.extend(queue.paths[0], day, target[arc], move[arc], moveCosts[move[arc]], queue.promises[0]);
      queue.pop();
    }
    if (queue.size > 0) dropped = Math.min(dropped, queue.promises[0]);
  }

  let [best, cost] = [-1, ceiling];
  for (let path = layerStart; path < paths.nodes.length; path++) {
    if (paths.nodes[path] === sinkOf(graph) && paths.costs[path] < cost)
      [best, cost] = [path, paths.costs[path]];
  }
  const work = 40 * extensions + (100 + 15 * quotaCount) * paths.nodes.length;
  return { path: best === -1 ? null : paths.movesOf(best), cost, bound: Math.min(cost, dropped), work };
}

class PartialPaths {
  readonly nodes = [0];
  readonly costs = [0];
  readonly promises: number[];
  private readonly parents = [-1];
  private readonly moves = [-1];
  /** The path before this one that ends at the same node, or −1. */
  private readonly rivals = [-1];
  private readonly lastAtNode = new Map<number, number>();
  /** Of each path, for each quota. */
  private readonly loads: number[];

  constructor(
    private readonly quotas: readonly LooseQuota[],
    promise: number,
  ) {
    this.promises = [promise];
    this.loads = quotas.map(() => 0);
  }

  beginLayer(): void {
    this.lastAtNode.clear();
  }

  /** Adds the longer path, unless it must break a quota or another is at least as good in every way. */
  extend(parent: number, day: number, node: number, move: number, moveCost: number, promise: number): void {
    const { quotas, loads } = this;
    const path = this.nodes.length;
    for (let index = 0; index < quotas.length; index++) {
      const quota = quotas[index];
      const load = loads[parent * quotas.length + index] + quota.loads[move];
      if (load + quota.leastAfter[day] > quota.most || load + quota.mostAfter[day] < quota.least) return;
      loads[path * quotas.length + index] = load;
    }
    const cost = this.costs[parent] + moveCost;
    const lastRival = this.lastAtNode.get(node) ?? -1;
    for (let rival = lastRival; rival !== -1; rival = this.rivals[rival]) {
      if (this.costs[rival] <= cost && this.hasAsMuchRoom(rival, path, day)) return;
    }
    this.lastAtNode.set(node, path);
    this.rivals.push(lastRival);
    this.nodes.push(node);
    this.costs.push(cost);
    this.promises.push(promise);
    this.parents.push(parent);
    this.moves.push(move);
  }

  movesOf(last: number): number[] {
    const moves: number[] = [];
    for (let path = last; path > 0; path = this.parents[path]) moves.push(this.moves[path]);
    return moves.reverse();
  }

  private hasAsMuchRoom(rival: number, path: number, day: number): boolean {
    const { quotas, loads } = this;
    for (let index = 0; index < quotas.length; index++) {
      const { least, most, leastAfter, mostAfter } = quotas[index];
      const theirs = loads[rival * quotas.length + index];
      const ours = loads[path * quotas.length + index];
      if (theirs > ours && theirs + mostAfter[day] > most) return false;
      if (theirs < ours && theirs + leastAfter[day] < least) return false;
    }
    return true;
  }
}

/** A binary heap of ways to extend a path, with the least promise at position 0. */
class ExtensionQueue {
  size = 0;
  readonly promises: number[] = [];
  readonly paths: number[] = [];
  readonly arcs: number[] = [];

  push(promise: number, path: number, arc: number): void {
    let place = this.size++;
    for (; place > 0 && this.promises[(place - 1) >> 1] > promise; place = (place - 1) >> 1) {
      this.copy((place - 1) >> 1, place);
    }
    this.promises[place] = promise;
    this.paths[place] = path;
    this.arcs[place] = arc;
  }

  pop(): void {
    const { promises } = this;
    const last = --this.size;
    let place = 0;
    for (let child = 1; child < last; child = 2 * place + 1) {
      if (child + 1 < last && promises[child + 1] < promises[child]) child++;
      if (promises[child] >= promises[last]) break;
      this.copy(child, place);
      place = child;
    }
    this.copy(last, place);
  }

  private copy(from: number, to: number): void {
    this.promises[to] = this.promises[from];
    this.paths[to] = this.paths[from];
    this.arcs[to] = this.arcs[from];
  }
}
