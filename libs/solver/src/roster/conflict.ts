import {
  NO_LIMITS,
  type ResolvedEmployee,
  type ResolvedRoster,
  type RosterLimits,
  RosterRuleNames,
} from '@primalq/problems';
import { searchThoroughly } from './construction';
import type { RosterContext } from './context';
import { rowRulesOf } from './rows/row-rules';

export interface ConflictState {
  readonly employee: number;
  /** Positions of the rules that are known to clash. The first `needed` of them cannot be left out. */
  suspects: number[] | null;
  needed: number;
  /** How many to leave out in the next test. */
  stride: number;
}

/** One employee's rules, while some are being put back. */
interface Draft {
  readonly limits: RosterLimits;
  readonly maxShifts: number[];
  readonly musts: ResolvedEmployee['musts'];
  readonly notFollowedBy: (readonly number[])[];
}

interface Rule {
  readonly name: string;
  impose(draft: Draft): void;
}

/** Leaves out rules of an employee who has no valid row, for as long as those that remain still clash. */
export class ConflictSearch {
  private readonly rules: Rule[];

  constructor(
    private readonly context: RosterContext,
    readonly state: ConflictState,
  ) {
    this.rules = listRules(context.roster, context.roster.employees[state.employee]);
  }

  /** Makes one test. Returns the rules that clash once none of them can be left out. */
  narrow(): string[] | null {
    const { state, rules } = this;
    state.suspects ??= [...rules.keys()];
    const rest = state.suspects.toSpliced(state.needed, state.stride);
    if (this.clash(rest)) [state.suspects, state.stride] = [rest, Math.min(2 * state.stride, rules.length)];
    else if (state.stride > 1) state.stride >>= 1;
    else state.needed++;
    return state.needed < state.suspects.length ? null : state.suspects.map((rule) => rules[rule].name);
  }

  private clash(positions: readonly number[]): boolean {
    const { roster, cellCosts } = this.context;
    const draft: Draft = {
      limits: { ...NO_LIMITS },
      maxShifts: roster.duties.map(() => Infinity),
      musts: [],
      notFollowedBy: roster.duties.map(() => []),
    };
    for (const position of positions) this.rules[position].impose(draft);
    const duties = roster.duties.map((duty, index) => ({
      ...duty,
      notFollowedBy: draft.notFollowedBy[index],
    }));
    const rules = rowRulesOf({ ...roster, duties }, { ...roster.employees[this.state.employee], ...draft });
    cellCosts.fill(0);
    return searchThoroughly(this.context, rules).bound === Infinity;
  }
}

function listRules(roster: ResolvedRoster, employee: ResolvedEmployee): Rule[] {
  const names = new RosterRuleNames(roster, employee);
  const rules: Rule[] = [];
  const add = (name: string, impose: Rule['impose']): number => rules.push({ name, impose });
  roster.duties.forEach(({ notFollowedBy }, duty) => {
    const most = employee.maxShifts[duty];
    if (notFollowedBy.length > 0)
      add(names.succession(duty), (draft) => draft.notFollowedBy.splice(duty, 1, notFollowedBy));
    if (most < Infinity) add(names.maxShifts(duty), (draft) => draft.maxShifts.splice(duty, 1, most));
  });
  for (const must of employee.musts) add(names.must(must), (draft) => draft.musts.push(must));
  for (const [name, limit] of Object.entries(employee.limits) as [keyof RosterLimits, number][]) {
    if (limit !== NO_LIMITS[name])
      add(names.limit(name), (draft) => Object.assign(draft.limits, { [name]: limit }));
  }
  return rules;
}
