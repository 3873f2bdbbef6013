import { useEffect, useState } from 'react';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { connect } from './connect';
import type { RemoteEngine } from './lane';
import { poolSize } from './pool';
import { Tuner } from './tuner';

export const tuner = new Tuner(poolSize(navigator.hardwareConcurrency || 2), connect);

/** What the Tune/Stop button does. */
export function tuneOrStop(): void {
  if (useRun.getState().status !== 'idle') return tuner.stop();
  useDesign.getState().checkpoint();
  tuner.tune(false);
}

/** Puts one question to a worker. */
export const ask = <T>(request: (engine: RemoteEngine) => Promise<T>, signal?: AbortSignal) =>
  tuner.pool.perform((call) => call(request), signal);

/**
 * A worker's answer to a question, which is asked again when `request` changes. Undefined until
 * the answer comes, and if the design is too faulty to give one.
 */
export function useAnswer<T>(request?: (engine: RemoteEngine) => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<{ request: typeof request; value: T }>();
  useEffect(() => {
    if (!request) return;
    const controller = new AbortController();
    ask(request, controller.signal).then(
      (value) => setAnswer({ request, value }),
      () => {},
    );
    return () => controller.abort();
  }, [request]);
  return answer?.request === request ? answer?.value : undefined;
}
