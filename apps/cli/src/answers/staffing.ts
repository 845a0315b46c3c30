import type { Shift, StaffingProblem, StaffingSolution } from '@primalq/problems';
import { counted } from '../terminal/figures';
import { figures, screenWidth, table, words } from '../terminal/table';

export function describeStaffing(
  { shifts, demand }: StaffingProblem,
  { counts, coverage = [] }: StaffingSolution,
): string[] {
  const used = shifts.filter(({ id }) => counts[id] !== 0);
  const rows = used.map((shift) => [
    shift.id,
    counts[shift.id],
    shift.cost ?? 1,
    periodsOf(shift, demand.length),
  ]);
  const lines = table([words('shift'), figures('people'), figures('cost each'), words('periods')], rows);
  if (used.length < shifts.length)
    lines.push(`and ${counted(shifts.length - used.length, 'shift')} with nobody`);

  const widest = [...coverage, ...demand, demand.length].reduce<number>(
    (most, value) => Math.max(most, String(value).length),
    1,
  );
  const perLine = Math.max(1, Math.floor((screenWidth() - 'on duty'.length) / (widest + 2)));
  const shortage = demand.map((needed, period) =>
    needed > Number(coverage[period]) ? needed - Number(coverage[period]) : null,
  );
  const series = [
    ['needed', demand],
    ['on duty', coverage],
    ...(shortage.some(Boolean) ? [['short', shortage] as const] : []),
  ] as const;
  for (let first = 0; first < demand.length; first += perLine) {
    const periods = demand.slice(first, first + perLine).map((_, offset) => figures(String(first + offset)));
    lines.push(
      '',
      ...table(
        [words('period'), ...periods],
        series.map(([title, values]) => [title, ...values.slice(first, first + perLine)]),
      ),
    );
  }
  return lines;
}

/** As ranges: `0-3, 5-8`. */
function periodsOf({ periods, start = 0, length = 0 }: Shift, count: number): string {
  const ranges: [first: number, last: number][] = [];
  for (const period of periods ?? Array.from({ length }, (_, offset) => (start + offset) % count)) {
    const open = ranges.at(-1);
    if (open?.[1] === period - 1) open[1] = period;
    else ranges.push([period, period]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
}
