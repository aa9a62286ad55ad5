import { useLayoutEffect } from 'preact/hooks';

const GAP = 6;
const MARGIN = 8;

interface ElementRef {
  readonly current: HTMLElement | null;
}

/** Keeps a fixed-position panel beside its anchor and on the screen, so that no scrolling parent clips it. */
export function useFloating(anchor: ElementRef, panel: ElementRef, align: 'start' | 'end'): void {
  useLayoutEffect(() => {
    if (!panel.current || !anchor.current) return undefined;
    const [anchorElement, element] = [anchor.current, panel.current];
    function place(): void {
      const box = anchorElement.getBoundingClientRect();
      const below = (visualViewport?.height ?? innerHeight) - box.bottom - GAP - MARGIN;
      const above = box.top - GAP - MARGIN;
      const opensUp = below < Math.min(element.scrollHeight, 240) && above > below;
      element.style.setProperty('--anchor-width', `${box.width}px`);
      element.style.setProperty('--room', `${opensUp ? above : below}px`);
      const left = align === 'start' ? box.left : box.right - element.offsetWidth;
      element.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - element.offsetWidth - MARGIN))}px`;
      element.style.top = `${opensUp ? box.top - GAP - element.offsetHeight : box.bottom + GAP}px`;
    }
    place();
    addEventListener('scroll', place, true);
    addEventListener('resize', place);
    return () => {
      removeEventListener('scroll', place, true);
      removeEventListener('resize', place);
    };
  });
}
