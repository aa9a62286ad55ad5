import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { common } from '../language/common.ts';
import { Button } from './button.tsx';

/** Few enough to draw without a stutter in scrolling. */
const STEP = 24;

interface LongListProps<Item> {
  items: readonly Item[];
  /** When this changes, the list is drawn from its start again. */
  filter?: string;
  children: (shown: readonly Item[]) => ComponentChildren;
}

/** Draws the start of a list, and more as its end scrolls near.  */
export function LongList<Item>({ items, filter, children }: LongListProps<Item>): VNode {
  const [extent, setExtent] = useState({ filter, limit: STEP });
  const limit = extent.filter === filter ? extent.limit : STEP;
  const extend = (): void => setExtent({ filter, limit: limit + STEP });
  useEffect(() => setExtent({ filter, limit: STEP }), [filter]);
  const end = useRef<HTMLDivElement>(null);
  const hasMore = items.length > limit;
  useEffect(() => {
    if (!end.current) return undefined;
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && extend(), {
      root: end.current.closest('main'),
      rootMargin: '800px',
    });
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [limit, filter, hasMore]);
  return (
    <>
      {children(items.slice(0, limit))}
      {hasMore && (
        <div ref={end} class="list-end">
          <Button onClick={extend}>{common.showMore}</Button>
        </div>
      )}
    </>
  );
}

/** Map.groupBy, which Safari has only from 17.4. */
export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
