import { computed, signal } from '@preact/signals';

const hash = signal(location.hash);

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** `#/scenes/abc?tab=log` has the path `['scenes', 'abc']`. */
export const route = computed(() => {
  const [path = '', query = ''] = hash.value.slice(1).split('?');
  return { path: path.split('/').filter(Boolean).map(decode), query: new URLSearchParams(query) };
});

export function href(...path: string[]): string {
  return `#/${path.map(encodeURIComponent).join('/')}`;
}

/** For the page's own moves, such as after saving. Unlike a link or the Back button, it passes any guard. */
export function navigate(target: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', target);
  hash.value = location.hash;
}

type Guard = (target: string) => boolean | Promise<boolean>;
let guard: Guard | undefined;

/** Until the returned function is called, `mayLeave` is asked before the user goes elsewhere. */
export function guardNavigation(mayLeave: Guard): () => void {
  guard = mayLeave;
  return () => {
    if (guard === mayLeave) guard = undefined;
  };
}

addEventListener('hashchange', async () => {
  const target = location.hash;
  if (!guard || (await guard(target))) hash.value = target;
  else history.pushState(null, '', hash.value || '#/');
});
