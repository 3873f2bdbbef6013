import { useEffect, type RefObject } from 'react';
import { pasteText, selectionAsText } from './clipboard';
import { removeSelection } from './commands';
import { isTextBox } from './keys';

/** Copy, cut and paste, while the focus is in the editor. Browsers send these to the page's body. */
export function useClipboard(editor: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    function handle(event: ClipboardEvent) {
      const focus = document.activeElement;
      const { clipboardData, type } = event;
      if (!clipboardData || !editor.current?.contains(focus) || isTextBox(focus)) return;
      const text = type === 'paste' ? clipboardData.getData('text/plain') : selectionAsText();
      if (text === undefined) return;
      event.preventDefault();
      if (type === 'paste') return pasteText(text);
      clipboardData.setData('text/plain', text);
      if (type === 'cut') removeSelection();
    }
    const listening = new AbortController();
    for (const type of ['copy', 'cut', 'paste'] as const) {
      document.addEventListener(type, handle, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [editor]);
}
