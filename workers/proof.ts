import { expose, proxy } from 'comlink';
import type { Design } from '../src/design/design';
import { Prover } from '../src/robust/bounds/prover';
import { muBounds, type MuBounds } from '../src/robust/mu/muBounds';

/** Milliseconds between two reports. */
const PERIOD = 120;

const face = {
  prover: proxy(new Prover()),
  mu(design: Design, report: (bounds: MuBounds) => void): MuBounds {
    const search = muBounds(design);
    for (let due = 0; ;) {
      const { done, value } = search.next();
      if (done) return value;
      if (performance.now() < due) continue;
      due = performance.now() + PERIOD;
      report(value);
    }
  },
};

export type ProofFace = typeof face;

expose(face);
