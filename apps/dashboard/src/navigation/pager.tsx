import type { VNode } from 'preact';
import { Link } from './link';
import { currentHandover, currentHref, hrefWith, queryParameter } from './location';

export const PAGE_LENGTH = 25;

/** Pages a list of the API through the URL's `cursor`. */
export function Pager({ nextCursor }: { nextCursor: string | null }): VNode | null {
  const isFirst = queryParameter('cursor') === undefined;
  if (isFirst && nextCursor === null) return null;
  const { trail = [] } = currentHandover();
  const previous = trail.at(-1);
  return (
    <nav class="pager" aria-label="Pages">
      {!isFirst && (
        <Link key="first" class="button small" href={hrefWith({ cursor: null })}>
          First
        </Link>
      )}
      {previous !== undefined && (
        <Link key="previous" class="button small" href={previous} handover={{ trail: trail.slice(0, -1) }}>
          Previous
        </Link>
      )}
      {nextCursor !== null && (
        <Link
          key="next"
          class="button small"
          href={hrefWith({ cursor: nextCursor })}
          handover={{ trail: [...trail, currentHref()] }}
        >
          Next
        </Link>
      )}
    </nav>
  );
}
