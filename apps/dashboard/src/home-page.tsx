import type { VNode } from 'preact';
import { BatchTable } from './batches/batch-list';
import { JobTable } from './jobs/job-list';
import { Link } from './navigation/link';
import { api } from './service/connection';
import { useLive } from './service/use-live';
import { SubmitPanel } from './submit/submit-panel';
import { Card, PageHeading } from './ui/parts';

export function HomePage(): VNode {
  const { value: jobs } = useLive((signal) => api().jobs.list({ limit: 8, solutions: false, signal }), []);
  const { value: batches } = useLive((signal) => api().batches.list({ limit: 4, signal }), []);
  return (
    <>
      <PageHeading title="Solve">Schedules, rosters, staffing, assignments and integer programs.</PageHeading>
      <SubmitPanel />
      {jobs?.data.length === 0 && <FirstSteps />}
      {batches !== undefined && batches.data.length > 0 && (
        <Card title="Latest batches" aside={<Link href="/batches">All batches</Link>}>
          <BatchTable batches={batches.data} />
        </Card>
      )}
      {jobs !== undefined && jobs.data.length > 0 && (
        <Card title="Latest jobs" aside={<Link href="/jobs">All jobs</Link>}>
          <JobTable jobs={jobs.data} />
        </Card>
      )}
    </>
  );
}

function FirstSteps(): VNode {
  return (
    <Card title="Nothing has been submitted yet">
      <div class="padded prose">
        <p>Pick an example above to see a solve from start to answer. Or send a folder from a terminal:</p>
        <pre>primalq submit problems/ --url {location.origin} --wait --out results/</pre>
        <p>
          Programs use the <a href="/docs">HTTP API</a>. Whatever is submitted shows up here.
        </p>
      </div>
    </Card>
  );
}
