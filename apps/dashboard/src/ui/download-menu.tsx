import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Action } from '../service/use-action';

export interface Download {
  readonly label: string;
  readonly extension: string;
  load(): Promise<Uint8Array | string>;
}

/** The browser may still be reading the file when the click returns. */
const KEEP_FILE_MS = 60_000;

/** A plain link could not carry the API key. */
async function save(name: string, { extension, load }: Download): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(
    new Blob([(await load()) as BlobPart], { type: 'application/octet-stream' }),
  );
  link.download = `${name.slice(0, 100)}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FILE_MS);
}

interface MenuProps {
  readonly name: string;
  readonly downloads: readonly Download[];
  readonly action: Action;
}

export function DownloadMenu({ name, downloads, action }: MenuProps): VNode {
  const menu = useRef<HTMLDetailsElement>(null);
  const close = (): void => {
    if (!menu.current?.open) return;
    if (menu.current.contains(document.activeElement)) menu.current.querySelector('summary')?.focus();
    menu.current.open = false;
  };
  useEffect(() => {
    const departure = new AbortController();
    addEventListener('keydown', ({ key }) => key === 'Escape' && close(), departure);
    addEventListener('click', ({ target }) => menu.current?.contains(target as Node) || close(), departure);
    return () => departure.abort();
  }, []);
  return (
    <details class="menu" ref={menu}>
      <summary class="button">Download</summary>
      <div>
        {downloads.map((download) => (
          <button
            key={download.extension}
            type="button"
            onClick={() => {
              close();
              action.run(() => save(name, download));
            }}
          >
            {download.label} <span class="muted">.{download.extension}</span>
          </button>
        ))}
      </div>
    </details>
  );
}
