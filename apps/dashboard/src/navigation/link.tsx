import type { ComponentChildren, VNode } from 'preact';
import { type Handover, navigate } from './location';

interface LinkProps {
  readonly href: string;
  readonly class?: string;
  readonly isCurrent?: boolean;
  readonly handover?: Handover;
  readonly children: ComponentChildren;
}

export function Link({ href, class: look, isCurrent, handover, children }: LinkProps): VNode {
  const onClick = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(href, handover);
  };
  return (
    <a href={href} class={look} aria-current={isCurrent ? 'page' : undefined} onClick={onClick}>
      {children}
    </a>
  );
}

interface TabsProps {
  readonly base: string;
  /** Names by path; the path of the first is empty. */
  readonly tabs: Readonly<Record<string, string>>;
  readonly current: string;
}

export function Tabs({ base, tabs, current }: TabsProps): VNode {
  return (
    <nav class="tabs" aria-label="Views">
      {Object.entries(tabs).map(([path, name]) => (
        <Link key={path} href={path ? `${base}/${path}` : base} isCurrent={path === current}>
          {name}
        </Link>
      ))}
    </nav>
  );
}
