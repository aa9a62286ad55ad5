import type { IconNode } from 'lucide';
import { h, type VNode } from 'preact';

/** Always decoration: the control around it carries the label. */
export function Icon({ icon, size = 20 }: { icon: IconNode; size?: number }): VNode {
  return (
    <svg class="icon" width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
      {icon.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}
