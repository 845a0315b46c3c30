/**
 * A layered graph whose paths from node 0 to the last node are rows: one arc a day.
 * Nodes are numbered layer by layer, and node `n` has the arcs from `firstArc[n]` up to `firstArc[n + 1]`.
 */
export interface RowGraph {
  readonly firstArc: Int32Array;
  readonly target: Int32Array;
  /** Each arc's position in the list of moves. */
  readonly move: Int32Array;
}

/** What an arc does. Many arcs share one move, so a move is priced once. */
export interface Move {
  readonly day: number;
  /** Any of these may be worked. */
  readonly duties: readonly number[];
  /** It is the first work of a weekend. */
  readonly opensWeekend: boolean;
}

/** Has no path: its last node cannot be reached. */
export const NO_ROWS: RowGraph = {
  firstArc: new Int32Array(3),
  target: new Int32Array(0),
  move: new Int32Array(0),
};

export function sinkOf(graph: RowGraph): number {
  return graph.firstArc.length - 2;
}

/** Fills `toGo` with each node's least cost to the sink. */
export function findCostsToGo(graph: RowGraph, moveCosts: Float64Array, toGo: Float64Array): void {
  const { firstArc, target, move } = graph;
  const sink = sinkOf(graph);
  toGo[sink] = 0;
  let arc = firstArc[sink] - 1;
  for (let node = sink - 1; node >= 0; node--) {
    let least = Infinity;
    for (const first = firstArc[node]; arc >= first; arc--) {
      const cost = moveCosts[move[arc]] + toGo[target[arc]];
      if (cost < least) least = cost;
    }
    toGo[node] = least;
  }
}

const FAR = 2 ** 29;

/** For each node, the least and the most load on a path to the sink; `least > most` where there is none. */
export interface LoadRanges {
  readonly least: Int32Array;
  readonly most: Int32Array;
}

export function loadsToGo(graph: RowGraph, loads: Int32Array): LoadRanges {
  const { firstArc, target, move } = graph;
  const sink = sinkOf(graph);
  const [least, most] = [new Int32Array(sink + 1), new Int32Array(sink + 1)];
  for (let node = sink - 1; node >= 0; node--) {
    let low = FAR;
    let high = -FAR;
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      low = Math.min(low, loads[move[arc]] + least[target[arc]]);
      high = Math.max(high, loads[move[arc]] + most[target[arc]]);
    }
    least[node] = low;
    most[node] = high < 0 ? -FAR : high;
  }
  return { least, most };
}

/** A node may have this many possible loads for each arc allowed, since few of them may really occur. */
const SPARSENESS = 4;

/**
 * The graph of the paths whose load is from `least` to `most`: each node is split by the load so far.
 * Loads from which every way on stays in range share one node. Null if it needs more than `maxArcs` arcs.
 */
export function splitByLoad(
  graph: RowGraph,
  loads: Int32Array,
  toGo: LoadRanges,
  quota: { readonly least: number; readonly most: number },
  maxArcs: number,
): RowGraph | null {
  const { firstArc, target, move } = graph;
  const sink = sinkOf(graph);
  const [least, most] = [Math.min(quota.least, FAR / 2) | 0, Math.min(quota.most, FAR / 2) | 0];
  const lowest = new Int32Array(sink + 1).fill(FAR, 1);
  const highest = new Int32Array(sink + 1).fill(-FAR, 1);
  const firstSlot = new Int32Array(sink + 1);
  let [slotCount, arcCeiling] = [0, 0];
  for (let node = 0; node <= sink; node++) {
    const low = Math.max(lowest[node], least - toGo.most[node]);
    const high = Math.min(highest[node], most - toGo.least[node]);
    lowest[node] = low;
    highest[node] = high;
    if (low > high) continue;
    firstSlot[node] = slotCount - low;
    slotCount += high - low + 1;
    arcCeiling += (high - low + 1) * (firstArc[node + 1] - firstArc[node]);
    if (arcCeiling > SPARSENESS * maxArcs) return null;
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      lowest[target[arc]] = Math.min(lowest[target[arc]], low + loads[move[arc]]);
      highest[target[arc]] = Math.max(highest[target[arc]], high + loads[move[arc]]);
    }
  }
  if (lowest[0] > highest[0]) return NO_ROWS;

  const room = Math.min(arcCeiling, maxArcs);
  const nodeRoom = Math.min(slotCount, room + 1) + 1;
  const nodeInSlot = new Int32Array(slotCount);
  const [origin, loadSoFar, newFirstArc] = [0, 1, 2].map(() => new Int32Array(nodeRoom));
  const [newTarget, newMove] = [new Int32Array(room), new Int32Array(room)];
  let [nodeCount, arcCount] = [1, 0];
  for (let node = 0; node < nodeCount; node++) {
    for (let arc = firstArc[origin[node]], end = firstArc[origin[node] + 1]; arc < end; arc++) {
      const next = target[arc];
      let load = loadSoFar[node] + loads[move[arc]];
      if (load < lowest[next] || load > highest[next]) continue;
      if (arcCount === room) return null;
      if (load >= least - toGo.least[next])
        load = Math.max(load, Math.min(most - toGo.most[next], highest[next]));
      const slot = firstSlot[next] + load;
      if (nodeInSlot[slot] === 0) {
        origin[nodeCount] = next;
        loadSoFar[nodeCount] = load;
        nodeInSlot[slot] = nodeCount++;
      }
      newTarget[arcCount] = nodeInSlot[slot];
      newMove[arcCount++] = move[arc];
    }
    newFirstArc[node + 1] = arcCount;
  }
  if (origin[nodeCount - 1] !== sink) return NO_ROWS;
  return {
    firstArc: newFirstArc.slice(0, nodeCount + 1),
    target: newTarget.slice(0, arcCount),
    move: newMove.slice(0, arcCount),
  };
}

/** The same paths, without the nodes that lead nowhere. */
export function trim(graph: RowGraph, moveCount: number): RowGraph {
  const none = new Int32Array(moveCount);
  return (
    splitByLoad(graph, none, loadsToGo(graph, none), { least: 0, most: 0 }, graph.target.length) ?? graph
  );
}
