import { useEffect, useState } from 'react';
import { useDesign } from '../state/designStore';
import { useRun } from '../state/runStore';
import { connect } from './connect';
import type { RemoteEngine } from './lane';
import { Pool, poolSize } from './pool';
import { Tuner } from './tuner';

export const tuner = new Tuner(poolSize(navigator.hardwareConcurrency || 2), connect);

/** What the Tune/Stop button does. */
export function tuneOrStop(): void {
  if (useRun.getState().status !== 'idle') return tuner.stop();
  useDesign.getState().checkpoint();
  useRun.setState(({ views }) => ({ ghost: views }));
  tuner.tune(false);
}

/** Questions have workers of their own, so that they never wait for a run. */
const advisers = new Pool(2, connect);

/** Puts one question to a worker. */
export const ask = <T>(request: (engine: RemoteEngine) => Promise<T>, signal?: AbortSignal) =>
  advisers.perform((call) => call(request), signal);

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
