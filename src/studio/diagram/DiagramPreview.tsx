import { Fragment, useMemo, useRef, useState } from 'react';
import { isLoose } from '../../design/wiringEdits/ports';
import { useDesign } from '../state/designStore';
import { editDiagram } from '../state/layoutStore';
import { Button } from '../ui/Button';
import { BlockSymbol, needsCaption } from './BlockSymbol';
import './figure.css';
import { figureOf } from './geometry/figure';
import { signsOf } from './geometry/labels';
import type { Part } from './geometry/parts';
import { EM } from './geometry/shapes';
import { captionPoint, labelPoint, markAt, Name, SignGlyph } from './marks';
import { useFaults } from './useFaults';
import { useSize } from './useSize';
import { WireMenu } from './WireMenu';
import { Wires, type WirePick } from './Wires';

const MAX_HEIGHT = 150;
/** Lettering grows by up to `MAGNIFY` to stay at `LEGIBLE` of its full size. */
const [LEGIBLE, MAGNIFY] = [0.8, 2];

function PreviewBlock({
  part,
  magnify,
  faults,
}: {
  part: Part;
  magnify: number;
  faults: string[];
}) {
  const { name } = part.block;
  const selected = useDesign(({ selection }) => selection.blocks.includes(name));
  const loose = part.pins.some(({ signal }) => isLoose(signal));
  return (
    <button
      type="button"
      className="preview-block"
      style={{ left: part.body.left, top: part.body.top, width: part.width, height: part.height }}
      aria-label={`Block ${name}`}
      aria-pressed={selected}
      title={[name, ...faults, ...(loose ? ['A port is not connected.'] : [])].join('\n')}
      data-selected={selected || undefined}
      data-faulty={faults.length > 0 || loose || undefined}
      onClick={() => useDesign.getState().select({ blocks: [name] })}
    >
      <BlockSymbol part={part} magnify={magnify} />
    </button>
  );
}

/** The diagram as a small figure, in which a click selects a block or plots at a wire. */
export function DiagramPreview() {
  const design = useDesign((state) => state.design);
  const figure = useMemo(() => figureOf(design), [design]);
  const faults = useFaults();
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const [pick, setPick] = useState<WirePick>();

  const { left, top, right, bottom } = figure.bounds;
  const scale = Math.min(0.85, width / (right - left), MAX_HEIGHT / (bottom - top));
  const magnify = Math.min(MAGNIFY, Math.max(1, LEGIBLE / scale));
  const shift = (width - scale * (right + left)) / 2;
  const style = {
    transform: `translate(${shift}px, ${-scale * top}px) scale(${scale})`,
    fontSize: EM * Math.min(magnify, 1.5),
    '--magnify': magnify,
  };
  if (design.blocks.length === 0) {
    return (
      <div ref={frame} className="diagram-preview">
        <Button look="link" onClick={() => editDiagram(true)}>
          Draw a diagram
        </Button>
      </div>
    );
  }
  return (
    <div
      ref={frame}
      className="diagram-preview"
      role="group"
      aria-label="Block diagram"
      style={{ height: scale * (bottom - top) }}
    >
      <div className="figure" style={style}>
        <Wires
          figure={figure}
          magnify={magnify}
          active={[pick?.signal]}
          faulty={faults.signals}
          onPick={setPick}
        />
        {figure.parts.map((part) => (
          <Fragment key={part.block.name}>
            <PreviewBlock
              part={part}
              magnify={magnify}
              faults={(faults.ofBlock.get(part.block.name) ?? []).map(({ message }) => message)}
            />
            {needsCaption(part, magnify) && (
              <span className="mark caption" style={markAt(captionPoint(part))}>
                <Name name={part.block.name} />
              </span>
            )}
            {signsOf(part).map(({ at, minus }, k) => (
              <span key={k} className="mark sign" style={markAt(at)}>
                <SignGlyph minus={minus} />
              </span>
            ))}
          </Fragment>
        ))}
        {figure.wires.map((wire, k) => (
          <span key={k} className="mark" style={markAt(labelPoint(wire))}>
            <Name name={wire.signal} />
          </span>
        ))}
      </div>
      {pick && <WireMenu pick={pick} onClose={() => setPick(undefined)} />}
    </div>
  );
}
