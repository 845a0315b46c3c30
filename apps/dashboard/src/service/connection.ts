import { ApiError, ConnectionError, PrimalqClient } from '@primalq/client';

const KEY_ITEM = 'primalq.apiKey';
/** The `Date` header counts whole seconds, so a smaller difference between the clocks cannot be told from none. */
const NOTICEABLE_SKEW_MS = 3000;

let apiKey = withStorage(() => sessionStorage.getItem(KEY_ITEM) ?? localStorage.getItem(KEY_ITEM));
let client = connect();
let skewMs = 0;

/** A browser may be set to refuse storage. The key then lasts until the page is left. */
function withStorage<Value>(use: () => Value): Value | null {
  try {
    return use();
  } catch {
    return null;
  }
}

function connect(): PrimalqClient {
  return new PrimalqClient({
    url: location.origin,
    apiKey: apiKey ?? undefined,
    // The page says that the connection is lost, and asks again by itself.
    retryFor: 0,
    async fetch(input, init) {
      const response = await fetch(input, { ...init, cache: 'no-store' });
      const difference = Date.parse(response.headers.get('date') ?? '') - Date.now();
      skewMs = Math.abs(difference) > NOTICEABLE_SKEW_MS ? difference : 0;
      return response;
    },
  });
}

export function api(): PrimalqClient {
  return client;
}

/** The time by the service's clock, which its timestamps are compared with. */
export function serviceNow(): number {
  return Date.now() + skewMs;
}

export function hasApiKey(): boolean {
  return apiKey !== null;
}

export function setApiKey(key: string | null, isRemembered: boolean): void {
  apiKey = key;
  client = connect();
  withStorage(() => {
    sessionStorage.removeItem(KEY_ITEM);
    localStorage.removeItem(KEY_ITEM);
    if (key !== null) (isRemembered ? localStorage : sessionStorage).setItem(KEY_ITEM, key);
  });
}

export function statusOf(error: Error | undefined): number | null {
  return error instanceof ApiError ? error.status : null;
}

/** Whether the same call may succeed a moment later. */
export function isPassing(error: Error | undefined): boolean {
  return (
    error instanceof ConnectionError ||
    error?.name === 'TimeoutError' ||
    [429, 502, 503, 504].includes(statusOf(error) ?? 0)
  );
}
