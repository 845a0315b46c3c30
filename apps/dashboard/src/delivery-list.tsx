import type { Delivery, DeliveryAttempt } from '@primalq/problems';
import type { VNode } from 'preact';
import { queryParameter } from './navigation/location';
import { PAGE_LENGTH, Pager } from './navigation/pager';
import { api, serviceNow } from './service/connection';
import { useAction } from './service/use-action';
import { useLive } from './service/use-live';
import { countOf, formatDuration, formatTime, NO_FIGURE } from './ui/figures';
import { Ago, Badge, Card, Empty, Failure, Pending } from './ui/parts';
import { type Column, Table } from './ui/table';

const TONES = { pending: 'warn', delivered: 'good', failed: 'bad' } as const;

function outcomeOf({ status, error }: DeliveryAttempt): string {
  return status === null ? (error ?? 'no answer') : `HTTP ${status}`;
}

function Attempts({ delivery: { attempts, nextAttemptAt } }: { delivery: Delivery }): VNode {
  const last = attempts.at(-1);
  if (last === undefined) return <span>{NO_FIGURE}</span>;
  const waitMs = nextAttemptAt === null ? 0 : Date.parse(nextAttemptAt) - serviceNow();
  return (
    <details>
      <summary>
        {outcomeOf(last)}, {countOf(attempts.length, 'attempt')}
        {waitMs >= 1000 && `, next in ${formatDuration(waitMs)}`}
      </summary>
      {attempts.map((attempt) => (
        <div key={attempt.at} class="muted">
          {formatTime(attempt.at)}: {outcomeOf(attempt)} after {formatDuration(attempt.durationMs)}
        </div>
      ))}
    </details>
  );
}

export function DeliveryList({ subject }: { subject: { job: string } | { batch: string } }): VNode {
  const cursor = queryParameter('cursor');
  const {
    value: page,
    error,
    refresh,
  } = useLive(
    (signal) => api().deliveries.list({ ...subject, cursor, limit: PAGE_LENGTH, signal }),
    [cursor],
  );
  const action = useAction(refresh);
  const columns: Column<Delivery>[] = [
    { heading: 'Event', cell: ({ type }) => <code>{type}</code> },
    { heading: 'Receiver', look: 'name', cell: ({ url }) => url },
    { heading: 'State', cell: ({ state }) => <Badge tone={TONES[state]}>{state}</Badge> },
    { heading: 'Last answer', cell: (delivery) => <Attempts delivery={delivery} /> },
    { heading: 'Created', look: 'number minor', cell: ({ createdAt }) => <Ago time={createdAt} /> },
    {
      heading: 'Send again',
      look: 'number',
      cell: ({ id }) => (
        <button type="button" class="small" onClick={() => action.run(() => api().deliveries.replay(id))}>
          Replay
        </button>
      ),
    },
  ];
  return (
    <>
      <Failure title="It was not sent again" error={action.error} />
      <Card title="Webhook deliveries">
        {page === undefined ? (
          <Pending error={error} />
        ) : page.data.length === 0 ? (
          <Empty>
            Nothing has been sent. Submit with a <code>webhook</code> to be told of progress and results.
          </Empty>
        ) : (
          <Table label="Deliveries" items={page.data} columns={columns} keyOf={({ id }) => id} />
        )}
        <Pager nextCursor={page?.nextCursor ?? null} />
      </Card>
    </>
  );
}
