import { ReactFlowProvider } from '@xyflow/react';
import '@xyflow/react/dist/base.css';
import { useEffect, useMemo, useRef } from 'react';
import { useDesign } from '../state/designStore';
import { MenuItem } from '../ui/Menu';
import { Canvas } from './editor/Canvas';
import { cutWire } from './editor/commands';
import './editor/editor.css';
import { resetEditor, useEditor } from './editor/editorStore';
import { Invitation } from './editor/Invitation';
import { onEditorFocus, onEditorKey, renameSelection } from './editor/keys';
import { Palette } from './editor/Palette';
import { StatusLine } from './editor/StatusLine';
import { Toolbar } from './editor/Toolbar';
import { useClipboard } from './editor/useClipboard';
import { useFraming } from './editor/useFraming';
import { useKeptFocus } from './editor/useKeptFocus';
import './figure.css';
import { figureOf } from './geometry/figure';
import { useFaults } from './useFaults';
import { WireMenu } from './WireMenu';

function EditorWireMenu() {
  const pick = useEditor((state) => state.pick);
  if (!pick) return null;
  const reader = pick.branch?.reader;
  return (
    <WireMenu pick={pick} onClose={() => useEditor.setState({ pick: undefined })}>
      <MenuItem onSelect={() => setTimeout(renameSelection)}>Rename</MenuItem>
      <MenuItem onSelect={() => cutWire(pick.signal, reader)}>
        {reader ? `Disconnect from ${reader.block}` : 'Disconnect'}
      </MenuItem>
    </WireMenu>
  );
}

function Workbench() {
  const design = useDesign((state) => state.design);
  const figure = useMemo(() => figureOf(design), [design]);
  const faults = useFaults();
  const editor = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLDivElement>(null);
  const frame = useFraming(canvas, figure);
  const carrying = useEditor(({ ghost }) => ghost !== undefined);
  useClipboard(editor);
  useEffect(() => resetEditor, []);
  // A wire that was begun cannot outlive its port, which undo or another design may take away.
  useEffect(
    () =>
      useDesign.subscribe((now, before) => {
        if (now.design !== before.design && now.cause.kind !== 'result')
          useEditor.setState({ link: undefined });
      }),
    [],
  );
  useKeptFocus(editor, figure);

  return (
    <div
      ref={editor}
      className="diagram-editor"
      role="group"
      aria-label="Diagram editor"
      tabIndex={-1}
      onKeyDownCapture={onEditorKey}
      onFocus={onEditorFocus}
    >
      <Palette canvas={canvas} />
      <Toolbar frame={frame} />
      <div ref={canvas} className="diagram-canvas">
        <Canvas figure={figure} faults={faults} />
        {design.blocks.length === 0 && !carrying && <Invitation />}
      </div>
      <StatusLine faults={faults} />
      <EditorWireMenu />
    </div>
  );
}

/** The diagram editor. It fills its container. */
export default function DiagramEditor() {
  return (
    <ReactFlowProvider>
      <Workbench />
    </ReactFlowProvider>
  );
}
