import { csvLine } from '@primalq/formats';
import { hasEnded, type ResultSummary } from '@primalq/problems';
import type { JobRow } from '@primalq/store';

export const SUMMARY_HEADER = [
  'id',
  'name',
  'kind',
  'state',
  'status',
  'stopReason',
  'objective',
  'bound',
  'gap',
  'proof',
  'engine',
  'iterations',
  'solveMs',
  'error',
];

export function summaryLine({ id, nameJson, kind, state, summaryJson, errorJson }: JobRow): string {
  const summary: Partial<ResultSummary> = hasEnded(state) ? JSON.parse(summaryJson ?? '{}') : {};
  const { status, stopReason, objective, bound, gap, proof, engine, stats } = summary;
  const figures = [
    status,
    stopReason,
    objective,
    bound,
    gap,
    proof,
    engine,
    stats?.iterations,
    stats?.solveMs,
  ];
  return csvLine([
    id,
    JSON.parse(nameJson),
    kind,
    state,
    ...figures.map((figure) => figure ?? null),
    JSON.parse(errorJson),
  ]);
}
