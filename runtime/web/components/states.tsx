import { CircleAlert, CircleCheck, type IconNode, Info, TriangleAlert } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import type { Resource } from '../gateway/resource.ts';
import { common } from '../language/common.ts';
import { Button } from './button.tsx';
import { Icon } from './icon.tsx';

export const TONE_ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };
export type Tone = keyof typeof TONE_ICONS;

interface EmptyProps {
  icon: IconNode;
  title: string;
  /** What to do next. */
  advice?: string;
  /** Buttons. */
  children?: ComponentChildren;
}

export function Empty({ icon, title, advice, children }: EmptyProps): VNode {
  return (
    <div class="empty">
      <span class="empty-icon">
        <Icon icon={icon} size={28} />
      </span>
      <h2>{title}</h2>
      {advice && <p>{advice}</p>}
      {children && <div class="row">{children}</div>}
    </div>
  );
}

export function Loading({ label = common.loading }: { label?: string }): VNode {
  return (
    <div class="loading" role="status">
      <span class="spinner" />
      {label}
    </div>
  );
}

export function Failure({ message, onRetry }: { message: string; onRetry: () => unknown }): VNode {
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={common.loadFailed} advice={message}>
        <Button onClick={onRetry}>{common.retry}</Button>
      </Empty>
    </div>
  );
}

interface LoadedProps<Data> {
  resource: Resource<Data>;
  /** What is said while it loads. */
  label?: string;
  children: (data: Data) => ComponentChildren;
}

/** Shows that the resource is loading, or why it failed, until there is data for `children`. */
export function Loaded<Data>({ resource, label, children }: LoadedProps<Data>): VNode {
  if (resource.data !== undefined) return <>{children(resource.data)}</>;
  return resource.error ? <Failure message={resource.error} onRetry={resource.reload} /> : <Loading label={label} />;
}

interface NoticeProps {
  tone?: Tone;
  title?: string;
  action?: ComponentChildren;
  children?: ComponentChildren;
}

export function Notice({ tone = 'info', title, action, children }: NoticeProps): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon icon={TONE_ICONS[tone]} />
      <div class="notice-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {action}
    </div>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone ?? ''}`}>{children}</span>;
}

/** Labelled values; those that are empty are left out. */
export function Facts({ facts }: { facts: readonly (readonly [label: string, value: ComponentChildren])[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value !== '' && value !== null)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
