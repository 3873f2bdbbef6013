// Drawing a wire: by one drag, or by two clicks or key presses.
import type { PointerEvent } from 'react';
import type { Design } from '../../../design/design';
import { toggleSign } from '../../../design/wiringEdits/blocks';
import {
  connect,
  disconnect,
  join,
  namePort,
  signalOf,
  type End,
} from '../../../design/wiringEdits/connect';
import { addPort } from '../../../design/wiringEdits/portCount';
import { isLoose, signalAt, type Port } from '../../../design/wiringEdits/ports';
import { useDesign } from '../../state/designStore';
import { targetAt, type Target } from '../geometry/hits';
import { isAhead } from '../geometry/parts';
import type { Point } from '../geometry/plane';
import { change, currentFigure } from './commands';
import { followDrag } from './dragging';
import { useEditor, type Link } from './editorStore';

const isSame = (a: End, b: Port) =>
  'block' in a && a.block === b.block && a.side === b.side && a.index === b.index;

/** The input that an end is, if a wire is plugged into it: dragging it moves that wire. */
const pluggedInput = (design: Design, end: End) =>
  'side' in end && end.side === 'in' && !isLoose(signalAt(design, end)) ? end : undefined;

/** Wires an end to a new input. On a sum, a signal from further on is negative feedback. */
function toNewInput(
  design: Design,
  { from, start }: Link,
  { part }: Extract<Target, { kind: 'new input' }>,
) {
  const port: Port = { block: part.block.name, side: 'in', index: part.block.in.length };
  const wired = connect(addPort(design, port.block, 'in'), signalOf(design, from), port);
  const feedback = part.kind === 'sum' && isAhead(start, part);
  return feedback ? toggleSign(wired, port) : wired;
}

function linked(design: Design, link: Link): Design {
  const { from, target } = link;
  const plugged = pluggedInput(design, from);
  if (!target || (target.kind === 'port' && isSame(from, target.port))) {
    if (plugged) return target ? design : disconnect(design, [plugged]);
    return 'side' in from ? namePort(design, from) : design;
  }
  if (target.kind === 'wire') return join(design, from, target);
  if (target.kind === 'new input' && plugged?.block === target.part.block.name) return design;
  if (target.kind === 'port' && (!plugged || target.port.side === 'out'))
    return join(design, from, target.port);
  const wired =
    target.kind === 'port'
      ? connect(design, signalOf(design, from), target.port)
      : toNewInput(design, link, target);
  return plugged ? disconnect(wired, [plugged]) : wired;
}

/** Ends the wire at its target. A loose port that leads nowhere gets a name, ready to be typed over. */
export function finishLink(target = useEditor.getState().link?.target): void {
  const { link } = useEditor.getState();
  useEditor.setState({ link: undefined });
  if (!link) return;
  const signal = () => signalOf(useDesign.getState().design, link.from);
  const names =
    isLoose(signal()) && (!target || (target.kind === 'port' && isSame(link.from, target.port)));
  change((design) => linked(design, { ...link, target }));
  if (names) useEditor.setState({ renaming: { kind: 'signal', name: signal() } });
}

export const beginLink = (from: End, start: Point): void =>
  useEditor.setState({ link: { from, start, pointer: start }, pick: undefined });

const cancelLink = (): void => useEditor.setState({ link: undefined });

/** Moves the free end of the wire that is being drawn, if there is one. */
export function aimLink(pointer: Point): void {
  const { link } = useEditor.getState();
  if (!link) return;
  const { from, start } = link;
  const seeksSource =
    'side' in from && from.side === 'in' && !pluggedInput(useDesign.getState().design, from);
  const target = targetAt(currentFigure(), pointer, start, seeksSource ? 'out' : 'in');
  useEditor.setState({ link: { ...link, pointer, target } });
}

/** Draws a wire from this end if the press turns into a drag. */
export function dragLink(
  press: PointerEvent,
  from: End,
  start: Point,
  toFigure: (screen: Point) => Point,
): void {
  if (useEditor.getState().link) return;
  followDrag(press, {
    move(at) {
      if (!useEditor.getState().link) beginLink(from, start);
      aimLink(toFigure(at));
    },
    drop: () => finishLink(),
    cancel: cancelLink,
  });
}
