import { allocate, copyOf } from '../../../linalg/allocate';
import { accumulate, along, inner } from '../../vector';
import { norm } from '../blockMap';
import { exitLength, lengthIn, type Region } from './trustRegion';

export type LinearMap = (v: Float64Array) => Float64Array;

/** A direction s with y = H s. */
export interface Secant {
  readonly s: Float64Array;
  readonly y: Float64Array;
}

export interface Descent {
  readonly d: Float64Array;
  /** Whether the steps ran out before the residual was small. */
  readonly capped: boolean;
  /** Directions spread evenly over the steps taken. */
  readonly secants: readonly Secant[];
}

const RELATIVE_RESIDUAL = 0.05;
const MOST_SECANTS = 32;

/**
 * Solves H d = −g roughly, by preconditioned conjugate gradients from zero. It ends at negative curvature,
 * and as in Steihaug's method on the boundary of a `region`.
 */
export function conjugateGradients(
  times: LinearMap,
  g: Float64Array,
  precondition: LinearMap,
  most: number,
  region?: Region,
): Descent {
  let d = allocate(g.length);
  let secants: Secant[] = [];
  const residual = g.map((entry) => -entry);
  let s = precondition(residual);
  let energy = inner(residual, s);
  for (let step = 0, stride = 1; step < most; step++) {
    const y = times(s);
    const curvature = inner(s, y);
    const next = along(d, s, energy / curvature);
    if (region && !(curvature > 0 && lengthIn(region.metric, next) < region.radius))
      return { d: along(d, s, exitLength(region, d, s)), capped: false, secants };
    if (!(curvature > 0)) return { d: step === 0 ? s : d, capped: false, secants };
    d = next;
    if (step % stride === 0 && secants.push({ s, y }) > MOST_SECANTS) {
      secants = secants.filter((_, k) => k % 2 === 0);
      stride *= 2;
    }
    accumulate(residual, y, -energy / curvature);
    if (norm(residual) <= RELATIVE_RESIDUAL * norm(g)) return { d, capped: false, secants };
    const z = precondition(residual);
    const last = energy;
    energy = inner(residual, z);
    s = along(z, s, energy / last);
  }
  return { d, capped: true, secants };
}

/** The limited-memory BFGS inverse that updates `first` by the secants of an earlier solve (Morales and Nocedal 2000). */
export const limitedMemory = (secants: readonly Secant[], first: LinearMap): LinearMap => {
  const curvatures = secants.map(({ s, y }) => inner(s, y));
  return (v) => {
    const q = copyOf(v);
    const shares = new Float64Array(secants.length);
    for (let k = secants.length - 1; k >= 0; k--) {
      shares[k] = inner(secants[k].s, q) / curvatures[k];
      accumulate(q, secants[k].y, -shares[k]);
    }
    const r = first(q);
    secants.forEach(({ s, y }, k) => accumulate(r, s, shares[k] - inner(y, r) / curvatures[k]));
    return r;
  };
};
