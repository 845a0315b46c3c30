import { DAY_OFF } from '@primalq/problems';
import type { Row } from '../costs';
import { type Move, NO_ROWS, type RowGraph } from './row-graph';
import type { RowRules } from './row-rules';
import { BARRED } from './succession';

/** Keeps a row as it is on every day but some. */
export interface Frame {
  readonly row: Row;
  readonly freeDays: readonly number[];
}

/** The rules of one employee have more states than can be searched. */
export class RowGraphTooLarge extends Error {}

const MAX_ARCS = 8_000_000;

/**
 * The graph of the rows that keep every rule but the quotas. A node is a day, a state of the succession
 * automaton, and the run so far: `k` days of work, or `−k` days off, counted only as far as any rule cares.
 */
export function unroll(rules: RowRules, frame?: Frame): { graph: RowGraph; moves: Move[] } {
  const { days } = rules.roster.problem;
  const weekendDaysBefore = new Int32Array(days).fill(-1);
  for (const weekend of rules.roster.weekends)
    for (const day of weekend) weekendDaysBefore[day] = day - weekend[0];
  const layers = new Layers(rules);
  const moves: Move[] = [];
  for (const [day, groups] of groupsByDay(rules, frame).entries()) {
    if (!layers.add(day, groups, weekendDaysBefore[day], moves.length)) return { graph: NO_ROWS, moves };
    for (const duties of groups) moves.push({ day, duties, opensWeekend: false });
    if (weekendDaysBefore[day] < 0) continue;
    for (const duties of groups) moves.push({ day, duties, opensWeekend: duties[0] !== DAY_OFF });
  }
  return { graph: layers.finish(), moves };
}

/** Scratch space for the graph being unrolled. */
let scratch = { target: new Int32Array(0), move: new Int32Array(0) };

function reserveArcs(count: number): void {
  if (count <= scratch.target.length) return;
  if (count > MAX_ARCS) throw new RowGraphTooLarge();
  const { target, move } = scratch;
  scratch = { target: new Int32Array(2 * count), move: new Int32Array(2 * count) };
  scratch.target.set(target);
  scratch.move.set(move);
}

class Layers {
  private readonly restNeeded: number;
  private readonly longestOff: number;
  private readonly longestWork: number;
  private readonly nodeOfKey: Int32Array;
  private readonly firstArc = [0];
  /** Of the nodes in the last layer. */
  private runs: number[];
  private states = [0];

  constructor(private readonly rules: RowRules) {
    const { problem, weekends } = rules.roster;
    const { minConsecutiveDays, maxConsecutiveDays, minConsecutiveDaysOff } = rules.employee.limits;
    const longestThatMatters = maxConsecutiveDays < problem.days ? maxConsecutiveDays : minConsecutiveDays;
    this.restNeeded = Math.min(problem.days, minConsecutiveDaysOff);
    this.longestOff = Math.max(1, this.restNeeded, ...weekends.map(({ length }) => length - 1));
    this.longestWork = Math.max(1, Math.min(problem.days, longestThatMatters));
    this.nodeOfKey = new Int32Array((this.longestOff + this.longestWork + 1) * rules.succession.length);
    // The roster begins after a long rest, which exempts a first run of days off.
    this.runs = [-this.longestOff];
  }

  /**
   * Adds a day's arcs, and returns whether there are any. Its moves are one for each group from `firstMove`,
   * then as many again that open a weekend. `weekendDaysBefore` is −1 outside a weekend.
   */
  add(day: number, groups: RowRules['groups'], weekendDaysBefore: number, firstMove: number): boolean {
    const { runs, states, firstArc, nodeOfKey, longestOff, longestWork } = this;
    const { succession, employee, roster } = this.rules;
    const { minConsecutiveDays, maxConsecutiveDays } = employee.limits;
    const isLastDay = day === roster.problem.days - 1;
    const firstNewNode = firstArc.length - 1 + runs.length;
    const [newRuns, newStates]: number[][] = [[], []];
    let arc = firstArc[firstArc.length - 1];
    reserveArcs(arc + runs.length * groups.length);
    const { target, move } = scratch;
    for (let place = 0; place < runs.length; place++) {
      const run = runs[place];
      const next = succession[states[place]];
      const mayRest = run < 0 || run >= minConsecutiveDays || run === day;
      const mayWork = Math.max(run, 0) < maxConsecutiveDays && (run > 0 || -run >= this.restNeeded);
      const runAfterRest = Math.max(Math.min(run, 0) - 1, -longestOff);
      const runAfterWork = Math.min(Math.max(run, 0) + 1, longestWork);
      const opensWeekend = weekendDaysBefore === 0 || (weekendDaysBefore > 0 && -run >= weekendDaysBefore);
      for (let group = 0; group < groups.length; group++) {
        const duty = groups[group][0];
        if (next[duty] === BARRED || !(duty === DAY_OFF ? mayRest : mayWork)) continue;
        const newRun = duty === DAY_OFF ? runAfterRest : runAfterWork;
        const key = isLastDay ? 0 : (newRun + longestOff) * succession.length + next[duty];
        if (nodeOfKey[key] < firstNewNode) {
          nodeOfKey[key] = firstNewNode + newRuns.push(newRun) - 1;
          newStates.push(next[duty]);
        }
        target[arc] = nodeOfKey[key];
        move[arc++] = firstMove + group + (opensWeekend ? groups.length : 0);
      }
      firstArc.push(arc);
    }
    this.runs = newRuns;
    this.states = newStates;
    return newRuns.length > 0;
  }

  finish(): RowGraph {
    const arcCount = this.firstArc[this.firstArc.length - 1];
    this.firstArc.push(arcCount);
    const [target, move] = [scratch.target.slice(0, arcCount), scratch.move.slice(0, arcCount)];
    return { firstArc: new Int32Array(this.firstArc), target, move };
  }
}

/** The duties that the frame, absences and fixed assignments leave for each day. */
function groupsByDay({ roster, employee, groups }: RowRules, frame?: Frame): RowRules['groups'][] {
  const byDay: RowRules['groups'][] = [];
  const alone = roster.duties.map((_, duty) => [[duty]]);
  for (let day = 0; day < roster.problem.days; day++) byDay.push(frame ? alone[frame.row[day]] : groups);
  for (const day of frame?.freeDays ?? []) byDay[day] = groups;
  for (const { day, duty, isWanted } of employee.musts) {
    byDay[day] = byDay[day]
      .map((duties) => duties.filter((other) => (other === duty) === isWanted))
      .filter((duties) => duties.length > 0);
  }
  return byDay;
}
