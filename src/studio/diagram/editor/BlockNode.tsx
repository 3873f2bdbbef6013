import { useReactFlow, type Node, type NodeProps } from '@xyflow/react';
import type { CSSProperties, KeyboardEvent } from 'react';
import { toggleSign } from '../../../design/wiringEdits/blocks';
import { isLoose, portLabel } from '../../../design/wiringEdits/ports';
import { blockType } from '../../../loop/blocks';
import { BlockSymbol, needsCaption } from '../BlockSymbol';
import { pinTarget } from '../geometry/hits';
import { signsOf } from '../geometry/labels';
import { gripOf, type Part, type Pin } from '../geometry/parts';
import type { Point } from '../geometry/plane';
import { captionPoint, markAt, Name, SignGlyph } from '../marks';
import { change } from './commands';
import { useEditor } from './editorStore';
import { clearPort } from './keys';
import { beginLink, dragLink, finishLink } from './linking';

export type PartNode = Node<{ part: Part; faults: string[] }, 'part'>;

/** The style of a mark at a point of the figure, inside its block's node. */
const within = ({ body }: Part, { x, y }: Point) => markAt({ x: x - body.left, y: y - body.top });

function PortButton({ part, pin }: { part: Part; pin: Pin }) {
  const { screenToFlowPosition } = useReactFlow();
  const { port, signal, outward } = pin;
  const loose = isLoose(signal);
  const label = `${part.block.name} ${portLabel(part.block, port.side, port.index)}`;
  const style: CSSProperties = {
    ...within(part, gripOf(pin)),
    rotate: `${Math.atan2(outward.y, outward.x)}rad`,
  };

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Delete' || event.key === 'Backspace') clearPort(port);
    if (event.key !== 'Escape' && !event.ctrlKey && !event.metaKey) event.stopPropagation();
  }

  return (
    <button
      type="button"
      className="mark port nodrag nopan"
      style={style}
      aria-label={label}
      aria-description={loose ? 'not connected' : `signal ${signal}`}
      title={
        loose
          ? `${label}: not connected. Drag it to a port or a wire, or into the open to name it.`
          : `${label}: ${signal}`
      }
      data-loose={loose || undefined}
      data-side={port.side}
      onPointerDown={(event) => dragLink(event, port, gripOf(pin), screenToFlowPosition)}
      onKeyDown={onKeyDown}
      onClick={(event) => {
        event.stopPropagation();
        if (useEditor.getState().link) finishLink(pinTarget(pin));
        else beginLink(port, gripOf(pin));
      }}
    />
  );
}

/** A block with its name, its ports, its signs and a mark if something is wrong with it. */
export function BlockNode({ data: { part, faults }, selected }: NodeProps<PartNode>) {
  const { name } = part.block;
  const rename = () => useEditor.setState({ renaming: { kind: 'block', name } });
  return (
    <div
      className="part"
      title={`${blockType(part.block).label} ${name}${part.tuned ? ', tuned' : ''}`}
      data-selected={selected || undefined}
      data-faulty={faults.length > 0 || undefined}
    >
      <BlockSymbol part={part} />
      {needsCaption(part) && (
        <span
          className="mark caption editable"
          style={within(part, captionPoint(part))}
          title="Rename"
          onClick={rename}
        >
          <Name name={name} />
        </span>
      )}
      {part.pins.map((pin) => (
        <PortButton key={pin.port.side + pin.port.index} part={part} pin={pin} />
      ))}
      {signsOf(part).map(({ pin, at, minus }) => (
        <button
          key={pin.port.index}
          type="button"
          className="mark sign nodrag nopan nokey"
          style={within(part, at)}
          aria-label={`Subtract ${name} ${portLabel(part.block, 'in', pin.port.index)}`}
          aria-pressed={minus}
          title="Change the sign"
          onClick={() => change((design) => toggleSign(design, pin.port))}
          onDoubleClick={(event) => event.stopPropagation()}
        >
          <SignGlyph minus={minus} />
        </button>
      ))}
      {faults.length > 0 && (
        <span
          className="mark fault"
          role="img"
          aria-label={faults.join(' ')}
          title={faults.join('\n')}
        >
          !
        </span>
      )}
    </div>
  );
}
