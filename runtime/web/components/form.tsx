import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../gateway/api.ts';
import { common } from '../language/common.ts';
import { Button } from './button.tsx';
import { Notice } from './states.tsx';

export interface FormProps {
  /** What it throws is shown above the buttons, and the entries stay. */
  onSubmit: () => unknown;
  submitLabel?: string;
  submitKind?: 'primary' | 'danger';
  submitDisabled?: boolean;
  /** Keeps the buttons of a long form on the screen. */
  pinned?: boolean;
  /** Buttons before the one that submits. */
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Form({
  onSubmit,
  submitLabel,
  submitKind,
  submitDisabled,
  pinned,
  actions,
  children,
}: FormProps): VNode {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState('');
  const footer = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (error) footer.current?.scrollIntoView({ block: 'nearest' });
  }, [error]);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    event.stopPropagation();
    if (isBusy) return;
    setBusy(true);
    setError('');
    try {
      await onSubmit();
    } catch (failure) {
      setError(messageOf(failure));
    }
    setBusy(false);
  }

  return (
    <form class="form" onSubmit={submit}>
      <div class="form-body stack">{children}</div>
      <div class={pinned ? 'form-footer pinned' : 'form-footer'} ref={footer}>
        {error && <Notice tone="error">{error}</Notice>}
        <div class="form-actions">
          {actions}
          <Button submit kind={submitKind ?? 'primary'} busy={isBusy} disabled={submitDisabled}>
            {submitLabel ?? common.save}
          </Button>
        </div>
      </div>
    </form>
  );
}
