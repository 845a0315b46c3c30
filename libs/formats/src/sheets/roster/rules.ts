import { quote, type RosterRules, type RosterShift, shiftMinutes } from '@primalq/problems';
import type { Names } from '../names';
import { compact } from '../reading';
import type { Entry } from '../table';
import type { Value } from '../value';

interface RuleContext {
  readonly shifts: Names<RosterShift>;
  readonly days: number;
}

/** A row of a table, or the settings. */
interface RuleSource {
  get(field: string): Value | undefined;
}

const LIMIT_OF_SHIFT = /^(?:max|maximum|most)[ _.]*(.+?)(?:[ _]shifts?)?$/i;

export function readRules(source: RuleSource, context: RuleContext): RosterRules {
  const count = (field: string): number | undefined => source.get(field)?.count();
  const minutes = (field: string): number | undefined => source.get(field)?.minutes('hour');
  const weekly = (field: string): number | undefined => {
    const value = source.get(field)?.inUnit('hour');
    if (value === undefined) return undefined;
    if (context.days !== 7)
      value.table.file.warnings.add(
        '',
        'hours per week are kept on average over the roster, not in each week',
      );
    return Math.round((value.minutes('hour') * context.days) / 7);
  };
  const limits = source.get('maxShifts');
  const isTotal = limits !== undefined && /^\d+(\.0)?$/.test(limits.text);
  const most = [
    minutes('maxMinutes'),
    weekly('maxWeekly'),
    isTotal ? minutesOfShifts(limits, context) : undefined,
  ].filter((limit) => limit !== undefined);
  return compact({
    minMinutes: minutes('minMinutes') ?? weekly('minWeekly'),
    maxMinutes: most.length > 0 ? Math.min(...most) : undefined,
    maxShifts:
      limits === undefined || isTotal
        ? undefined
        : Object.fromEntries(limits.items().map((item) => limitOf(item, context))),
    minConsecutiveDays: count('minConsecutiveDays'),
    maxConsecutiveDays: count('maxConsecutiveDays'),
    minConsecutiveDaysOff: count('minConsecutiveDaysOff'),
    maxWeekends: count('maxWeekends'),
    minRestMinutes: minutes('minRestMinutes'),
  });
}

/** A row's rules, with its columns such as `Max nights`. */
export function readRulesOfRow(entry: Entry, context: RuleContext): RosterRules {
  const shiftOf = (heading: string): RosterShift | undefined => {
    const name = LIMIT_OF_SHIFT.exec(heading.slice(0, 200))?.[1] ?? '';
    return [name, name.replace(/s$/i, ''), name.replace(/ies$/i, 'y')]
      .map((spelling) => context.shifts.find(spelling))
      .find(Boolean);
  };
  const rules = readRules(entry, context);
  for (const column of entry.table.claim((heading) => shiftOf(heading) !== undefined)) {
    const most = entry.at(column)?.count();
    if (most !== undefined)
      rules.maxShifts = { ...rules.maxShifts, [(shiftOf(column.heading) as RosterShift).id]: most };
  }
  return rules;
}

function limitOf(item: Value, { shifts }: RuleContext): [string, number] {
  const [, name, most] =
    /^(.*[^ :=])[ :=]+(\d+)$/.exec(item.text) ?? item.expected('a number, or limits such as "night: 4"');
  return [shifts.need(item.part(name)).id, item.part(most).count()];
}

/** A limit on shifts of all types is one on minutes, where they are equally long. */
function minutesOfShifts(most: Value, { shifts }: RuleContext): number {
  const [first, ...others] = shifts.items;
  const unlike = others.find((shift) => shiftMinutes(shift) !== shiftMinutes(first));
  if (unlike !== undefined) {
    most.fail(
      `${quote(first.id)} and ${quote(unlike.id)} differ in length, so give "Max hours", or limits such as "${unlike.id}: 4"`,
    );
  }
  return most.count() * shiftMinutes(first);
}
