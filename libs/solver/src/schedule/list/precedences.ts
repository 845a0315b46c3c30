import { groupByKey } from '../groups';
import { MaxHeap } from '../max-heap';
import type { Model } from '../model';

/** For each task, from `first[task]` up to `first[task + 1]`: a neighbour, and the least lag between the two. */
export interface Neighbours {
  readonly first: Int32Array;
  readonly tasks: Int32Array;
  readonly lags: Float64Array;
}

/** The links that follow the model's order. A task list has every task after its predecessors by these. */
export class Precedences {
  readonly before: Neighbours;
  readonly after: Neighbours;
  private readonly keys: Float64Array;
  private readonly ready: MaxHeap;
  private readonly waitingFor: Int32Array;

  constructor({ links, rank, taskCount }: Model) {
    const forward = links.filter(({ from, to }) => rank[from] < rank[to]);
    const neighbours = (own: 'from' | 'to', other: 'from' | 'to'): Neighbours => {
      const { first, items } = groupByKey(
        forward.map((link) => link[own]),
        taskCount,
      );
      const lags = new Float64Array(items).map((link) => forward[link].minLag);
      return { first, tasks: items.map((link) => forward[link][other]), lags };
    };
    this.before = neighbours('to', 'from');
    this.after = neighbours('from', 'to');
    this.keys = new Float64Array(taskCount);
    this.ready = new MaxHeap(this.keys);
    this.waitingFor = new Int32Array(taskCount);
  }

  /** Fills `list` by always taking the ready task of highest priority. A backward list has successors first. */
  sort(list: Int32Array, priority: (task: number) => number, isBackward = false): Int32Array {
    const { keys, ready, waitingFor } = this;
    const { first: firstEarlier } = isBackward ? this.after : this.before;
    const { first, tasks } = isBackward ? this.before : this.after;
    for (let task = 0; task < list.length; task++) {
      keys[task] = priority(task);
      waitingFor[task] = firstEarlier[task + 1] - firstEarlier[task];
      if (waitingFor[task] === 0) ready.push(task);
    }
    for (let place = 0; place < list.length; place++) {
      const task = ready.pop();
      list[place] = task;
      for (let at = first[task]; at < first[task + 1]; at++)
        if (--waitingFor[tasks[at]] === 0) ready.push(tasks[at]);
    }
    return list;
  }
}
