import { useLayoutEffect } from 'preact/hooks';

/** Keys are written like `Delete` and `Control+Shift+z`. Control stands for Command too. */
export function useShortcuts(actions: Record<string, () => unknown>, { whileTyping = false } = {}): void {
  useLayoutEffect(() => {
    function press(event: KeyboardEvent): void {
      const target = event.target as Element;
      if (event.defaultPrevented || event.altKey || target.closest('dialog')) return;
      if (!whileTyping && target.closest('input, textarea, select, [role=menu]')) return;
      const isChord = event.ctrlKey || event.metaKey;
      const keys = isChord ? `Control+${event.shiftKey ? 'Shift+' : ''}${event.key?.toLowerCase()}` : event.key;
      if (!Object.hasOwn(actions, keys)) return;
      event.preventDefault();
      actions[keys]!();
    }
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  });
}
