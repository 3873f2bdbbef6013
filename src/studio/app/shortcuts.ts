import { useEffect, useEffectEvent } from 'react';

/** Runs `action` on Ctrl or ⌘ with a key, such as "s" or "shift+z". */
export function useShortcut(keys: string, action: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    if ((event.shiftKey ? 'shift+' : '') + event.key.toLowerCase() !== keys) return;
    // While text is being typed, undo and redo belong to its box.
    const typing = event.target instanceof Element && event.target.hasAttribute('data-draft');
    if (typing && /[zy]$/.test(keys)) return;
    event.preventDefault();
    if (typing && event.target instanceof HTMLElement) event.target.blur();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
