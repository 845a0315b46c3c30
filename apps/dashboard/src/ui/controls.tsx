import type { VNode } from 'preact';
import type { Action } from '../service/use-action';

export function SecondsField({ label, initial }: { label: string; initial: number }): VNode {
  return (
    <label class="field">
      {label}
      <input name="seconds" type="number" min="0.001" step="any" required defaultValue={String(initial)} />
    </label>
  );
}

interface RunControlsProps {
  readonly canPause: boolean;
  readonly canResume: boolean;
  readonly canCancel: boolean;
  readonly action: Action;
  send(command: 'pause' | 'resume' | 'cancel'): Promise<unknown>;
}

/** Pause and Resume are one button, which therefore keeps the focus. */
export function RunControls({ canPause, canResume, canCancel, action, send }: RunControlsProps): VNode {
  return (
    <>
      {(canPause || canResume) && (
        <button
          type="button"
          class={canResume ? 'primary' : undefined}
          aria-disabled={action.isBusy}
          onClick={() => action.run(() => send(canResume ? 'resume' : 'pause'))}
        >
          {canResume ? 'Resume' : 'Pause'}
        </button>
      )}
      {canCancel && (
        <button type="button" aria-disabled={action.isBusy} onClick={() => action.run(() => send('cancel'))}>
          Cancel
        </button>
      )}
    </>
  );
}
