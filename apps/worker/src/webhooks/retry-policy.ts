import type { DeliveryOutcome } from '@primalq/store';
import type { Sent } from './sender';

export const GONE = 410;
/** Each wait is stretched by up to this share, so that messages that failed together do not return together. */
const JITTER = 0.1;
const LONGEST_RETRY_AFTER_MS = 24 * 3600 * 1000;

/** What follows an attempt that came after `failures` failed ones. */
export function outcomeOf(
  { status, retryAfterMs }: Sent,
  failures: number,
  delaysMs: readonly number[],
): DeliveryOutcome {
  if (status !== null && status >= 200 && status < 300) return 'delivered';
  if (status === GONE || failures >= delaysMs.length) return 'failed';
  const asked = Math.min(retryAfterMs ?? 0, LONGEST_RETRY_AFTER_MS);
  // The receiver knows best when it will be back, whether that is sooner or later than the schedule.
  return { retryInMs: (asked || delaysMs[failures]) * (1 + JITTER * Math.random()) };
}
