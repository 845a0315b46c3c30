import { toJson } from './encode';
import { ApiError, ConnectionError } from './errors';
import { Backoff, isPassing, type RetryPolicy, wasTurnedAway } from './retry';

export interface ClientOptions {
  /** Where the service is. The default is `http://127.0.0.1:3000`. */
  readonly url?: string;
  readonly apiKey?: string;
  /** Seconds for which a call is tried again after a lost connection, a 429 or a 503. The default is 60. */
  readonly retryFor?: number;
  /** Called before each wait for another attempt. */
  onRetry?(error: Error, delayMs: number): void;
  /** In place of the global `fetch`. */
  readonly fetch?: typeof fetch;
}

export interface Call {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly path: string;
  readonly query?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly json?: unknown;
  /** Makes the body anew for each attempt. */
  readonly upload?: () => Promise<Blob | ReadableStream<Uint8Array>>;
  /** Whether a failure allows another attempt. By default, any passing one does if a repeat is harmless. */
  readonly mayRetry?: (error: unknown) => boolean;
  readonly signal?: AbortSignal;
}

export const DEFAULT_URL = 'http://127.0.0.1:3000';
/** A service that has never answered is more likely misnamed than restarting. */
const FIRST_CONTACT_PATIENCE_MS = 1500;

/** HTTP with the key, errors and retries that every call shares. */
export class Transport {
  readonly url: string;
  private readonly policy: RetryPolicy;
  private hasMadeContact = false;

  constructor(private readonly options: ClientOptions) {
    const { protocol, origin, pathname } = new URL(options.url ?? DEFAULT_URL);
    if (!/^https?:$/.test(protocol)) throw new TypeError('The url must start with http:// or https://.');
    if (/[^!-~]/.test(options.apiKey ?? ''))
      throw new TypeError('The API key must be ASCII, with no spaces.');
    this.url = origin + pathname.replace(/\/+$/, '');
    this.policy = { patienceMs: (options.retryFor ?? 60) * 1000, onRetry: options.onRetry };
  }

  backoff(signal: AbortSignal | undefined): Backoff {
    return new Backoff(this.policy, signal);
  }

  async json<Reply>(call: Call): Promise<Reply> {
    const text = await this.send(call, (response) => response.text());
    try {
      return text === '' ? (undefined as Reply) : JSON.parse(text);
    } catch {
      throw new Error(`${this.url} did not answer in JSON; is it a primalq service?`);
    }
  }

  async bytes(call: Call): Promise<Uint8Array> {
    return new Uint8Array(await this.send(call, (response) => response.arrayBuffer()));
  }

  /** The body as text, piece by piece. Retries end once it has begun; a break after that throws. */
  async *stream(call: Call): AsyncGenerator<string, void> {
    const body = await this.send(call, async (response) => response.body);
    if (body === null) return;
    const reader = body.getReader();
    const decoder = new TextDecoder();
    try {
      for (;;) {
        const { done, value } = await reader.read().catch((error) => {
          call.signal?.throwIfAborted();
          throw new BrokenStream(this.url, error);
        });
        if (done) return;
        yield decoder.decode(value, { stream: true });
      }
    } finally {
      await reader.cancel().catch(() => undefined);
    }
  }

  private async send<Body>(call: Call, read: (response: Response) => Promise<Body>): Promise<Body> {
    const isHarmless = (call.method ?? 'GET') === 'GET' || call.headers?.['idempotency-key'] !== undefined;
    const mayRetry = call.mayRetry ?? (isHarmless ? isPassing : wasTurnedAway);
    const backoff = this.backoff(call.signal);
    const startedAt = Date.now();
    for (;;) {
      try {
        return await this.attempt(call, read);
      } catch (error) {
        const isNobodyThere = error instanceof ConnectionError && !this.hasMadeContact;
        if (!mayRetry(error) || (isNobodyThere && Date.now() - startedAt > FIRST_CONTACT_PATIENCE_MS))
          throw error;
        await backoff.after(error as Error);
      }
    }
  }

  private async attempt<Body>(call: Call, read: (response: Response) => Promise<Body>): Promise<Body> {
    const { apiKey, fetch: request = fetch } = this.options;
    const headers = {
      accept: 'application/json',
      authorization: apiKey ? `Bearer ${apiKey}` : undefined,
      'content-type': call.json === undefined ? undefined : 'application/json',
      ...call.headers,
    };
    const body = call.json === undefined ? await call.upload?.() : toJson(call.json);
    // To follow a redirect, fetch would keep a copy of the whole upload.
    const streaming = body instanceof ReadableStream ? ({ duplex: 'half', redirect: 'error' } as const) : {};
    const init = {
      method: call.method,
      headers: new Headers(given(headers)),
      body,
      signal: call.signal,
      ...streaming,
    };
    const query = String(new URLSearchParams(given(call.query ?? {})));

    let response: Response;
    try {
      response = await request(`${this.url}${call.path}${query && `?${query}`}`, init);
      this.hasMadeContact = true;
      if (response.ok) return await read(response);
    } catch (error) {
      call.signal?.throwIfAborted();
      const failure = new ConnectionError(this.url, error);
      this.hasMadeContact ||= ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET'].includes(failure.code ?? '');
      throw failure;
    }
    throw await ApiError.from(response);
  }
}

/** A stream broke after it had begun, so its reader can continue where it was. */
export class BrokenStream extends ConnectionError {}

function given(fields: NonNullable<Call['query']>): [string, string][] {
  return Object.entries(fields).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [[name, String(value)]],
  );
}

/** A path in which each id stays one segment, whatever it holds. */
export function route(parts: TemplateStringsArray, ...ids: string[]): string {
  if (ids.some((id) => typeof id !== 'string' || /^\.{0,2}$/.test(id)))
    throw new TypeError('An id is missing.');
  return String.raw(parts, ...ids.map(encodeURIComponent));
}
