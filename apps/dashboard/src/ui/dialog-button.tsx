import type { ComponentChildren, VNode } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { onSubmitOf } from './forms';

interface DialogButtonProps {
  readonly label: string;
  readonly title: string;
  readonly confirmation: string;
  readonly isDestructive?: boolean;
  readonly children: ComponentChildren;
  onConfirm(fields: FormData): void;
}

/** A button that asks before it acts. The browser's own dialog holds the focus and gives it back. */
export function DialogButton(props: DialogButtonProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const onSubmit = onSubmitOf((fields) => {
    dialog.current?.close();
    props.onConfirm(fields);
  });
  return (
    <>
      <button type="button" onClick={() => dialog.current?.showModal()}>
        {props.label}
      </button>
      <dialog ref={dialog} aria-labelledby={titleId}>
        <form onSubmit={onSubmit}>
          <h2 id={titleId}>{props.title}</h2>
          {props.children}
          <div class="buttons">
            <button type="button" onClick={() => dialog.current?.close()}>
              Back
            </button>
            <button type="submit" class={props.isDestructive ? 'destructive' : 'primary'}>
              {props.confirmation}
            </button>
          </div>
        </form>
      </dialog>
    </>
  );
}
