import { useEffect, useState } from 'preact/hooks';
import { isPassing } from './connection';

const RETRY_MS = 1500;

export interface Live<Value> {
  /** The last that was loaded. It stays while the next is on its way, and through a lost connection. */
  readonly value: Value | undefined;
  readonly error: Error | undefined;
  refresh(): void;
}

/** Milliseconds from one reply to the next request; null to ask no more. */
type Pace<Value> = number | null | ((value: Value) => number | null);

/**
 * Loads a value, and again at the given pace or when `inputs` change. Requests never overlap, and a hidden tab
 * makes none. Streams are not used, since six open tabs would take all of a browser's connections to the host.
 */
export function useLive<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
  pace: Pace<NoInfer<Value>> = 1000,
): Live<Value> {
  const [state, setState] = useState<{ value?: Value; error?: Error }>({});
  const [refreshes, setRefreshes] = useState(0);

  useEffect(() => {
    const departure = new AbortController();
    const { signal } = departure;
    let timer: number | undefined;

    const pollOnceVisible = (): void => {
      if (!document.hidden) void poll();
      else document.addEventListener('visibilitychange', pollOnceVisible, { once: true, signal });
    };
    const poll = async (): Promise<void> => {
      let delayMs: number | null;
      try {
        const value = await load(signal);
        signal.throwIfAborted();
        setState({ value });
        delayMs = typeof pace === 'function' ? pace(value) : pace;
      } catch (caught) {
        if (signal.aborted) return;
        const error = caught as Error;
        setState(({ value }) => (isPassing(error) ? { value, error } : { error }));
        delayMs = isPassing(error) || pace !== null ? RETRY_MS : null;
      }
      if (delayMs !== null) timer = window.setTimeout(pollOnceVisible, delayMs);
    };

    void poll();
    return () => {
      departure.abort();
      clearTimeout(timer);
    };
  }, [...inputs, refreshes]);

  return { value: state.value, error: state.error, refresh: () => setRefreshes((count) => count + 1) };
}
