import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { common } from '../language/common.ts';
import { Button } from './button.tsx';

const STEP = 80;

interface LongListProps<Item> {
  items: readonly Item[];
  children: (shown: readonly Item[]) => ComponentChildren;
}

/** Draws the start of a list, and more as its end scrolls near. A new `key` starts again. */
export function LongList<Item>({ items, children }: LongListProps<Item>): VNode {
  const [limit, setLimit] = useState(STEP);
  const end = useRef<HTMLDivElement>(null);
  const hasMore = items.length > limit;
  useEffect(() => {
    if (!end.current) return undefined;
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && setLimit(limit + STEP), {
      root: end.current.closest('main'),
      rootMargin: '800px',
    });
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [limit, hasMore]);
  return (
    <>
      {children(items.slice(0, limit))}
      {hasMore && (
        <div ref={end} class="list-end">
          <Button onClick={() => setLimit(limit + STEP)}>{common.showMore}</Button>
        </div>
      )}
    </>
  );
}
