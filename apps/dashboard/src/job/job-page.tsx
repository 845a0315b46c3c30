import { hasEnded, type Job, type Result, type StopReason } from '@primalq/problems';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { DeliveryList } from '../delivery-list';
import { JobBadge } from '../jobs/job-badge';
import { Link, Tabs } from '../navigation/link';
import { api, serviceNow } from '../service/connection';
import { useAction } from '../service/use-action';
import { useLive } from '../service/use-live';
import { formatDuration, formatGap, formatNumber, NO_FIGURE } from '../ui/figures';
import { Ago, Card, Failure, Figures, Notice, NotLoaded, PageHeading, SubmissionWarnings } from '../ui/parts';
import { Answer } from './answer';
import { convergenceOf } from './convergence';
import { ConvergenceCard } from './convergence-card';
import { EventList } from './event-list';
import { JobActions, timeLimitOf } from './job-actions';
import { SolutionTables } from './solution-tables';
import { TableauCard } from './tableau-card';
import { useJobEvents } from './use-job-events';

const TABS = { '': 'Overview', tableau: 'Tableau', events: 'Events', webhooks: 'Webhooks' };

const STOPS: Record<Exclude<StopReason, 'proved'>, string> = {
  gap: 'stopped within the gap asked for',
  timeLimit: 'stopped at its time limit',
  iterationLimit: 'stopped at its iteration limit',
  memoryLimit: 'stopped at the memory limit',
  cancelled: 'stopped early',
};

function describeEnd({ stopReason, proof, engine }: Result): string {
  if (stopReason !== 'proved') return STOPS[stopReason];
  return `proved ${proof === 'exact' ? 'exactly' : 'in floating point'} by the ${engine} engine`;
}

/** A job with a proof never changes. One that has stopped changes only if someone else resumes it. */
function paceOf({ state, result }: Job): number | null {
  if (result?.stopReason === 'proved') return null;
  return hasEnded(state) ? 5000 : 500;
}

export function JobPage({ id, tab }: { id: string; tab: string }): VNode {
  const {
    value: job,
    error,
    refresh,
  } = useLive<Job>((signal) => api().jobs.get(id, { signal }), [id], paceOf);
  if (job === undefined) return <NotLoaded noun="job" error={error} />;
  return <LoadedJob job={job} tab={tab} onChange={refresh} />;
}

function LoadedJob({ job, tab, onChange }: { job: Job; tab: string; onChange(): void }): VNode {
  const { id, batchId, progress, result } = job;
  const request = useLive((signal) => api().jobs.problem(id, { signal }), [job.finishedAt], null);
  const action = useAction(onChange);
  const events = useJobEvents(job);
  const convergence = useMemo(() => convergenceOf(events, job, serviceNow()), [events, job]);
  const solveMs = result?.stats.solveMs ?? 1000 * (convergence.samples.at(-1)?.seconds ?? 0);

  return (
    <>
      <div class="page-top">
        <PageHeading title={job.name?.trim() || id} badge={<JobBadge job={job} />}>
          {job.kind} · {result && job.state !== 'failed' && `${describeEnd(result)} · `}
          submitted <Ago time={job.createdAt} />
          {batchId && (
            <>
              {' in '}
              <Link href={`/batches/${batchId}`}>a batch</Link>
            </>
          )}
          {' · '}
          <code>{id}</code>
        </PageHeading>
        <JobActions job={job} request={request.value} action={action} onNewLimits={request.refresh} />
      </div>
      <Failure title="That did not work" error={action.error} />
      <SubmissionWarnings />
      {job.error !== null && (
        <Notice tone="bad" title="The job failed">
          {job.error}
        </Notice>
      )}
      <div class="card">
        <Figures
          figures={{
            Objective: formatNumber(progress.objective),
            Bound: formatNumber(progress.bound),
            Gap: formatGap(progress.gap),
            Iterations: formatNumber(progress.iteration),
            'Solving time': job.startedAt === null ? NO_FIGURE : formatDuration(solveMs),
            'Time limit': request.value
              ? formatDuration(1000 * timeLimitOf(request.value.options))
              : NO_FIGURE,
          }}
        />
      </div>
      <Tabs base={`/jobs/${id}`} tabs={TABS} current={tab} />
      {tab === 'tableau' ? (
        <TableauCard job={job} />
      ) : tab === 'events' ? (
        <EventList events={events} />
      ) : tab === 'webhooks' ? (
        <DeliveryList subject={{ job: id }} />
      ) : (
        <>
          <Answer key={job.finishedAt} job={job} problem={request.value?.problem} />
          <ConvergenceCard job={job} convergence={convergence} />
          {result?.solution && <SolutionTables kind={job.kind} solution={result.solution} />}
          {job.metadata !== null && (
            <Card title="Metadata">
              <div class="padded prose">
                <pre>{JSON.stringify(job.metadata, null, 2)}</pre>
              </div>
            </Card>
          )}
        </>
      )}
    </>
  );
}
