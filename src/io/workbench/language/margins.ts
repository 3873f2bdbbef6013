import { add, scale, type Matrix } from '../../../linalg/matrix';
import { largestEigenvalue, largestEntry } from './convex';
import type { Constraint } from './interpreter';

/** Best first. `active` is at its limit, within the tolerance. */
export const VERDICTS = ['holds', 'active', 'violated'] as const;

export interface Margin {
  /** The least eigenvalue or entry of `right` − `left`; of an equality, minus the largest difference. */
  readonly margin: number;
  readonly verdict: (typeof VERDICTS)[number];
}

/** A miss below this, relative to 1 plus the largest entry of either side, is no violation. */
export const SLACK = 1e-6;

const largestSize = (M: Matrix) => Math.max(largestEntry(M), largestEntry(scale(M, -1)), 0);

/** How well a constraint holds on numbers. A strict one gets no slack: it must hold beyond rounding. */
export function marginOf(
  { kind, strict }: Pick<Constraint, 'kind' | 'strict'>,
  left: Matrix,
  right: Matrix,
): Margin {
  const excess = add(left, right, -1);
  const measure = { matrix: largestEigenvalue, entries: largestEntry, equality: largestSize }[kind];
  const margin = 0 - measure(excess);
  const size = Math.max(largestSize(left), largestSize(right));
  const slack = SLACK * (1 + size);
  const holds = strict ? margin > 8 * left.rows * Number.EPSILON * size : margin >= -slack;
  const clear = strict || kind === 'equality' || margin > slack;
  return { margin, verdict: !holds ? 'violated' : clear ? 'holds' : 'active' };
}

/** The one of two margins that a summary should show. */
export function worse<M extends Margin>(a: M, b: M): M {
  const rank = VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict);
  return rank > 0 || (rank === 0 && a.margin <= b.margin) ? a : b;
}
