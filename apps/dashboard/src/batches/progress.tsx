import type { Batch } from '@primalq/problems';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { STATE_TONES } from '../jobs/job-badge';
import { serviceNow } from '../service/connection';
import { formatDuration, formatNumber, formatRoughly, NO_FIGURE } from '../ui/figures';
import { Badge } from '../ui/parts';
import { endedIn, PaceMeter } from './pace';

const BAR_ORDER = ['completed', 'failed', 'cancelled', 'running', 'paused'] as const;

export function BatchBadge({ batch: { state } }: { batch: Batch }): VNode {
  return <Badge tone={STATE_TONES[state]}>{state}</Badge>;
}

export function describeEnded(batch: Batch): string {
  return `${formatNumber(endedIn(batch))} of ${formatNumber(batch.total)}`;
}

export function ProgressBar({ batch }: { batch: Batch }): VNode {
  const { counts, total } = batch;
  return (
    <div
      class="progress"
      role="progressbar"
      aria-label="Jobs ended"
      aria-valuemax={total}
      aria-valuenow={endedIn(batch)}
    >
      {BAR_ORDER.map((state) => (
        <span
          key={state}
          class={STATE_TONES[state]}
          style={{ width: `${(100 * counts[state]) / (total || 1)}%` }}
        />
      ))}
    </div>
  );
}

function formatRate(jobsPerSecond: number): string {
  return jobsPerSecond >= 1
    ? `${formatRoughly(jobsPerSecond)}/s`
    : `${formatRoughly(60 * jobsPerSecond)}/min`;
}

export function usePace(batch: Batch): { rate: string; timeLeft: string } {
  const [meter] = useState(() => new PaceMeter());
  const { jobsPerSecond, msLeft } = useMemo(() => meter.read(batch, serviceNow()), [batch]);
  return {
    rate: jobsPerSecond === null ? NO_FIGURE : formatRate(jobsPerSecond),
    timeLeft: msLeft === null ? NO_FIGURE : formatDuration(Math.max(1000, msLeft)),
  };
}
