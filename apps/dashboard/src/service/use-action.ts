import { useRef, useState } from 'preact/hooks';

export interface Action {
  readonly isBusy: boolean;
  readonly error: Error | undefined;
  /** Does nothing while an earlier one is under way, so a double click acts once. */
  run(work: () => Promise<unknown>): void;
}

export function useAction(afterwards?: () => void): Action {
  const isUnderWay = useRef(false);
  const [state, setState] = useState<{ isBusy: boolean; error?: Error }>({ isBusy: false });
  const settle = (error?: Error): void => {
    isUnderWay.current = false;
    setState({ isBusy: false, error });
    afterwards?.();
  };
  return {
    isBusy: state.isBusy,
    error: state.error,
    run(work) {
      if (isUnderWay.current) return;
      isUnderWay.current = true;
      setState({ isBusy: true });
      work().then(() => settle(), settle);
    },
  };
}
