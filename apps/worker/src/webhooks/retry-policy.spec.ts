import { readSettings, WORKER_SETTINGS } from '@primalq/runtime';
import { outcomeOf } from './retry-policy';

const { retryDelaysMs } = readSettings(WORKER_SETTINGS, {});
const answer = (status: number | null, retryAfterMs: number | null = null) => ({
  at: '',
  status,
  error: null,
  durationMs: 1,
  retryAfterMs,
});

it('waits 5 s, 5 min, 30 min, 2 h, 5 h, 10 h, 14 h, 20 h and 24 h, with jitter, then gives up', () => {
  [5 / 3600, 5 / 60, 0.5, 2, 5, 10, 14, 20, 24].forEach((hours, failures) => {
    const waits = Array.from(
      { length: 20 },
      () => (outcomeOf(answer(500), failures, retryDelaysMs) as { retryInMs: number }).retryInMs / 3.6e6,
    );
    expect(Math.min(...waits)).toBeGreaterThanOrEqual(hours);
    expect(Math.max(...waits)).toBeLessThanOrEqual(hours * 1.1);
    expect(new Set(waits).size).toBeGreaterThan(1);
  });
  expect(outcomeOf(answer(500), 9, retryDelaysMs)).toBe('failed');
});

it('takes only 2xx for success, and 410 for the end', () => {
  const outcomes = [200, 299, 301, 404, 410, null].map((status) =>
    outcomeOf(answer(status), 0, retryDelaysMs),
  );
  expect(outcomes.map((outcome) => (typeof outcome === 'string' ? outcome : 'retry'))).toEqual([
    'delivered',
    'delivered',
    'retry',
    'retry',
    'failed',
    'retry',
  ]);
});
