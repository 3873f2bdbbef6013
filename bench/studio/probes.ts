// Functions that run inside the page. Each must stand alone, as only its text is sent there.

declare global {
  interface Window {
    loaded: Promise<number>;
    reaction: Promise<Reaction>;
    stopCounting(): number[];
  }
}

/** Milliseconds from a pointer move. `first` is absent if the tuner had nothing to change. */
export interface Reaction {
  readonly first?: number;
  readonly converged: number;
}

/** Notes when the run has ended and Plotly has drawn all four plots of its result. */
export function watchLoad(): void {
  window.loaded = new Promise((resolve) => {
    const check = () => {
      const drawn = document.querySelectorAll('main[aria-busy=false] [data-streaming=false]');
      if (drawn.length >= 4) resolve(performance.now());
      else requestAnimationFrame(check);
    };
    check();
  });
}

/** Times, from the next pointer move, the end of the first and the last frame that paints a new curve. */
export function watchReaction(): void {
  const curves = () =>
    [...document.querySelectorAll('[data-curve]')].map((path) => path.getAttribute('d')).join();
  window.reaction = new Promise((resolve) => {
    const follow = ({ timeStamp }: PointerEvent) => {
      let [shown, first, last] = [curves(), undefined as number | undefined, timeStamp];
      const check = () => {
        const [now, next] = [performance.now(), curves()];
        if (next !== shown) first ??= now - timeStamp;
        if (next !== shown || document.querySelector('main[aria-busy=true]')) last = now;
        shown = next;
        if (now - last > 300 || now - timeStamp > 20_000)
          resolve({ first, converged: last - timeStamp });
        else requestAnimationFrame(afterPainting);
      };
      // A task queued in a frame's callbacks runs once that frame is laid out and painted.
      const afterPainting = () => void setTimeout(check);
      requestAnimationFrame(afterPainting);
    };
    window.addEventListener('pointermove', follow, { once: true, capture: true });
  });
}

/** Records the time between frames until `stopCounting` is called. */
export function countFrames(): void {
  const times: number[] = [];
  let request = requestAnimationFrame(function tick() {
    times.push(performance.now());
    request = requestAnimationFrame(tick);
  });
  window.stopCounting = () => {
    cancelAnimationFrame(request);
    return times.slice(1).map((time, k) => time - times[k]);
  };
}
