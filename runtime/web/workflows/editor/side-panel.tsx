import { X } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { IconButton } from '../../components/button.tsx';
import { common } from '../../language/common.ts';

interface SidePanelProps {
  title: string;
  /** Before and after the title. */
  lead?: ComponentChildren;
  tools?: ComponentChildren;
  onClose?: () => void;
  children: ComponentChildren;
}

/** Beside the canvas, or below it on a phone. */
export function SidePanel({ title, lead, tools, onClose, children }: SidePanelProps): VNode {
  return (
    <section class="side-panel" aria-label={title} tabIndex={-1}>
      <header>
        {lead}
        <h2 class="grow">{title}</h2>
        {tools}
        {onClose && <IconButton icon={X} label={common.close} onClick={onClose} />}
      </header>
      <div class="stack">{children}</div>
    </section>
  );
}
