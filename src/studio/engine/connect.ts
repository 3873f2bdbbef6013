import { wrap } from 'comlink';
import type { WorkerFace } from '../../../workers/browser';
import workerUrl from '../../../workers/browser.ts?worker&url';
import { uniqueId } from '../uniqueId';
import type { Connection } from './lane';

/** Starts a Web Worker. */
export function connect(): Connection {
  const name = `loopwright-${uniqueId()}`;
  const worker = new Worker(workerUrl, {
    type: 'module',
    name,
  });
  const engine = wrap<WorkerFace>(worker);
  const ready = engine.holdsLock();
  const dead = new Promise((resolve) => {
    worker.addEventListener('error', resolve);
    worker.addEventListener('messageerror', resolve);
    void ready.then((locked) => {
      if (locked) void navigator.locks.request(name, resolve);
    });
  });
  return { engine, ready, dead, terminate: () => worker.terminate() } as Connection;
}
