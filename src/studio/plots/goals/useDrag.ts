import { useEffect, useRef, useState, type KeyboardEvent, type PointerEvent } from 'react';
import { stayCalmUntil } from '../../state/calm';
import { useDesign, type Edit } from '../../state/designStore';
import type { Point } from '../chart/scene';
import { locator, useSurface } from './surface';

/** A pointer must move this many pixels before a press becomes a drag. */
const SLACK = 2;
export const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The edit for a drag between two points. A drag keeps to the one that it began with. */
export type Move = (from: Point, to: Point, byKey: boolean) => Edit;

/** Drags by pointer or by arrow keys, each one gesture and so one undo step. Keys start from `anchor`. */
export function useDrag(anchor: Point, move: Move) {
  const { frame } = useSurface();
  const [dragging, setDragging] = useState(false);
  const gesture = useRef<AbortController>(undefined);
  useEffect(() => () => gesture.current?.abort(), []);

  function begin(): AbortSignal {
    gesture.current?.abort();
    const { signal } = (gesture.current = new AbortController());
    useDesign.getState().beginGesture();
    setDragging(true);
    signal.addEventListener('abort', () => {
      gesture.current = undefined;
      useDesign.getState().endGesture();
      setDragging(false);
    });
    return signal;
  }
  const end = () => gesture.current?.abort();

  function onPointerDown(event: PointerEvent<SVGElement>) {
    if (event.button !== 0 || !event.isPrimary) return;
    const { currentTarget: element, clientX, clientY, pointerId } = event;
    element.setPointerCapture(pointerId);
    const locate = locator(frame, element);
    const from = locate(event);
    const { edit, design: before } = useDesign.getState();
    const signal = begin();
    stayCalmUntil(signal);
    let moved = false;
    const follow = (next: globalThis.PointerEvent) => {
      moved ||= Math.hypot(next.clientX - clientX, next.clientY - clientY) > SLACK;
      if (!moved || next.pointerId !== pointerId) return;
      const [x, y] = locate(next);
      edit(move(from, [frame.x.within(x), frame.y.within(y)], false));
    };
    const cancel = ({ key }: globalThis.KeyboardEvent) => {
      if (key !== 'Escape') return;
      if (moved) edit(() => before);
      end();
    };
    element.addEventListener('pointermove', follow, { signal });
    element.addEventListener('lostpointercapture', end, { signal });
    window.addEventListener('keydown', cancel, { signal });
  }

  /** Returns whether the key was an arrow. */
  function onArrow(event: KeyboardEvent): boolean {
    const arrow = ARROWS[event.key];
    if (!arrow || event.ctrlKey || event.metaKey || event.altKey) return false;
    if (!gesture.current) {
      const signal = begin();
      for (const type of ['keyup', 'focusout', 'blur'])
        window.addEventListener(type, end, { signal });
    }
    const [x, y] = [frame.x, frame.y].map((scale, k) =>
      arrow[k] === 0 ? anchor[k] : scale.nudge(anchor[k], arrow[k] * (event.shiftKey ? 10 : 1)),
    );
    useDesign.getState().edit(move(anchor, [x, y], true));
    return true;
  }

  return { dragging, onPointerDown, onArrow };
}
