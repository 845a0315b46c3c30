import type { WorkerStatus } from '@primalq/problems';
import type { VNode } from 'preact';
import { JobTable } from './jobs/job-list';
import { api, serviceNow } from './service/connection';
import { useLive } from './service/use-live';
import { countOf, formatDuration } from './ui/figures';
import { Card, Empty, PageHeading } from './ui/parts';

export function WorkersPage({ workers }: { workers: readonly WorkerStatus[] }): VNode {
  const { value: running } = useLive(
    (signal) => api().jobs.list({ state: 'running', solutions: false, limit: 1000, signal }),
    [],
  );
  const runningById = new Map(running?.data.map((job) => [job.id, job]));
  const threads = workers.reduce((sum, worker) => sum + worker.threads, 0);
  const busy = workers.reduce((sum, worker) => sum + worker.busyThreads, 0);
  return (
    <>
      <PageHeading title="Workers">
        {busy} of {countOf(threads, 'thread')} busy
      </PageHeading>
      {workers.map((worker) => {
        const jobs = worker.jobs.flatMap((id) => runningById.get(id) ?? []);
        const upFor = formatDuration(serviceNow() - Date.parse(worker.startedAt));
        return (
          <Card
            key={worker.id}
            title={`${worker.host}, process ${worker.pid}`}
            aside={`${worker.busyThreads} of ${countOf(worker.threads, 'thread')} busy · up ${upFor}`}
          >
            {jobs.length > 0 ? (
              <JobTable jobs={jobs} />
            ) : (
              <Empty>
                {worker.busyThreads === 0 ? 'Idle.' : "Busy with short jobs, or with other keys' jobs."}
              </Empty>
            )}
          </Card>
        );
      })}
    </>
  );
}
