import type { Loose } from '../support/api-caller';
import { startReceiver, verified } from '../support/receiver';

const SECRET = `whsec_${Buffer.from('the secret of the fault tests').toString('base64')}`;

/** Collects the signed messages that tell of a job's or a batch's end. It turns every tenth request away, to be retried. */
export async function startEndingsReceiver() {
  /** By job or batch, then by `webhook-id`. */
  const endings = new Map<string, Map<string, Loose>>();
  const receiver = await startReceiver();
  let requests = 0;
  const url = receiver.url('/', (received) => {
    if (++requests % 10 === 0) return 503;
    const message = verified(received, SECRET);
    const subject = message.data.jobId ?? message.data.batchId;
    endings.set(subject, (endings.get(subject) ?? new Map()).set(received.id, message));
    return 200;
  });
  const events = ['job.completed', 'job.cancelled', 'job.failed', 'batch.completed'];
  return { endings, webhook: { url, secret: SECRET, events }, stop: receiver.stop };
}

export type EndingsReceiver = Awaited<ReturnType<typeof startEndingsReceiver>>;
