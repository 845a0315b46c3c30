import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { hasApiKey } from './service/connection';
import { onSubmitOf } from './ui/forms';
import { Notice, PageHeading } from './ui/parts';

export function KeyPage({ onKey }: { onKey(key: string, isRemembered: boolean): void }): VNode {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  return (
    <form
      class="card key-form"
      onSubmit={onSubmitOf((fields) => onKey(String(fields.get('key')).trim(), fields.has('remember')))}
    >
      <PageHeading title="This service needs a key">
        Its operator sets the keys in <code>PRIMALQ_API_KEYS</code>.
      </PageHeading>
      {hasApiKey() && <Notice tone="bad" title="That key is not known" />}
      <label class="field">
        API key
        <input
          ref={field}
          name="key"
          type="password"
          required
          pattern="\s*[!-~]+\s*"
          title="A key is ASCII, with no spaces."
          autocomplete="off"
        />
      </label>
      <label class="choice">
        <input name="remember" type="checkbox" /> Remember it in this browser
      </label>
      <button type="submit" class="primary">
        Continue
      </button>
    </form>
  );
}
