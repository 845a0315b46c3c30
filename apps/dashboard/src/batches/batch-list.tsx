import type { Batch } from '@primalq/problems';
import type { VNode } from 'preact';
import { Link } from '../navigation/link';
import { queryParameter } from '../navigation/location';
import { PAGE_LENGTH, Pager } from '../navigation/pager';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';
import { Ago, Empty, PageHeading, Pending } from '../ui/parts';
import { type Column, Table } from '../ui/table';
import { BatchBadge, describeEnded, ProgressBar, usePace } from './progress';

function PaceFigure({ batch, figure }: { batch: Batch; figure: 'rate' | 'timeLeft' }): VNode {
  return <span>{usePace(batch)[figure]}</span>;
}

const COLUMNS: Column<Batch>[] = [
  {
    heading: 'Batch',
    look: 'name',
    cell: ({ id, name }) => <Link href={`/batches/${id}`}>{name?.trim() || id}</Link>,
  },
  { heading: 'State', cell: (batch) => <BatchBadge batch={batch} /> },
  { heading: 'Progress', look: 'minor', cell: (batch) => <ProgressBar batch={batch} /> },
  { heading: 'Ended', look: 'number', cell: describeEnded },
  { heading: 'Rate', look: 'number minor', cell: (batch) => <PaceFigure batch={batch} figure="rate" /> },
  {
    heading: 'Time left',
    look: 'number minor',
    cell: (batch) => <PaceFigure batch={batch} figure="timeLeft" />,
  },
  { heading: 'Submitted', look: 'number minor', cell: ({ createdAt }) => <Ago time={createdAt} /> },
];

export function BatchTable({ batches }: { batches: readonly Batch[] }): VNode {
  return <Table label="Batches" items={batches} columns={COLUMNS} keyOf={({ id }) => id} />;
}

export function BatchesPage(): VNode {
  const cursor = queryParameter('cursor');
  const { value: page, error } = useLive(
    (signal) => api().batches.list({ cursor, limit: PAGE_LENGTH, signal }),
    [cursor],
  );
  return (
    <>
      <PageHeading title="Batches">The newest first.</PageHeading>
      <div class="card">
        {page === undefined ? (
          <Pending error={error} />
        ) : page.data.length === 0 ? (
          <Empty>
            No batches. <Link href="/">Submit several files at once</Link> to make one.
          </Empty>
        ) : (
          <BatchTable batches={page.data} />
        )}
        <Pager nextCursor={page?.nextCursor ?? null} />
      </div>
    </>
  );
}
