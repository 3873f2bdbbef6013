import { getViewportForBounds, useReactFlow } from '@xyflow/react';
import { useEffect, useEffectEvent, type RefObject } from 'react';
import { useDesign } from '../../state/designStore';
import type { Figure } from '../geometry/figure';
import { useSize } from '../useSize';
import { currentFigure } from './commands';

export const ZOOM = { min: 0.15, max: 2.5, fitted: 1.1 };

/** Shows the whole diagram: on opening, on resizing, and when an edit puts part of it out of sight. */
export function useFraming(canvas: RefObject<HTMLElement | null>, { bounds }: Figure): () => void {
  const { setViewport, getViewport } = useReactFlow();
  const { width, height } = useSize(canvas);
  const { left, top, right, bottom } = bounds;

  function frame() {
    const whole = currentFigure().bounds;
    const rect = {
      x: whole.left,
      y: whole.top,
      width: whole.right - whole.left,
      height: whole.bottom - whole.top,
    };
    if (width > 0)
      void setViewport(getViewportForBounds(rect, width, height, ZOOM.min, ZOOM.fitted, '24px'));
  }

  const onResize = useEffectEvent(frame);
  useEffect(() => onResize(), [width, height]);

  const onChange = useEffectEvent(() => {
    const { cause, gesture } = useDesign.getState();
    const { x, y, zoom } = getViewport();
    const inSight =
      x + left * zoom >= 0 &&
      y + top * zoom >= 0 &&
      x + right * zoom <= width &&
      y + bottom * zoom <= height;
    // Whoever has zoomed in to work on a detail stays there.
    if (cause.kind === 'open' || (!inSight && gesture === 'none' && zoom <= ZOOM.fitted)) frame();
  });
  useEffect(() => onChange(), [left, top, right, bottom]);
  return frame;
}
