import { useEffect, useEffectEvent, useState } from 'react';
import {
  createStore,
  useStore,
  type StateCreator,
  type StoreApi,
  type UseBoundStore,
} from 'zustand';

/** Milliseconds between updates of the rest of the page while a limit is dragged on a plot. */
const PERIOD = 200;

const waiting = new Set<() => void>();
let timer: ReturnType<typeof setTimeout> | undefined;
let calm = false;

function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  const listeners = [...waiting];
  waiting.clear();
  listeners.forEach((listener) => listener());
}

/** Until `signal` aborts, components hear of changes only now and then. That leaves each frame to the plots. */
export function stayCalmUntil(signal: AbortSignal): void {
  calm = true;
  signal.addEventListener('abort', () => {
    calm = false;
    flush();
  });
}

/** zustand's `create`, with a hook that obeys `stayCalmUntil`. `subscribe` is never delayed. */
export function createCalm<T>(initial: StateCreator<T>): UseBoundStore<StoreApi<T>> {
  const store = createStore(initial);
  const delayed: StoreApi<T> = {
    ...store,
    subscribe(listener) {
      const notify = () => listener(store.getState(), store.getState());
      const stop = store.subscribe(() => {
        if (!calm) return notify();
        waiting.add(notify);
        timer ??= setTimeout(flush, PERIOD);
      });
      return () => {
        stop();
        waiting.delete(notify);
      };
    },
  };
  const useBound = (selector: (state: T) => unknown = (state) => state) =>
    useStore(delayed, selector);
  return Object.assign(useBound, store) as UseBoundStore<StoreApi<T>>;
}

/** The newest `value` or, while the page is calm, one of a moment ago. */
export function useCalm<T>(value: T): T {
  const [held, setHeld] = useState(value);
  const catchUp = useEffectEvent(() => setHeld(value));
  const behind = held !== value;
  useEffect(() => {
    if (!behind) return;
    // Out of step with the rest of the page, so that few frames have both.
    const later = setTimeout(catchUp, calm ? 0.65 * PERIOD : 0);
    return () => clearTimeout(later);
  }, [behind, held]);
  return calm ? held : value;
}
