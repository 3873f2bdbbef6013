import { useEffect, type RefObject } from 'react';
import type { Figure } from '../geometry/figure';
import { useEditor } from './editorStore';

/** Keeps the editor's keys working when what had the focus is deleted, closed or left behind. */
export function useKeptFocus(
  editor: RefObject<HTMLElement | null>,
  { parts, wires }: Figure,
): void {
  const closed = useEditor(({ renaming, pick }) => !renaming && !pick);
  useEffect(() => {
    const lost = document.activeElement === document.body;
    if (closed && lost) editor.current?.focus({ preventScroll: true });
  }, [editor, closed, wires.length]);
  useEffect(() => {
    const stale = document.activeElement?.closest('.react-flow__node, .diagram-tools, .invitation');
    if (stale ?? document.activeElement === document.body)
      editor.current?.focus({ preventScroll: true });
  }, [editor, parts.length]);
}
