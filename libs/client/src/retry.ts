import { ApiError, ConnectionError } from './errors';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 3000;

export interface RetryPolicy {
  readonly patienceMs: number;
  onRetry?(error: Error, delayMs: number): void;
}

/** Whether the service turned the request away without acting on it. */
export function wasTurnedAway(error: unknown): boolean {
  if (error instanceof ConnectionError) return error.code === 'ECONNREFUSED';
  return error instanceof ApiError && (error.status === 429 || error.status === 503);
}

/** Whether the same request may succeed later. It may also have taken effect already. */
export function isPassing(error: unknown): boolean {
  if (error instanceof ConnectionError || wasTurnedAway(error)) return true;
  if (!(error instanceof ApiError)) return false;
  // A 409 with Retry-After means that the first request with this key is still being handled.
  return [408, 502, 504].includes(error.status) || (error.status === 409 && error.retryAfterMs !== null);
}

/** Spaces out the attempts of one call, and ends them when the policy's patience is used up. */
export class Backoff {
  private delayMs = FIRST_DELAY_MS;
  private deadline: number | null = null;

  constructor(
    private readonly policy: RetryPolicy,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Waits until the next attempt is due, or throws `error` if there is to be none. */
  async after(error: Error): Promise<void> {
    this.deadline ??= Date.now() + this.policy.patienceMs;
    // Jitter keeps the clients of a restarted service from all coming back at once.
    const jittered = this.delayMs * (0.5 + Math.random() / 2);
    const delayMs = Math.max(jittered, (error instanceof ApiError && error.retryAfterMs) || 0);
    if (Date.now() + delayMs > this.deadline) throw error;
    this.delayMs = Math.min(2 * this.delayMs, LONGEST_DELAY_MS);
    this.policy.onRetry?.(error, delayMs);
    await sleep(delayMs, this.signal);
  }

  /** After progress, a new failure starts with a short delay and full patience. */
  reset(): void {
    this.delayMs = FIRST_DELAY_MS;
    this.deadline = null;
  }
}

export function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const onAbort = (): void => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', onAbort);
      resolve();
    }, ms);
    signal?.addEventListener('abort', onAbort, { once: true });
  });
}
