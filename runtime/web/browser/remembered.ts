import { type Signal, signal } from '@preact/signals';

/** A choice that this browser keeps and shares between its tabs. Where storage is barred, it lasts for the visit. */
export function remembered(name: string): Signal<string | null> {
  const key = `ycznwl.${name}`;
  const choice = signal<string | null>(null);
  try {
    choice.value = localStorage.getItem(key);
  } catch {
    return choice;
  }
  choice.subscribe((value) => (value === null ? localStorage.removeItem(key) : localStorage.setItem(key, value)));
  addEventListener('storage', (event) => {
    if (event.key === key) choice.value = event.newValue;
  });
  return choice;
}
