import type { SolveOptions } from '@primalq/problems';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { navigate } from '../navigation/location';
import { api } from '../service/connection';
import { useAction } from '../service/use-action';
import { onSubmitOf } from '../ui/forms';
import { Failure } from '../ui/parts';
import { droppedFiles } from './dropped-files';
import { EXAMPLES, exampleUrl, loadExample, TEMPLATE_KINDS } from './examples';
import { submitFiles } from './submit-files';

/** Takes files that are dropped anywhere on the page, and tells whether some are being held over it. */
function useDrops(onDrop: (files: Promise<File[]>) => void): boolean {
  const [isHeldOver, setHeldOver] = useState(false);
  useLayoutEffect(() => {
    const departure = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setHeldOver(event.type === 'dragover');
      if (event.type === 'drop') onDrop(droppedFiles(event.dataTransfer));
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, departure);
    return () => departure.abort();
  }, []);
  return isHeldOver;
}

function optionsIn(form: HTMLFormElement): SolveOptions {
  const fields = new FormData(form);
  const seconds = fields.get('seconds');
  return {
    method: fields.get('method') as SolveOptions['method'],
    timeLimit: seconds ? Number(seconds) : undefined,
  };
}

export function SubmitPanel(): VNode {
  const form = useRef<HTMLFormElement>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const action = useAction();
  const submit = (files: Promise<File[]> | File[]): void =>
    action.run(async () => {
      if (!form.current?.reportValidity()) return;
      const options = optionsIn(form.current);
      const { href, warnings } = await submitFiles(api(), await files, options);
      navigate(href, { warnings });
    });
  const isHeldOver = useDrops(submit);
  const onChosen = (): void => {
    const input = chooser.current as HTMLInputElement;
    if (input.files?.length) submit([...input.files]);
    // So that the same file, once mended, can be chosen again.
    input.value = '';
  };

  return (
    <>
      <Failure title="Nothing was submitted" error={action.error} />
      <form
        class="card submit"
        ref={form}
        aria-busy={action.isBusy}
        onSubmit={onSubmitOf(() => chooser.current?.click())}
      >
        <div class={isHeldOver ? 'drop-zone held-over' : 'drop-zone'}>
          <h2 aria-live="polite">{action.isBusy ? 'Submitting…' : 'Drop files or a folder here'}</h2>
          <p class="muted">JSON, Excel, CSV, MPS, LP or a benchmark format. Several make a batch.</p>
          <button type="submit" class="primary">
            Choose files
          </button>
          <input ref={chooser} type="file" multiple hidden onChange={onChosen} />
          <p class="muted templates">
            Spreadsheets to start from:
            {TEMPLATE_KINDS.map((kind) => (
              <a key={kind} href={exampleUrl(`${kind}.xlsx`)} download={`${kind}.xlsx`}>
                {kind}
              </a>
            ))}
          </p>
        </div>
        <div class="examples">
          <h2>Or try an example</h2>
          {EXAMPLES.map((example) => (
            <button
              key={example.file}
              type="button"
              onClick={() => submit(Promise.all([loadExample(example)]))}
            >
              {example.title}
              <span class="muted">{example.description}</span>
            </button>
          ))}
        </div>
        <div class="options">
          <label class="choice">
            Time limit in seconds
            <input name="seconds" type="number" min="0.001" step="any" placeholder="60" />
          </label>
          <label class="choice">
            Method
            <select name="method">
              <option value="auto">Automatic</option>
              <option value="primal">Primal algorithm only</option>
            </select>
          </label>
        </div>
      </form>
    </>
  );
}
