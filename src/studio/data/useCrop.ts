import { useState, type PointerEvent } from 'react';
import type { Scale } from '../plots/chart/scale';
import type { Range } from '../plots/chart/scene';

/** Pixels: how near an edge a press takes hold of it, and the least drag that crops. */
const REACH = 8;

/** Dragging across a plot marks a new range, and dragging one of its edges moves that edge. */
export function useCrop(x: Scale, range: Range | undefined, onCrop: (range: Range) => void) {
  const [drag, setDrag] = useState<{ anchor: number; at: number }>();
  const ends = (range ?? x.range).map((time) => x.within(time));
  const pixelOf = ({ clientX, currentTarget }: PointerEvent) =>
    clientX - currentTarget.getBoundingClientRect().left;
  const timeAt = (event: PointerEvent) => x.within(x.round(x.value(pixelOf(event))));
  const dragged =
    drag && ([Math.min(drag.anchor, drag.at), Math.max(drag.anchor, drag.at)] as const);
  const marked =
    dragged && x.pixel(dragged[1]) - x.pixel(dragged[0]) >= REACH ? dragged : undefined;
  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const held = ends.findIndex((time) => Math.abs(x.pixel(time) - pixelOf(event)) <= REACH);
      const at = timeAt(event);
      setDrag({ anchor: held < 0 ? at : ends[1 - held], at });
    },
    onPointerMove: (event: PointerEvent) => drag && setDrag({ ...drag, at: timeAt(event) }),
    onPointerUp() {
      if (marked) onCrop(marked);
      setDrag(undefined);
    },
    onPointerCancel: () => setDrag(undefined),
  };
  return { ends: marked ?? ends, handlers };
}
