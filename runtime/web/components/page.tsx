import { ArrowLeft } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { common } from '../language/common.ts';
import { IconButton } from './button.tsx';

interface PageProps {
  title: string;
  /** Where the back arrow leads. */
  back?: string;
  actions?: ComponentChildren;
  /** `fill` takes the whole width and height and leaves scrolling to the contents. */
  layout?: 'wide' | 'narrow' | 'fill';
  children?: ComponentChildren;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · ycznwl`;
  }, [title]);
}

export function Page({ title, back, actions, layout = 'wide', children }: PageProps): VNode {
  useTitle(title);
  return (
    <div class={`page ${layout}`}>
      <header class="page-header">
        <div class="page-title">
          {back && <IconButton icon={ArrowLeft} label={common.back} href={back} />}
          <h1>{title}</h1>
        </div>
        {actions && <div class="row page-actions">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

interface CardProps {
  title?: string;
  description?: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ title, description, actions, children }: CardProps): VNode {
  return (
    <section class="card padded stack" aria-label={title}>
      {title && (
        <header class="card-header">
          <div class="grow">
            <h2>{title}</h2>
            {description && <p class="muted">{description}</p>}
          </div>
          {actions}
        </header>
      )}
      {children}
    </section>
  );
}

export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: readonly { label: string; href: string; current: boolean }[];
}): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <a key={tab.href} href={tab.href} aria-current={tab.current ? 'page' : undefined}>
          {tab.label}
        </a>
      ))}
    </nav>
  );
}
