import { useViewport } from '@xyflow/react';
import { useState, type KeyboardEvent } from 'react';
import { renameBlock, renameSignal } from '../../../design/wiringEdits/rename';
import { InputError } from '../../../lti/inputError';
import { rewrite } from '../../state/actions';
import { useDesign } from '../../state/designStore';
import type { Point } from '../geometry/plane';
import { markAt } from '../marks';
import { useEditor, type Named } from './editorStore';

/** A text box over a name in the figure. Enter takes the new name, and Escape keeps the old. */
export function NameBox({ kind, name, at }: Named & { readonly at: Point }) {
  const { zoom } = useViewport();
  const [text, setText] = useState(name);
  const [refusal, setRefusal] = useState<string>();
  const close = () => useEditor.setState({ renaming: undefined });

  function commit() {
    if (useEditor.getState().renaming?.name !== name) return;
    const { select, selection } = useDesign.getState();
    try {
      rewrite((design) => (kind === 'block' ? renameBlock : renameSignal)(design, name, text));
      if (kind === 'block') select({ blocks: [text.trim()] });
      else if (selection.signal === name) select({ signal: text.trim() });
      close();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      setRefusal(error.message);
    }
  }

  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'Enter') commit();
    if (key === 'Escape') close();
  }

  return (
    <span className="mark name-box nodrag nopan nokey" style={{ ...markAt(at), scale: 1 / zoom }}>
      <input
        autoFocus
        aria-label={`New name of ${kind} ${name}`}
        aria-invalid={refusal !== undefined}
        value={text}
        size={Math.max(4, text.length + 1)}
        spellCheck={false}
        autoCapitalize="off"
        onFocus={(event) => event.target.select()}
        onChange={(event) => {
          setText(event.target.value);
          setRefusal(undefined);
        }}
        onKeyDown={onKeyDown}
        onBlur={refusal ? close : commit}
      />
      {refusal && <span role="alert">{refusal}</span>}
    </span>
  );
}
