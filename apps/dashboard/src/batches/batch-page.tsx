import type { Batch } from '@primalq/problems';
import type { VNode } from 'preact';
import { DeliveryList } from '../delivery-list';
import { JobList } from '../jobs/job-list';
import { Tabs } from '../navigation/link';
import { navigate } from '../navigation/location';
import { api, serviceNow } from '../service/connection';
import { type Action, useAction } from '../service/use-action';
import { useLive } from '../service/use-live';
import { RunControls, SecondsField } from '../ui/controls';
import { DialogButton } from '../ui/dialog-button';
import { DownloadMenu } from '../ui/download-menu';
import { countOf, formatDuration, formatNumber, NO_FIGURE } from '../ui/figures';
import { Ago, Failure, Figures, NotLoaded, PageHeading, SubmissionWarnings } from '../ui/parts';
import { BatchBadge, describeEnded, ProgressBar, usePace } from './progress';

const TABS = { '': 'Jobs', webhooks: 'Webhooks' };

export function BatchPage({ id, tab }: { id: string; tab: string }): VNode {
  const { value: batch, error, refresh } = useLive((signal) => api().batches.get(id, { signal }), [id]);
  const action = useAction(refresh);
  if (batch === undefined) return <NotLoaded noun="batch" error={error} />;
  return (
    <>
      <div class="page-top">
        <PageHeading title={batch.name?.trim() || id} badge={<BatchBadge batch={batch} />}>
          {countOf(batch.total, 'job')} · submitted <Ago time={batch.createdAt} /> · <code>{id}</code>
        </PageHeading>
        <BatchActions batch={batch} action={action} />
      </div>
      <Failure title="That did not work" error={action.error} />
      <SubmissionWarnings />
      <BatchFigures batch={batch} />
      <Tabs base={`/batches/${id}`} tabs={TABS} current={tab} />
      {tab === 'webhooks' ? <DeliveryList subject={{ batch: id }} /> : <JobList batch={batch} />}
    </>
  );
}

function BatchFigures({ batch }: { batch: Batch }): VNode {
  const { rate, timeLeft } = usePace(batch);
  const { startedAt, finishedAt } = batch;
  const end = finishedAt === null ? serviceNow() : Date.parse(finishedAt);
  return (
    <div class="card">
      <Figures
        figures={{
          Ended: describeEnded(batch),
          Failed: formatNumber(batch.counts.failed),
          Rate: rate,
          Elapsed: startedAt === null ? NO_FIGURE : formatDuration(end - Date.parse(startedAt)),
          'Time left': timeLeft,
        }}
      />
      <ProgressBar batch={batch} />
    </div>
  );
}

function BatchActions({ batch, action }: { batch: Batch; action: Action }): VNode {
  const { batches } = api();
  const { id, state, counts } = batch;
  const isActive = counts.queued + counts.running > 0;
  return (
    <div class="buttons">
      <RunControls
        canPause={isActive}
        canResume={!isActive && counts.paused + counts.cancelled > 0}
        canCancel={state !== 'completed'}
        action={action}
        send={(command) => batches[command](id)}
      />
      <DialogButton
        label="More time"
        title="Give every job more time"
        confirmation="Continue solving"
        onConfirm={(fields) =>
          action.run(() => batches.resume(id, { options: { timeLimit: Number(fields.get('seconds')) } }))
        }
      >
        <p>Each job without a proof continues from its checkpoint, cancelled ones too.</p>
        <SecondsField label="Seconds for each job, counting those it has had" initial={300} />
      </DialogButton>
      <DownloadMenu
        name={batch.name?.trim() || id}
        action={action}
        downloads={[
          { label: 'Summary table', extension: 'csv', load: () => batches.download(id, 'csv') },
          { label: 'All results', extension: 'ndjson', load: () => batches.download(id, 'ndjson') },
        ]}
      />
      <DialogButton
        label="Delete"
        title="Delete this batch?"
        confirmation="Delete for good"
        isDestructive
        onConfirm={() => action.run(() => batches.delete(id).then(() => navigate('/batches')))}
      >
        <p>This deletes {countOf(batch.total, 'job')} and every result.</p>
      </DialogButton>
    </div>
  );
}
