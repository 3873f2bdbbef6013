import { useEffect, useMemo, useState } from 'react';
import type { UncertaintyFace } from '../../../workers/uncertainty';
import url from '../../../workers/uncertainty.ts?worker&url';
import { SideWorker } from '../engine/sideWorker';

export type Asker = Pick<SideWorker<UncertaintyFace>, 'ask'>;

function lazyWorker() {
  let worker: SideWorker<UncertaintyFace> | undefined;
  const ask: Asker['ask'] = (request, signal) =>
    (worker ??= new SideWorker(new Worker(url, { type: 'module' }))).ask(request, signal);
  function close() {
    worker?.close();
    worker = undefined;
  }
  return { ask, close };
}

/** A worker that starts at its first question and ends with the component. */
export function useUncertaintyWorker(): Asker {
  const worker = useMemo(() => lazyWorker(), []);
  useEffect(() => worker.close, [worker]);
  return worker;
}

/** `value` as it was when `settled` last held, so that slow questions wait for a drag or a run to end. */
export function useHeld<T>(value: T, settled: boolean): T {
  const [held, setHeld] = useState(value);
  if (settled && held !== value) setHeld(value);
  return held;
}
