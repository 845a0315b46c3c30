import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { currentHandover } from '../navigation/location';
import { isPassing, serviceNow, statusOf } from '../service/connection';
import { formatAge, formatTime } from './figures';

export type Tone = 'good' | 'busy' | 'warn' | 'bad' | 'plain';

interface Parent {
  readonly children?: ComponentChildren;
}

interface HeadingProps extends Parent {
  readonly title: string;
  readonly badge?: ComponentChildren;
}

export function PageHeading({ title, badge, children }: HeadingProps): VNode {
  useEffect(() => {
    document.title = `${title} · primalq`;
  }, [title]);
  return (
    <div class="page-heading">
      <div>
        <h1>{title}</h1>
        {badge && <span role="status">{badge}</span>}
      </div>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Card({
  title,
  aside,
  children,
}: Parent & { title: string; aside?: ComponentChildren }): VNode {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside && <div class="aside">{aside}</div>}
      </header>
      {children}
    </section>
  );
}

export function Badge({ tone, children }: Parent & { tone: Tone }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export function Notice({ tone, title, children }: Parent & { tone: Tone; title: string }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Failure({ title, error }: { title: string; error: Error | undefined }): VNode | null {
  if (error === undefined) return null;
  return (
    <Notice tone="bad" title={title}>
      {error.message}
    </Notice>
  );
}

export function SubmissionWarnings(): VNode | null {
  const { warnings = [] } = currentHandover();
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warn" title="Submitted, with warnings">
      {warnings.join('\n')}
    </Notice>
  );
}

export function Empty({ children }: Parent): VNode {
  return <p class="empty">{children}</p>;
}

/** Stands in for what has not loaded. A lost connection is told once, at the top of the page. */
export function Pending({ error }: { error: Error | undefined }): VNode {
  return <Empty>{error === undefined || isPassing(error) ? 'Loading…' : error.message}</Empty>;
}

export function Figures({ figures }: { figures: Readonly<Record<string, string>> }): VNode {
  return (
    <dl class="figures">
      {Object.entries(figures).map(([name, figure]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Ago({ time }: { time: string }): VNode {
  return (
    <time dateTime={time} title={formatTime(time)}>
      {formatAge(serviceNow() - Date.parse(time))}
    </time>
  );
}

/** For content that may be wider than the screen. */
export function Scroller({ label, children }: Parent & { label: string }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard can scroll only what it can focus
    // biome-ignore lint/a11y/useSemanticElements: a fieldset groups controls, and this has none
    <div class="scroller" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}

/** Stands in for the whole page of a job or a batch. */
export function NotLoaded({ noun, error }: { noun: string; error: Error | undefined }): VNode {
  if (statusOf(error) !== 404) return <Pending error={error} />;
  return (
    <PageHeading title={`There is no such ${noun}`}>
      It may have been deleted, have expired, or belong to another key.
    </PageHeading>
  );
}
