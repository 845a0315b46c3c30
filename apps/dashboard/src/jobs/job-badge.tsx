import type { Job, JobState, Status } from '@primalq/problems';
import type { VNode } from 'preact';
import { Badge, type Tone } from '../ui/parts';

export const STATE_TONES: Record<JobState, Tone> = {
  queued: 'plain',
  running: 'busy',
  paused: 'warn',
  completed: 'good',
  cancelled: 'plain',
  failed: 'bad',
};

const STATUS_TONES: Record<Status, Tone> = {
  optimal: 'good',
  feasible: 'good',
  infeasible: 'bad',
  unbounded: 'warn',
  unknown: 'warn',
};

/** A completed job is shown by what it found. */
export function JobBadge({ job: { state, result } }: { job: Job }): VNode {
  return state === 'completed' && result !== null ? (
    <Badge tone={STATUS_TONES[result.status]}>{result.status}</Badge>
  ) : (
    <Badge tone={STATE_TONES[state]}>{state}</Badge>
  );
}
