import { wrap } from 'comlink';
import type { WorkerFace } from '../../../workers/browser';
import { uniqueId } from '../uniqueId';
import type { Connection } from './lane';

/** Starts a Web Worker. */
export function connect(): Connection {
  const name = `loopwright-${uniqueId()}`;
  const worker = new Worker(new URL('../../../workers/browser.ts', import.meta.url), {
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
