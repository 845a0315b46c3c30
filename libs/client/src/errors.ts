import type { Fault, Job } from '@primalq/problems';

/** The service answered, and refused. */
export class ApiError extends Error {
  override readonly name: string = 'ApiError';

  constructor(
    readonly status: number,
    /** The service's own account, without the faults. */
    readonly detail: string,
    /** For bad input: each place and its cause. */
    readonly errors: readonly Fault[] = [],
    readonly retryAfterMs: number | null = null,
  ) {
    const faults = errors.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    super(faults.length > 0 ? faults.join('\n') : detail);
  }

  static async from(response: Response): Promise<ApiError> {
    const body = (await response.json().catch(() => null)) as {
      title?: string;
      detail?: string;
      errors?: Fault[];
    } | null;
    const detail =
      body?.detail ?? body?.title ?? `${response.url} answered ${response.status} ${response.statusText}`;
    const errors = Array.isArray(body?.errors) ? body.errors : [];
    return new ApiError(response.status, detail, errors, readRetryAfter(response.headers.get('retry-after')));
  }
}

function readRetryAfter(header: string | null): number | null {
  if (header === null) return null;
  const ms = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(ms) ? null : Math.max(0, ms);
}

/** The service could not be reached, or the connection broke. */
export class ConnectionError extends Error {
  override readonly name: string = 'ConnectionError';
  /** The system's code, such as `ECONNREFUSED`, where the runtime tells it. */
  readonly code: string | undefined;

  constructor(url: string, cause: unknown) {
    const outer = cause as { message?: string; cause?: { message?: string; code?: string } } | undefined;
    super(`no answer from ${url}: ${outer?.cause?.message || outer?.cause?.code || outer?.message}`, {
      cause,
    });
    this.code = outer?.cause?.code;
  }
}

/** A job failed, or was cancelled before it had a result. */
export class JobError extends Error {
  override readonly name: string = 'JobError';

  constructor(readonly job: Job<unknown>) {
    super(
      `${job.id} ${job.state === 'failed' ? `failed: ${job.error}` : 'was cancelled before it had a result'}`,
    );
  }
}
