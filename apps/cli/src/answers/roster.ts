import { type RosterProblem, type RosterSolution, rosterDate, rosterWeekday } from '@primalq/problems';
import { figures, screenWidth, table, words } from '../terminal/table';
import { widthOf } from '../terminal/text';

const DAY_OFF = '.';
const WEEK = 7;

/** A grid of people by days, in as many whole weeks as fit side by side, and then the penalties. */
export function describeRoster(problem: RosterProblem, { roster, penalties = [] }: RosterSolution): string[] {
  const { days, employees, shifts } = problem;
  const widest = (items: readonly { id: string }[], least: number): number =>
    items.reduce((most, { id }) => Math.max(most, widthOf(id)), least);
  const fitting = (screenWidth() - widest(employees, 'employee'.length)) / (widest(shifts, 3) + 2);
  const perBlock = WEEK * Math.max(1, Math.floor(fitting / WEEK));

  const lines: string[] = [];
  for (let first = 0; first < days; first += perBlock) {
    const block = Array.from({ length: Math.min(perBlock, days - first) }, (_, offset) => first + offset);
    const weekdays = block.map((day) => words(rosterWeekday(problem, day).slice(0, 3)));
    const date = rosterDate(problem, first);
    const numbers = block.map((day) => rosterDate(problem, day)?.slice(-2) ?? day);
    const rows = employees.map(({ id }) => [id, ...block.map((day) => roster[id][day] ?? DAY_OFF)]);
    lines.push(...table([words(date?.slice(0, 7) ?? ''), ...weekdays], [['day', ...numbers], ...rows]), '');
  }
  if (penalties.length === 0) return [...lines, 'No penalties.'];
  const rows = penalties.map(({ cost, description }) => [cost, description]);
  return [...lines, ...table([figures('cost'), words('penalty')], rows)];
}
