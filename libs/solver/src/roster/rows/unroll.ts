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
  const { roster, employee, succession } = rules;
  const { days } = roster.problem;
  const { minConsecutiveDays, maxConsecutiveDays, minConsecutiveDaysOff } = employee.limits;
  const weekendDaysBefore = new Int32Array(days).fill(-1);
  for (const weekend of roster.weekends) for (const day of weekend) weekendDaysBefore[day] = day - weekend[0];
  const restNeeded = Math.min(days, minConsecutiveDaysOff);
  const longestOff = Math.max(1, restNeeded, ...roster.weekends.map(({ length }) => length - 1));
  const longestWork = Math.max(
    1,
    Math.min(days, maxConsecutiveDays < days ? maxConsecutiveDays : minConsecutiveDays),
  );

  const moves: Move[] = [];
  const firstArc = [0];
  const target: number[] = [];
  const move: number[] = [];
  // The roster begins after a long rest, which exempts a first run of days off.
  const runs = [-longestOff];
  const states = [0];
  const nodeOfKey = new Int32Array((longestOff + longestWork + 1) * succession.length);
  let node = 0;
  for (const [day, groups] of groupsByDay(rules, frame).entries()) {
    const layerEnd = runs.length;
    const firstMove = moves.length;
    const daysBefore = weekendDaysBefore[day];
    for (const duties of groups) moves.push({ day, duties, opensWeekend: false });
    if (daysBefore >= 0)
      for (const duties of groups) moves.push({ day, duties, opensWeekend: duties[0] !== DAY_OFF });

    for (; node < layerEnd; node++) {
      const run = runs[node];
      const mayRest = run < 0 || run >= minConsecutiveDays || run === day;
      const mayWork = Math.max(run, 0) < maxConsecutiveDays && (run > 0 || -run >= restNeeded);
      const opensWeekend = daysBefore === 0 || (daysBefore > 0 && -run >= daysBefore);
      for (let group = 0; group < groups.length; group++) {
        const duty = groups[group][0];
        const state = succession[states[node]][duty];
        if (state === BARRED || !(duty === DAY_OFF ? mayRest : mayWork)) continue;
        const nextRun =
          duty === DAY_OFF
            ? Math.max(Math.min(run, 0) - 1, -longestOff)
            : Math.min(Math.max(run, 0) + 1, longestWork);
        const key = day === days - 1 ? 0 : (nextRun + longestOff) * succession.length + state;
        if (nodeOfKey[key] < layerEnd) {
          nodeOfKey[key] = runs.push(nextRun) - 1;
          states.push(state);
        }
        target.push(nodeOfKey[key]);
        move.push(firstMove + group + (opensWeekend ? groups.length : 0));
      }
      firstArc.push(target.length);
    }
    if (runs.length === layerEnd) return { graph: NO_ROWS, moves };
    if (target.length > MAX_ARCS) throw new RowGraphTooLarge();
  }
  firstArc.push(target.length);
  const graph = {
    firstArc: new Int32Array(firstArc),
    target: new Int32Array(target),
    move: new Int32Array(move),
  };
  return { graph, moves };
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
