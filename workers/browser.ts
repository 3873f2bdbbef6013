import { expose } from 'comlink';
import { Engine } from './engine';

// The lock is held for life, so the page learns of this worker's death by being granted it.
const holding = new Promise<boolean>((resolve) => {
  const hold = () => new Promise(() => resolve(true));
  if (navigator.locks) navigator.locks.request(self.name, hold).catch(() => resolve(false));
  else resolve(false);
});

const face = Object.assign(new Engine(), { holdsLock: () => holding });
export type WorkerFace = typeof face;

expose(face);
