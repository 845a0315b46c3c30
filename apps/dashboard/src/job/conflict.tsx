import type { LinearProblem, Problem } from '@primalq/problems';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Card } from '../ui/parts';
import { type Column, LongTable } from '../ui/table';

type Constraint = NonNullable<LinearProblem['constraints']>[number];

const MOST_TERMS_SHOWN = 8;

function formulaOf({ terms, min, max, equal }: Constraint): string {
  const written = Object.entries(terms).map(([id, coefficient]) => {
    const size = String(coefficient).replace(/^[+-]/, '');
    return `${Number(coefficient) < 0 ? '−' : '+'} ${size === '1' ? '' : `${size} `}${id}`;
  });
  const shown = written.length > MOST_TERMS_SHOWN ? [...written.slice(0, MOST_TERMS_SHOWN), '+ …'] : written;
  const sum = shown.join(' ').replace(/^\+ /, '') || '0';
  if ((equal ?? null) !== null) return `${sum} = ${equal}`;
  if ((max ?? null) === null) return `${sum} ≥ ${min}`;
  return (min ?? null) === null ? `${sum} ≤ ${max}` : `${min} ≤ ${sum} ≤ ${max}`;
}

/** What each member of a conflict asks for, where its name alone does not say. */
function demandsIn(problem: Problem | undefined, members: readonly string[]): Map<string, string> {
  if (problem?.kind === 'staffing')
    return new Map(problem.demand.map((needed, period) => [`period ${period}`, `${needed} on duty`]));
  if (problem?.kind !== 'linear') return new Map();
  const wanted = new Set(members);
  return new Map(
    (problem.constraints ?? []).flatMap((constraint, position): [string, string][] => {
      const name = constraint.id ?? `constraints[${position}]`;
      return wanted.has(name) ? [[name, formulaOf(constraint)]] : [];
    }),
  );
}

export function Conflict({
  members,
  problem,
}: {
  members: readonly string[];
  problem: Problem | undefined;
}): VNode {
  const demands = useMemo(() => demandsIn(problem, members), [problem, members]);
  const columns: Column<string>[] = [{ heading: 'In conflict', look: 'name', cell: (member) => member }];
  if (demands.size > 0)
    columns.push({ heading: 'Asks for', look: 'name', cell: (member) => demands.get(member) });
  return (
    <Card title="Why there is no solution">
      <p class="padded">These cannot all hold at once. Relax or remove at least one of them.</p>
      <LongTable label="Conflict" items={members} columns={columns} />
    </Card>
  );
}
