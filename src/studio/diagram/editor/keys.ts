import type { FocusEvent, KeyboardEvent } from 'react';
import { disconnect } from '../../../design/wiringEdits/connect';
import { GRID } from '../../../design/wiringEdits/layout';
import { removePort, takesPorts } from '../../../design/wiringEdits/portCount';
import { blockNamed, isLoose, signalAt, type Port } from '../../../design/wiringEdits/ports';
import { useDesign } from '../../state/designStore';
import { EAST, moved, NORTH, SOUTH, WEST, type Point } from '../geometry/plane';
import { duplicate } from './clipboard';
import { change, cutWire, flip, nudge, removeSelection, selectBlocks } from './commands';
import { resetEditor, useEditor } from './editorStore';

const ARROWS: Readonly<Record<string, Point>> = {
  ArrowRight: EAST,
  ArrowDown: SOUTH,
  ArrowLeft: WEST,
  ArrowUp: NORTH,
};

export const isTextBox = (target: EventTarget | null): boolean =>
  target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;

/** Begins to rename the selected block or signal. */
export function renameSelection(): void {
  const { blocks, signal } = useDesign.getState().selection;
  if (blocks.length === 1) useEditor.setState({ renaming: { kind: 'block', name: blocks[0] } });
  else if (signal !== undefined) useEditor.setState({ renaming: { kind: 'signal', name: signal } });
}

/** Unplugs a wired port, and removes a loose one if its block can do without. */
export function clearPort(port: Port): void {
  change((design) => {
    if (!isLoose(signalAt(design, port))) return disconnect(design, [port]);
    return takesPorts(blockNamed(design, port.block), port.side)
      ? removePort(design, port)
      : design;
  });
}

/** What the Tab key last brought the focus to. A click selects by itself, so it does not count. */
let tabbedTo: Element | undefined;

export function onEditorFocus({ target }: FocusEvent): void {
  tabbedTo = target.matches(':focus-visible') ? target : undefined;
}

/** A key acts on what was tabbed to, so that is selected first. */
function selectFocused(): void {
  const holder = tabbedTo?.closest('[data-id], [data-signal]');
  const [block, signal] = ['data-id', 'data-signal'].map((name) => holder?.getAttribute(name));
  const { selection, select } = useDesign.getState();
  if (signal) select({ signal });
  else if (block && !selection.blocks.includes(block)) selectBlocks([block]);
}

function remove(): void {
  const { pick } = useEditor.getState();
  resetEditor();
  if (pick) cutWire(pick.signal, pick.branch?.reader);
  else removeSelection();
}

function actionFor({
  key,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
}: KeyboardEvent): (() => void) | undefined {
  if (altKey) return undefined;
  if (ctrlKey || metaKey) {
    if (key === 'a')
      return () => selectBlocks(useDesign.getState().design.blocks.map(({ name }) => name));
    return key === 'd' ? duplicate : undefined;
  }
  if (key === 'Delete' || key === 'Backspace') return remove;
  if (useEditor.getState().pick) return undefined;
  if (Object.hasOwn(ARROWS, key))
    return () => nudge(moved({ x: 0, y: 0 }, ARROWS[key], GRID * (shiftKey ? 5 : 1)));
  if (key === 'F2') return renameSelection;
  return key.toLowerCase() === 'f' ? flip : undefined;
}

/** The editor's shortcuts. They come before React Flow's own, which know nothing of the grid. */
export function onEditorKey(event: KeyboardEvent): void {
  if (isTextBox(event.target)) return;
  if (event.key === 'Escape') {
    if (!useEditor.getState().link && !useEditor.getState().pick) selectBlocks([]);
    return useEditor.setState({ link: undefined });
  }
  // Ports and menus have keys of their own.
  const ownKeys = event.target instanceof Element && event.target.closest('.port, [role=menu]');
  const action = ownKeys && !useEditor.getState().pick ? undefined : actionFor(event);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  selectFocused();
  action();
}
