import { createRandom } from '../../../linalg/random';
import { along, inner } from '../../vector';
import type { Hessian } from '../hessian';

/** The steps d with Σ metricᵢ dᵢ² ≤ radius². */
export interface Region {
  readonly radius: number;
  readonly metric: Float64Array;
}

const weighted = (v: Float64Array, metric: Float64Array) => v.map((entry, i) => entry * metric[i]);

export const lengthIn = (metric: Float64Array, v: Float64Array): number =>
  Math.sqrt(inner(v, weighted(v, metric)));

/** The t ≥ 0 at which d + t z leaves the region, for d inside it. */
export function exitLength({ radius, metric }: Region, d: Float64Array, z: Float64Array): number {
  const heavy = weighted(z, metric);
  const [a, b, room] = [
    inner(z, heavy),
    inner(d, heavy),
    Math.max(0, radius ** 2 - lengthIn(metric, d) ** 2),
  ];
  const root = Math.sqrt(b * b + a * room);
  return b > 0 ? room / (b + root) : (root - b) / a;
}

/**
 * A unit vector z near the least eigenvector of the matrix last factored, by inverse iteration, with its
 * Rayleigh quotient.
 */
export function weakestDirection(
  H: Hessian,
  metric: Float64Array,
): { z: Float64Array; curvature: number } {
  const random = createRandom(1);
  let z: Float64Array = metric.map((weight) => random.normal() / Math.sqrt(weight));
  let curvature = 0;
  for (let round = 0; round < 4; round++) {
    const heavy = weighted(z, metric);
    const next = H.solve(heavy);
    const length = lengthIn(metric, next);
    curvature = inner(next, heavy) / length ** 2;
    z = next.map((entry) => entry / length);
  }
  return { z, curvature };
}

/**
 * Nearly minimises gᵀd + ½ dᵀHd in the region, by the method of Moré and Sorensen (algorithm 7.3.4 of Conn, Gould
 * and Toint): Newton's method finds the shift at which −(H + shift · metric)⁻¹ g ends on the boundary.
 * Begins at the shift `guess`, and returns the last one.
 */
export function nearlyExactStep(
  H: Hessian,
  g: Float64Array,
  region: Region,
  guess: number,
): { d: Float64Array | null; shift: number } {
  const { radius, metric } = region;
  const pressure =
    Math.sqrt(g.reduce((sum, entry, i) => sum + (entry * entry) / metric[i], 0)) / radius;
  let low = H.diagonal().reduce((most, entry, i) => Math.max(most, -entry / metric[i]), 0);
  let high = Infinity;
  let shift = Math.max(guess, 1.5 * low);
  let inside: Float64Array | null = null;
  const between = () =>
    high < Infinity
      ? Math.max(Math.sqrt(low * high), low + 0.01 * (high - low))
      : Math.max(4 * low, pressure, 1e-15);
  for (let round = 0; round < 40; round++) {
    if (!H.factor(shift, metric)) {
      low = Math.max(shift, 1e-300);
      shift = between();
      continue;
    }
    const d = H.solve(g).map((entry) => -entry);
    const length = lengthIn(metric, d);
    if (length <= 1.1 * radius && (shift === 0 || length >= 0.8 * radius)) return { d, shift };
    if (length > radius) low = shift;
    else {
      [high, inside] = [shift, d];
      const { z, curvature } = weakestDirection(H, metric);
      low = Math.max(low, shift - curvature);
      // The hard case: g is nearly orthogonal to the direction of negative curvature.
      const signed = inner(z, weighted(d, metric)) < 0 ? z.map((entry) => -entry) : z;
      const t = exitLength(region, d, signed);
      if (shift > curvature && t * t * curvature <= 0.1 * (shift * radius ** 2 - inner(g, d)))
        return { d: along(d, signed, t), shift };
      if (shift < 1e-14) break;
    }
    const heavy = weighted(d, metric);
    const next = shift + ((length * length) / inner(heavy, H.solve(heavy))) * (length / radius - 1);
    shift = next > low && next < high ? next : low === 0 ? 0 : between();
  }
  return { d: inside, shift };
}
