import { GripVertical } from 'lucide';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { common } from '../language/common.ts';
import { Icon } from './icon.tsx';
import { toastError } from './toast.tsx';

interface SortableProps<Item> {
  items: readonly Item[];
  class: string;
  keyOf: (item: Item) => string;
  nameOf: (item: Item, index: number) => string;
  /** A returned promise that fails becomes a toast. */
  onReorder: (items: Item[]) => unknown;
  children: (item: Item, index: number) => ComponentChildren;
}

/** A list whose rows have a handle that works by mouse, by touch and by the arrow keys. */
export function Sortable<Item>({ items, keyOf, nameOf, onReorder, children, ...rest }: SortableProps<Item>): VNode {
  const [drag, setDrag] = useState<{ from: number; to: number; offset: number }>();
  const list = useRef<HTMLOListElement>(null);
  const grabbedAt = useRef(0);
  const handleToFocus = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // An element that is moved in the document loses the focus.
    handleToFocus.current?.focus();
    handleToFocus.current = null;
  });

  const heightInList = (event: PointerEvent): number => event.clientY - list.current!.getBoundingClientRect().top;

  function move(from: number, to: number): void {
    Promise.resolve(onReorder(items.toSpliced(from, 1).toSpliced(to, 0, items[from]!))).catch(toastError);
  }

  function grab(event: PointerEvent, from: number): void {
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
    grabbedAt.current = heightInList(event);
    setDrag({ from, to: from, offset: 0 });
  }

  function follow(event: PointerEvent): void {
    if (!drag) return;
    const height = heightInList(event);
    const to = ([...list.current!.children] as HTMLElement[]).findLastIndex((row) => row.offsetTop <= height);
    setDrag({ from: drag.from, to: Math.max(to, 0), offset: height - grabbedAt.current });
  }

  function drop(): void {
    if (drag && drag.from !== drag.to) move(drag.from, drag.to);
    setDrag(undefined);
  }

  function step(event: KeyboardEvent, from: number): void {
    const to = { ArrowUp: from - 1, ArrowDown: from + 1 }[event.key];
    if (to === undefined || to < 0 || to >= items.length) return;
    event.preventDefault();
    handleToFocus.current = event.currentTarget as HTMLElement;
    move(from, to);
  }

  function dragClass(index: number): string {
    if (index === drag?.from) return 'dragged';
    if (index === drag?.to) return index < drag.from ? 'drop-above' : 'drop-below';
    return '';
  }

  return (
    <ol ref={list} class={`sortable ${rest.class}`}>
      {items.map((item, index) => (
        <li
          key={keyOf(item)}
          class={dragClass(index)}
          style={{ translate: index === drag?.from ? `0 ${drag.offset}px` : '' }}
        >
          <button
            type="button"
            class="handle"
            aria-label={common.move(nameOf(item, index))}
            onPointerDown={(event) => grab(event, index)}
            onPointerMove={follow}
            onPointerUp={drop}
            onPointerCancel={() => setDrag(undefined)}
            onKeyDown={(event) => step(event, index)}
          >
            <Icon icon={GripVertical} size={18} />
          </button>
          {children(item, index)}
        </li>
      ))}
    </ol>
  );
}
