import type { JobState, KindName } from '@primalq/problems';

/** A job as it is stored. The parts that are JSON stay text, so that a reply can be put together without parsing. */
export interface JobRow {
  readonly id: string;
  readonly kind: KindName;
  readonly state: JobState;
  readonly priority: number;
  readonly createdAt: number;
  readonly startedAt: number | null;
  readonly finishedAt: number | null;
  readonly nameJson: string;
  readonly metadataJson: string;
  readonly progressJson: string | null;
  readonly errorJson: string;
  /** The result without its solution and conflict. Before the job ends, that of its last checkpoint. */
  readonly summaryJson: string | null;
  /** An object with the solution and the conflict; null where it was not asked for. */
  readonly answerJson: string | null;
}

/** Gives `job_row(id, with_answer)`: one line for each field, which is far cheaper to read than a nested reply. */
export const JOB_ROW = `
local ROW_FIELDS = { 'kind', 'state', 'priority', 'createdAt', 'startedAt', 'finishedAt', 'name', 'metadata', 'progress', 'error', 'summary', 'answer' }

local function job_row(id, with_answer)
  local values = call('HMGET', base .. id, unpack(ROW_FIELDS, 1, #ROW_FIELDS - (with_answer and 0 or 1)))
  if not values[1] then return false end
  if not HAS_ENDED[values[2]] then values[#ROW_FIELDS] = false end
  for at = 1, #ROW_FIELDS do values[at] = values[at] or '' end
  return id .. '\\n' .. table.concat(values, '\\n')
end
`;

export function timeOrNull(text: string | null): number | null {
  return text ? Number(text) : null;
}

export function parseJobRow(row: string): JobRow {
  const [
    id,
    kind,
    state,
    priority,
    createdAt,
    startedAt,
    finishedAt,
    name,
    metadata,
    progress,
    error,
    summary,
    answer,
  ] = row.split('\n');
  return {
    id,
    kind: kind as KindName,
    state: state as JobState,
    priority: Number(priority),
    createdAt: Number(createdAt),
    startedAt: timeOrNull(startedAt),
    finishedAt: timeOrNull(finishedAt),
    nameJson: name || 'null',
    metadataJson: metadata || 'null',
    progressJson: progress || null,
    errorJson: error || 'null',
    summaryJson: summary || null,
    answerJson: answer || null,
  };
}

/** Two JSON objects as one. Neither may be empty. */
export function mergeJson(first: string, second: string | null): string {
  return second === null ? first : `${first.slice(0, -1)},${second.slice(1)}`;
}
