import type { Limits, ResultFormat } from '@primalq/client';
import { hasEnded, type Job, type Problem, type SolveOptions } from '@primalq/problems';
import type { VNode } from 'preact';
import { navigate } from '../navigation/location';
import { api } from '../service/connection';
import type { Action } from '../service/use-action';
import { RunControls, SecondsField } from '../ui/controls';
import { DialogButton } from '../ui/dialog-button';
import { type Download, DownloadMenu } from '../ui/download-menu';

const DEFAULT_SECONDS = 60;

export function timeLimitOf(options: SolveOptions | undefined): number {
  return options?.timeLimit ?? DEFAULT_SECONDS;
}

/** More time is of no use to a job that another limit stopped, so that limit goes. */
function extendedLimits({ result }: Job, options: SolveOptions, seconds: number): Limits {
  const spent = (result?.stats.solveMs ?? 0) / 1000;
  const isWaitingOnOtherLimit = result?.stopReason === 'iterationLimit' || result?.stopReason === 'gap';
  const from = isWaitingOnOtherLimit ? spent : Math.max(spent, timeLimitOf(options));
  return {
    timeLimit: Math.ceil(1000 * (from + seconds)) / 1000,
    ...(result?.stopReason === 'iterationLimit' && { iterationLimit: null }),
    ...(result?.stopReason === 'gap' && { gap: 0 }),
  };
}

function hasDates(problem: Problem): boolean {
  return 'calendar' in problem || 'startDate' in problem;
}

function downloadsOf({ id, kind, result }: Job, problem: Problem | undefined): Download[] {
  const hasSolution = Boolean(result?.solution);
  const formats: [ResultFormat, string, boolean][] = [
    ['xlsx', 'Workbook', hasSolution],
    ['csv', 'Table', hasSolution],
    ['svg', 'Chart', hasSolution && kind !== 'linear'],
    ['ics', 'Calendar', hasSolution && problem !== undefined && hasDates(problem)],
    ['sol', 'Solution', hasSolution && kind === 'linear'],
    ['json', 'Result', result !== null],
  ];
  return [
    ...formats.flatMap(([format, label, isOffered]) =>
      isOffered ? { label, extension: format, load: () => api().jobs.download(id, format) } : [],
    ),
    {
      label: 'Problem',
      extension: 'problem.json',
      load: async () => JSON.stringify((await api().jobs.problem(id)).problem),
    },
  ];
}

interface JobActionsProps {
  readonly job: Job;
  readonly request: { readonly problem: Problem; readonly options: SolveOptions } | undefined;
  readonly action: Action;
  onNewLimits(): void;
}

export function JobActions({ job, request, action, onNewLimits }: JobActionsProps): VNode {
  const { jobs } = api();
  const { id, state } = job;
  const giveMoreTime = async (seconds: number): Promise<void> => {
    // Read afresh, since someone else may have changed the limits.
    const { options } = await jobs.problem(id);
    await jobs.resume(id, { options: extendedLimits(job, options, seconds) });
    onNewLimits();
  };
  return (
    <div class="buttons">
      <RunControls
        canPause={state === 'queued' || state === 'running'}
        canResume={state === 'paused' || state === 'cancelled' || state === 'failed'}
        canCancel={!hasEnded(state)}
        action={action}
        send={(command) => jobs[command](id)}
      />
      {job.result?.stopReason !== 'proved' && (
        <DialogButton
          label="More time"
          title="Give the job more time"
          confirmation="Continue solving"
          onConfirm={(fields) => action.run(() => giveMoreTime(Number(fields.get('seconds'))))}
        >
          <p>It continues from its checkpoint. An iteration limit or a gap that stopped it is lifted.</p>
          <SecondsField label="Seconds to add" initial={DEFAULT_SECONDS} />
        </DialogButton>
      )}
      <DownloadMenu
        name={job.name?.trim() || id}
        downloads={downloadsOf(job, request?.problem)}
        action={action}
      />
      <DialogButton
        label="Delete"
        title="Delete this job?"
        confirmation="Delete for good"
        isDestructive
        onConfirm={() =>
          action.run(() =>
            jobs.delete(id).then(() => navigate(job.batchId ? `/batches/${job.batchId}` : '/jobs')),
          )
        }
      >
        <p>This deletes its result, events and checkpoints.</p>
      </DialogButton>
    </div>
  );
}
