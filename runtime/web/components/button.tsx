import type { IconNode } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './icon.tsx';
import { toastError } from './toast.tsx';

interface ButtonProps {
  kind?: 'plain' | 'primary' | 'quiet' | 'danger';
  icon?: IconNode;
  /** Makes it a link. */
  href?: string;
  submit?: boolean;
  disabled?: boolean;
  busy?: boolean;
  pressed?: boolean;
  /** For a button whose contents do not name it. */
  label?: string;
  /** While a returned promise is pending the button is busy; a failure becomes a toast. */
  onClick?: () => unknown;
  children?: ComponentChildren;
}

export function Button(props: ButtonProps): VNode {
  const { kind = 'plain', icon, href, label, children } = props;
  const [isWaiting, setWaiting] = useState(false);
  const isBusy = isWaiting || props.busy;

  function click(event: Event): void {
    // Not `disabled`, which would take the keyboard focus away.
    if (isBusy) event.preventDefault();
    const result = isBusy ? undefined : props.onClick?.();
    if (!(result instanceof Promise)) return;
    setWaiting(true);
    result.catch(toastError).finally(() => setWaiting(false));
  }

  const shared = { class: `button ${kind}${children ? '' : ' icon-only'}`, 'aria-label': label, title: label };
  const contents = (
    <>
      {icon && <Icon icon={icon} size={children ? 18 : 20} />}
      {children && <span>{children}</span>}
    </>
  );
  if (href)
    return (
      <a {...shared} href={href}>
        {contents}
      </a>
    );
  return (
    <button
      {...shared}
      type={props.submit ? 'submit' : 'button'}
      disabled={props.disabled}
      aria-busy={isBusy}
      aria-pressed={props.pressed}
      onClick={click}
    >
      {contents}
    </button>
  );
}

export function IconButton(props: Omit<ButtonProps, 'children'> & { icon: IconNode; label: string }): VNode {
  return <Button kind="quiet" {...props} />;
}

interface FileButtonProps extends Pick<ButtonProps, 'kind' | 'icon' | 'children'> {
  accept: string;
  onFile: (file: File) => unknown;
}

export function FileButton({ kind = 'plain', icon, accept, onFile, children }: FileButtonProps): VNode {
  async function choose(input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    // Emptied, so that choosing the same file again is a change too.
    input.value = '';
    if (file) await onFile(file);
  }
  return (
    <label class={`button ${kind}`}>
      {icon && <Icon icon={icon} size={18} />}
      <span>{children}</span>
      <input
        class="unseen"
        type="file"
        accept={accept}
        onChange={(event) => choose(event.currentTarget).catch(toastError)}
      />
    </label>
  );
}
