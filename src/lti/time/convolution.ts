import { GAUSS, type Curves } from './curves';

/** A pair of signals: one of the kernel's, and one of the source's. */
export type Pair = readonly [kernel: number, source: number];

/** Responses of systems, given by their step responses, to signals. */
export class Convolution {
  /** The curves and, as they are needed, their derivatives. */
  private readonly kernels: Curves[];
  private readonly sources: Curves[];

  constructor(kernel: Curves, source: Curves) {
    this.kernels = [kernel];
    this.sources = [source];
  }

  /** For each pair, ∫ source(t − θ) d kernel(θ), differentiated `order` times with respect to t. */
  at(t: number, pairs: readonly Pair[], order = 0): Float64Array {
    const totals = new Float64Array(pairs.length);
    const source = derivative(this.sources, order);
    addSmoothPart(totals, pairs, derivative(this.kernels, 1), source, t);
    addJumps(totals, pairs, 0, this.kernels[0], source, t);
    for (let k = 0; k < order; k++) {
      addJumps(totals, pairs, 1, this.sources[k], derivative(this.kernels, order - k), t);
    }
    return totals;
  }
}

function derivative(known: Curves[], order: number): Curves {
  while (known.length <= order) known.push(known[known.length - 1].derivative());
  return known[order];
}

/** Adds Σ (jump of `jumping` at θ) · other(t − θ). `side` says which of a pair is `jumping`. */
function addJumps(
  totals: Float64Array,
  pairs: readonly Pair[],
  side: 0 | 1,
  jumping: Curves,
  other: Curves,
  t: number,
): void {
  let across = other.locate(t);
  for (let element = 0; element < jumping.elements && jumping.edges[element] <= t; element++) {
    const rest = t - jumping.edges[element];
    while (other.edges[across] > rest) across--;
    for (let k = 0; k < pairs.length; k++) {
      const jump = jumping.jump(element, pairs[k][side]);
      if (jump !== 0) totals[k] += jump * other.inElement(across, pairs[k][1 - side], rest);
    }
  }
}

/** Adds ∫ slope(θ) · source(t − θ) dθ, by Gauss quadrature between the edges of both meshes. */
function addSmoothPart(
  totals: Float64Array,
  pairs: readonly Pair[],
  slope: Curves,
  source: Curves,
  t: number,
): void {
  const [a, b] = [new Float64Array(slope.count), new Float64Array(source.count)];
  let [ahead, behind, from] = [0, source.locate(t), 0];
  while (from < t && behind >= 0 && ahead < slope.elements) {
    const slopeEnd = slope.edges[ahead + 1];
    const sourceEnd = t - source.edges[behind];
    const to = Math.min(slopeEnd, sourceEnd);
    for (let g = 0; to > from && g < GAUSS.points.length; g++) {
      const theta = from + (to - from) * GAUSS.points[g];
      const weight = (to - from) * GAUSS.weights[g];
      slope.allInElement(ahead, theta, a);
      source.allInElement(behind, t - theta, b);
      for (let k = 0; k < pairs.length; k++) totals[k] += weight * a[pairs[k][0]] * b[pairs[k][1]];
    }
    if (slopeEnd === to) ahead++;
    if (sourceEnd === to) behind--;
    from = to;
  }
}
