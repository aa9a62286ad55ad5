import { EllipsisVertical, type IconNode } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useFloating } from './floating.ts';
import { Icon } from './icon.tsx';
import { toastError } from './toast.tsx';

export interface MenuItem {
  label: string;
  icon: IconNode;
  danger?: boolean;
  /** A returned promise that fails becomes a toast. */
  onSelect: () => unknown;
}

interface MenuProps {
  label: string;
  items: readonly MenuItem[];
  /** The button's face and class; three dots unless given. */
  children?: ComponentChildren;
  class?: string;
}

export function Menu({ label, items, children, class: buttonClass = 'button quiet icon-only' }: MenuProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  useFloating(button, panel, 'end');
  useLayoutEffect(() => {
    if (!isOpen) return undefined;
    panel.current?.querySelector('button')?.focus();
    const closeFromOutside = ({ target }: Event): void => {
      if (![panel, button].some((part) => part.current?.contains(target as Node))) setOpen(false);
    };
    addEventListener('pointerdown', closeFromOutside, true);
    return () => removeEventListener('pointerdown', closeFromOutside, true);
  }, [isOpen]);

  function close(): void {
    button.current?.focus();
    setOpen(false);
  }

  function moveFocus(event: KeyboardEvent): void {
    const entries = [...panel.current!.querySelectorAll('button')];
    const index = entries.indexOf(document.activeElement as HTMLButtonElement);
    const next = { ArrowDown: (index + 1) % entries.length, ArrowUp: index - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) entries.at(next)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    if (event.key !== 'Tab') event.preventDefault();
  }

  function select(item: MenuItem): void {
    close();
    Promise.resolve(item.onSelect()).catch(toastError);
  }

  return (
    <>
      <button
        ref={button}
        type="button"
        class={buttonClass}
        aria-label={label}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        {children ?? <Icon icon={EllipsisVertical} />}
      </button>
      {isOpen && (
        <div ref={panel} class="floating menu" role="menu" aria-label={label} onKeyDown={moveFocus}>
          {items.map((item) => (
            <button
              key={item.label}
              type="button"
              role="menuitem"
              class={item.danger ? 'danger' : ''}
              onClick={() => select(item)}
            >
              <Icon icon={item.icon} size={18} />
              {item.label}
            </button>
          ))}
        </div>
      )}
    </>
  );
}
