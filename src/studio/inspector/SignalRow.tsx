import type { ReactNode } from 'react';
import { isLoose, widthOf } from '../../design/wiringEdits/ports';
import { renameSignal } from '../../design/wiringEdits/rename';
import { resizeSignal } from '../../design/wiringEdits/widths';
import { edit, rewrite } from '../state/actions';
import { useDesign } from '../state/designStore';
import { NumberInput, TextInput } from '../ui/inputs';
import { Row } from '../ui/layout';

/** A signal's name and width. */
export function SignalRow(props: { caption: string; signal: string; children?: ReactNode }) {
  const { caption, signal, children } = props;
  const width = useDesign(({ design }) => widthOf(design, signal));

  const loose = isLoose(signal);

  function rename(typed: string) {
    const { selection, select } = useDesign.getState();
    const to = typed.trim();
    // Naming a loose port wires it, which changes the loop.
    (loose ? edit : rewrite)((design) => renameSignal(design, signal, to));
    if (selection.signal === signal) select({ signal: to });
  }

  const resize = (next: number) => edit((design) => resizeSignal(design, signal, next));

  return (
    <Row label={caption}>
      {children}
      <TextInput
        label={
          loose ? `Signal of a loose ${caption.toLowerCase()}` : `Name of the signal ${signal}`
        }
        value={loose ? '' : signal}
        placeholder="not connected"
        onCommit={rename}
      />
      <span className="width" title="Width: the number of channels">
        ×<NumberInput label={`Width of ${signal}`} value={width} onChange={resize} />
      </span>
    </Row>
  );
}
