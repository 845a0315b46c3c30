import { useLayoutEffect, useState } from 'preact/hooks';

/** What one view hands to the next. It lives in the history entry, so it survives a reload. */
export interface Handover {
  /** The earlier pages of a list, which a cursor alone cannot lead back to. */
  readonly trail?: readonly string[];
  /** What the reader of a submitted file passed over. */
  readonly warnings?: readonly string[];
}

export function navigate(href: string, handover: Handover = {}): void {
  const subjectOf = (): string => location.pathname.split('/', 3).join('/');
  const subjectBefore = subjectOf();
  if (href !== currentHref()) history.pushState(handover, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
  // A tab, a filter or a pager keeps the focus. A new page starts at its top, as after a real load.
  if (subjectOf() === subjectBefore) return;
  scrollTo(0, 0);
  document.querySelector('main')?.focus({ preventScroll: true });
}

/** Renders the caller again whenever the URL changes. */
export function useLocationChanges(): void {
  const [, setChanges] = useState(0);
  useLayoutEffect(() => {
    const onChange = (): void => setChanges((count) => count + 1);
    addEventListener('popstate', onChange);
    return () => removeEventListener('popstate', onChange);
  }, []);
}

export function currentHref(): string {
  return location.pathname + location.search;
}

export function currentHandover(): Handover {
  return history.state ?? {};
}

export function queryParameter(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** The current URL with some parameters changed, or dropped where they are null. */
export function hrefWith(changes: Readonly<Record<string, string | null>>): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url.pathname + url.search;
}
