import type { PointerEvent as Press } from 'react';
import type { Point } from '../geometry/plane';

/** How far the pointer must move, in screen pixels, for a press to be a drag and not a click. */
const THRESHOLD = 5;

interface Handlers {
  move(at: Point): void;
  drop(at: Point): void;
  cancel(): void;
}

/** Follows a press, in screen coordinates, once it turns into a drag. Escape cancels it. */
export function followDrag(press: Press, { move, drop, cancel }: Handlers): void {
  if (press.button !== 0) return;
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const pointOf = ({ clientX, clientY }: PointerEvent) => ({ x: clientX, y: clientY });
  let state: 'pressed' | 'dragging' | 'cancelled' = 'pressed';

  function onMove(event: PointerEvent) {
    const far =
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > THRESHOLD;
    if (state === 'pressed' && far) state = 'dragging';
    if (state === 'dragging') move(pointOf(event));
  }

  function onUp(event: PointerEvent) {
    // The click that follows the end of a drag means nothing.
    if (state !== 'pressed')
      window.addEventListener('click', (click) => click.stopPropagation(), options);
    if (state === 'dragging') drop(pointOf(event));
    state = 'cancelled';
    setTimeout(() => listening.abort());
  }

  function abandon() {
    state = 'cancelled';
    cancel();
  }

  window.addEventListener('pointermove', onMove, options);
  window.addEventListener('pointerup', onUp, options);
  window.addEventListener(
    'pointercancel',
    () => {
      abandon();
      listening.abort();
    },
    options,
  );
  window.addEventListener('keydown', ({ key }) => key === 'Escape' && abandon(), options);
}
