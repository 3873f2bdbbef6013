import type { Complex } from '../../linalg/complex';
import { length2 } from '../../linalg/vectors';

/** The least and greatest size among the roots, leaving out those at the origin but for rounding. */
export function frequencySpan(roots: readonly Complex[]): [number, number] {
  let top = 0;
  for (const { re, im } of roots) top = Math.max(top, length2(re, im));
  let low = (top ||= 1);
  for (const { re, im } of roots) {
    const size = length2(re, im);
    if (size > 1e-24 * top && size < low) low = size;
  }
  return [low, top];
}

/**
 * Frequencies from `from` to `to`, each step a `fraction` of the distance from jω to the nearest
 * root. A function whose only singularities are these roots cannot hide a peak between them,
 * however narrow the resonance.
 */
export function resolvingGrid(
  roots: readonly Complex[],
  from: number,
  to: number,
  fraction = 0.5,
): number[] {
  const [slowest, fastest] = frequencySpan(roots);
  const upper = roots.filter((root) => root.im >= 0);
  const nodes: number[] = [];
  for (let frequency = from; frequency < to;) {
    nodes.push(frequency);
    let nearest = (frequency + fastest) ** 2;
    for (const { re, im } of upper) nearest = Math.min(nearest, re * re + (frequency - im) ** 2);
    const floor = frequency === 0 ? 0.02 * slowest : 1e-10 * frequency;
    const stride = frequency > 4 * fastest ? frequency / fastest : fraction;
    frequency += Math.min(stride, 30) * Math.max(Math.sqrt(nearest), floor);
  }
  if (nodes.length > 1 && to - nodes[nodes.length - 1] < 1e-12 * to) nodes.pop();
  return [...nodes, to];
}

/** The sorted union of two lists, without neighbours that differ only by rounding. */
export function mergeNodes(a: readonly number[], b: readonly number[]): number[] {
  const all = [...a, ...b].sort((x, y) => x - y);
  return all.filter((x, i) => i === 0 || x - all[i - 1] > 1e-13 * x);
}
