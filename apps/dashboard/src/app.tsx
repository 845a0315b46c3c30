import type { WorkerStatus } from '@primalq/problems';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { BatchesPage } from './batches/batch-list';
import { BatchPage } from './batches/batch-page';
import { HomePage } from './home-page';
import { JobPage } from './job/job-page';
import { JobsPage } from './jobs/job-list';
import { KeyPage } from './key-page';
import logo from './logo.svg';
import { Link } from './navigation/link';
import { useLocationChanges } from './navigation/location';
import { api, hasApiKey, isPassing, setApiKey, statusOf } from './service/connection';
import { useLive } from './service/use-live';
import { countOf } from './ui/figures';
import { Notice, PageHeading } from './ui/parts';
import { WorkersPage } from './workers-page';

const SECTIONS = { '': 'Solve', jobs: 'Jobs', batches: 'Batches', workers: 'Workers' };
/** A service that is silent for this long is taken for lost. */
const HEARTBEAT_PATIENCE_MS = 8000;

/** A change of key starts everything afresh, so nothing of one tenant's is shown to the next. */
export function App(): VNode {
  const [keyChanges, setKeyChanges] = useState(0);
  const changeKey = (key: string | null, isRemembered = false): void => {
    setApiKey(key, isRemembered);
    setKeyChanges(keyChanges + 1);
  };
  return <Shell key={keyChanges} onKey={changeKey} />;
}

function Shell({ onKey }: { onKey(key: string | null, isRemembered?: boolean): void }): VNode {
  useLocationChanges();
  const [section = '', id, tab] = location.pathname.split('/').filter(Boolean);
  // The list of workers doubles as the heartbeat: it needs the key, the API and Redis.
  const { value: workers, error } = useLive(
    (signal) =>
      api().workers({ signal: AbortSignal.any([signal, AbortSignal.timeout(HEARTBEAT_PATIENCE_MS)]) }),
    [],
    2000,
  );
  const needsKey = statusOf(error) === 401;
  const isLost = isPassing(error);

  return (
    <>
      <a class="skip" href="#content">
        Skip to the content
      </a>
      <header class="top-bar">
        <Link class="brand" href="/">
          <img src={logo} alt="" width="24" height="24" />
          primalq
        </Link>
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([path, name]) => (
            <Link key={path} href={`/${path}`} isCurrent={path === section}>
              {name}
            </Link>
          ))}
          <a href="/docs">API</a>
        </nav>
        {workers && !needsKey && (
          <div class="session">
            <span class={`pulse ${isLost ? 'bad' : workers.length === 0 ? 'warn' : 'good'}`}>
              {isLost ? 'Offline' : countOf(workers.length, 'worker')}
            </span>
            {hasApiKey() && (
              <button type="button" class="small" onClick={() => onKey(null)}>
                Forget key
              </button>
            )}
          </div>
        )}
      </header>
      <main id="content" tabIndex={-1}>
        {error && !needsKey && (
          <div class="stays-in-view">
            <Notice tone="bad" title={isLost ? 'Connection lost' : 'The service refuses this page'}>
              {statusOf(error) === null ? 'The service does not answer.' : error.message}
              {isLost && <p>What you see may be out of date. Trying again…</p>}
            </Notice>
          </div>
        )}
        {!error && workers?.length === 0 && (
          <Notice tone="warn" title="No worker is running">
            Jobs stay queued until one starts: <code>primalq worker --redis URL</code>
          </Notice>
        )}
        {needsKey ? (
          <KeyPage onKey={onKey} />
        ) : (
          workers && <View section={section} id={id} tab={tab} workers={workers} />
        )}
      </main>
    </>
  );
}

interface ViewProps {
  readonly section: string;
  readonly id: string | undefined;
  readonly tab: string | undefined;
  readonly workers: readonly WorkerStatus[];
}

function View({ section, id, tab = '', workers }: ViewProps): VNode {
  switch (section) {
    case '':
      return <HomePage />;
    case 'jobs':
      return id ? <JobPage key={id} id={id} tab={tab} /> : <JobsPage />;
    case 'batches':
      return id ? <BatchPage key={id} id={id} tab={tab} /> : <BatchesPage />;
    case 'workers':
      return <WorkersPage workers={workers} />;
    default:
      return <PageHeading title="There is no such page" />;
  }
}
