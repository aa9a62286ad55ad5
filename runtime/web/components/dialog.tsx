import { X } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { common } from '../language/common.ts';
import { Button, IconButton } from './button.tsx';
import { Form, type FormProps } from './form.tsx';

interface DialogProps extends Partial<FormProps> {
  title: string;
  subtitle?: string;
  onClose: () => void;
  wide?: boolean;
  /** Buttons beside the title. */
  tools?: ComponentChildren;
}

/** Open for as long as it is rendered. With `onSubmit` it is a form, with Cancel and Save. */
export function Dialog({
  title,
  subtitle,
  onClose,
  wide,
  tools,
  onSubmit,
  actions,
  children,
  ...form
}: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    const dialog = element.current!;
    dialog.showModal();
    if (!dialog.querySelector('[autofocus]')) dialog.focus();
    return () => queueMicrotask(() => opener?.focus());
  }, []);

  function closeFromBackdrop(event: Event): void {
    // A stray click must not throw a half-filled form away.
    if (event.target === element.current && !onSubmit) onClose();
  }

  return (
    <dialog
      ref={element}
      class={wide ? 'dialog wide' : 'dialog'}
      tabIndex={-1}
      aria-labelledby={titleId}
      onClose={onClose}
      onPointerDown={closeFromBackdrop}
    >
      <header>
        <div class="grow">
          <h2 id={titleId}>{title}</h2>
          {subtitle && <p class="muted">{subtitle}</p>}
        </div>
        {tools}
        <IconButton icon={X} label={common.close} onClick={onClose} />
      </header>
      {onSubmit ? (
        <Form
          {...form}
          onSubmit={onSubmit}
          actions={
            <>
              {actions}
              <Button onClick={onClose}>{common.cancel}</Button>
            </>
          }
        >
          {children}
        </Form>
      ) : (
        <div class="form">
          <div class="form-body stack">{children}</div>
          {actions && <div class="form-footer form-actions">{actions}</div>}
        </div>
      )}
    </dialog>
  );
}
