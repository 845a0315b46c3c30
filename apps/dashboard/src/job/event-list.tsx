import type { JobEvent } from '@primalq/problems';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { countOf, formatNumber, formatTime } from '../ui/figures';
import { Card, Empty } from '../ui/parts';
import { type Column, LongTable } from '../ui/table';

const RESUME_REASONS = {
  request: 'on request',
  crash: 'after its worker was lost',
  turn: 'after giving way to other jobs',
};

function detailsOf(event: JobEvent): string {
  switch (event.type) {
    case 'job.iteration':
    case 'job.improved':
    case 'job.progress': {
      const { iteration, objective, bound } = event.data;
      const figures = `iteration ${formatNumber(iteration)}: objective ${formatNumber(objective)}, bound ${formatNumber(bound)}`;
      if (event.type !== 'job.iteration') return figures;
      const { engine, cycle, sourceRow, pivotColumn } = event.data;
      return `${figures} (${engine}${cycle ? `, ${cycle} cycle, row ${sourceRow}, column ${pivotColumn}` : ''})`;
    }
    case 'job.checkpointed':
      return `iteration ${formatNumber(event.data.iteration)}: ${countOf(event.data.bytes, 'byte')}`;
    case 'job.resumed':
      return `from iteration ${formatNumber(event.data.fromIteration)}, ${RESUME_REASONS[event.data.reason]}`;
    case 'checkpoint.damaged':
      return event.data.fallback === 'start' ? 'started afresh' : 'went back to the one before';
    case 'job.completed':
    case 'job.cancelled':
    case 'job.failed':
      return event.data.error ?? event.data.result?.status ?? '';
    case 'events.skipped':
      return `${countOf(event.data.count, 'iteration')} no longer kept`;
    default:
      return '';
  }
}

const COLUMNS: Column<JobEvent>[] = [
  { heading: 'Time', look: 'minor', cell: ({ timestamp }) => formatTime(timestamp) },
  { heading: 'Event', cell: ({ type }) => <code>{type}</code> },
  { heading: 'Details', look: 'name', cell: detailsOf },
];

export function EventList({ events }: { events: readonly JobEvent[] }): VNode {
  const newestFirst = useMemo(() => events.toReversed(), [events]);
  return (
    <Card title="Events" aside="The newest first. Iterations are listed for short jobs only.">
      {events.length === 0 ? (
        <Empty>Nothing has happened yet.</Empty>
      ) : (
        <LongTable label="Events" items={newestFirst} columns={COLUMNS} />
      )}
    </Card>
  );
}
