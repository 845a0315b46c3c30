import { type Batch, JOB_STATES, type Job } from '@primalq/problems';
import type { VNode } from 'preact';
import { Link } from '../navigation/link';
import { hrefWith, queryParameter } from '../navigation/location';
import { PAGE_LENGTH, Pager } from '../navigation/pager';
import { api } from '../service/connection';
import { useLive } from '../service/use-live';
import { formatDuration, formatGap, formatNumber, NO_FIGURE } from '../ui/figures';
import { Ago, Empty, PageHeading, Pending } from '../ui/parts';
import { type Column, Table } from '../ui/table';
import { JobBadge } from './job-badge';

const COLUMNS: Column<Job>[] = [
  {
    heading: 'Job',
    look: 'name',
    cell: ({ id, name }) => <Link href={`/jobs/${id}`}>{name?.trim() || id}</Link>,
  },
  { heading: 'Kind', look: 'minor', cell: ({ kind }) => kind },
  { heading: 'State', cell: (job) => <JobBadge job={job} /> },
  { heading: 'Objective', look: 'number', cell: ({ progress }) => formatNumber(progress.objective) },
  { heading: 'Gap', look: 'number minor', cell: ({ progress }) => formatGap(progress.gap) },
  { heading: 'Iterations', look: 'number minor', cell: ({ progress }) => formatNumber(progress.iteration) },
  {
    heading: 'Solving time',
    look: 'number minor',
    cell: ({ result }) => (result === null ? NO_FIGURE : formatDuration(result.stats.solveMs)),
  },
  { heading: 'Submitted', look: 'number minor', cell: ({ createdAt }) => <Ago time={createdAt} /> },
];

export function JobTable({ jobs }: { jobs: readonly Job[] }): VNode {
  return <Table label="Jobs" items={jobs} columns={COLUMNS} keyOf={({ id }) => id} />;
}

/** One page of all jobs or of a batch's. The service filters and pages, so the number of jobs does not matter. */
export function JobList({ batch }: { batch?: Batch }): VNode {
  const state = JOB_STATES.find((known) => known === queryParameter('state'));
  const cursor = queryParameter('cursor');
  const { value: page, error } = useLive(
    (signal) =>
      api().jobs.list({ batch: batch?.id, state, cursor, limit: PAGE_LENGTH, solutions: false, signal }),
    [state, cursor, batch?.state],
  );
  return (
    <div class="card">
      <nav class="filters" aria-label="Filter by state">
        {[undefined, ...JOB_STATES].map((filter) => (
          <Link
            key={filter}
            href={hrefWith({ state: filter ?? null, cursor: null })}
            isCurrent={filter === state}
          >
            {filter ?? 'all'}
            {batch && <span class="count"> {formatNumber(filter ? batch.counts[filter] : batch.total)}</span>}
          </Link>
        ))}
      </nav>
      {page === undefined ? (
        <Pending error={error} />
      ) : page.data.length === 0 ? (
        <Empty>
          No {state} jobs{cursor && ' on this page'}.{' '}
          {!batch && !state && !cursor && <Link href="/">Submit the first.</Link>}
        </Empty>
      ) : (
        <JobTable jobs={page.data} />
      )}
      <Pager nextCursor={page?.nextCursor ?? null} />
    </div>
  );
}

export function JobsPage(): VNode {
  return (
    <>
      <PageHeading title="Jobs">The newest submission first.</PageHeading>
      <JobList />
    </>
  );
}
