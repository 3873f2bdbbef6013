import { useReactFlow } from '@xyflow/react';
import { GRID } from '../../../design/wiringEdits/layout';
import { useDesign } from '../../state/designStore';
import { BlockSymbol } from '../BlockSymbol';
import type { Figure } from '../geometry/figure';
import { wireAt } from '../geometry/hits';
import { corners, type Point } from '../geometry/plane';
import { captionPoint, labelPoint, markAt, Name } from '../marks';
import { polyline, Wires, type WirePick } from '../Wires';
import { useEditor, type Link } from './editorStore';
import { dragLink, finishLink } from './linking';
import { NameBox } from './NameBox';

/** The corners of a sketched wire. Feedback dips under the blocks that it passes. */
function turns({ from, start }: Link, end: Point): Point[] {
  const fromInput = 'side' in from && from.side === 'in';
  const back = (start.x - end.x) * (fromInput ? -1 : 1) > 3 * GRID;
  const lane = Math.max(end.y, start.y + 3 * GRID);
  if (back && end.y > start.y - 3 * GRID) return [start, end].map(({ x }) => ({ x, y: lane }));
  if ('signal' in from) return [{ x: start.x, y: end.y }];
  return [start, end].map(({ y }) => ({ x: (start.x + end.x) / 2, y }));
}

/** The wire that is being drawn. */
function RubberBand() {
  const link = useEditor((state) => state.link);
  if (!link) return null;
  const { start, pointer, target } = link;
  const end = target?.at ?? pointer;
  return (
    <svg className="wires rubber-band" aria-hidden>
      <polyline className="line" points={polyline(corners([start, ...turns(link, end), end]))} />
      <circle className="ink" cx={start.x} cy={start.y} r={3.5} />
      {target && <circle className="target" cx={end.x} cy={end.y} r={8} />}
    </svg>
  );
}

function Ghost() {
  const ghost = useEditor((state) => state.ghost);
  if (!ghost) return null;
  return (
    <span
      className="mark ghost"
      style={{ ...markAt(ghost), width: ghost.width, height: ghost.height }}
    >
      <BlockSymbol part={ghost} />
    </span>
  );
}

function Renaming({ figure: { parts, wires } }: { figure: Figure }) {
  const renaming = useEditor((state) => state.renaming);
  if (!renaming) return null;
  const [at] =
    renaming.kind === 'block'
      ? parts.filter(({ block }) => block.name === renaming.name).map(captionPoint)
      : wires.filter(({ signal }) => signal === renaming.name).map(labelPoint);
  return at && <NameBox key={renaming.kind + renaming.name} {...renaming} at={at} />;
}

function pick(picked: WirePick) {
  const { link } = useEditor.getState();
  if (link) return finishLink({ kind: 'wire', signal: picked.signal, at: link.pointer });
  useDesign.getState().select({ signal: picked.signal });
  useEditor.setState({ pick: picked });
}

/** Everything on the canvas but the blocks: wires, their names, and what is under way. */
export function Overlay({ figure, faulty }: { figure: Figure; faulty: ReadonlySet<string> }) {
  const { screenToFlowPosition } = useReactFlow();
  const selected = useDesign(({ selection }) => selection.signal);
  const insertion = useEditor((state) => state.insertion?.signal);
  return (
    <>
      <Wires
        figure={figure}
        active={[selected, insertion]}
        faulty={faulty}
        onPick={pick}
        onPress={(event, wire) => {
          const hit = wireAt(
            [wire],
            screenToFlowPosition({ x: event.clientX, y: event.clientY }),
            Infinity,
          );
          if (hit) dragLink(event, { signal: wire.signal }, hit.at, screenToFlowPosition);
        }}
      />
      {figure.wires.map((wire, k) => (
        <span
          key={k}
          className="mark editable nopan"
          style={markAt(labelPoint(wire))}
          title={`Rename ${wire.signal}`}
          onClick={() => useEditor.setState({ renaming: { kind: 'signal', name: wire.signal } })}
        >
          <Name name={wire.signal} />
        </span>
      ))}
      <RubberBand />
      <Ghost />
      <Renaming figure={figure} />
    </>
  );
}
