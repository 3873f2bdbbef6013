// Filon's quadrature of ∫ f(ω) cos(ωt − φ) dω, on a grid that is fitted to f and serves for every t.

const MAX_SAMPLES = 3000;

/** Parabolas through three samples each, for several functions at once. Neighbours share their ends. */
export interface Panels {
  readonly nodes: readonly number[];
  readonly values: readonly Float64Array[];
  /** An estimate of (2/π) ∫ |f − parabolas|, for the worst of the functions. */
  readonly error: number;
}

/** Two parabolas on five equally spaced samples. */
interface Pair {
  readonly from: number;
  readonly to: number;
  readonly values: readonly Float64Array[];
  readonly error: number;
}

/** Halves the intervals between `edges`, the worst first, until the error is below `tolerance`. */
export function refinePanels(
  f: (frequency: number) => Float64Array,
  edges: readonly number[],
  tolerance: number,
): Panels {
  const pair = (from: number, to: number, a: Float64Array, c: Float64Array, e: Float64Array) => {
    const [b, d] = [0.25, 0.75].map((share) => f(from + share * (to - from)));
    let error = 0;
    c.forEach((middle, k) => {
      // How far the quarter points lie from one parabola over the whole; two do some 8 times better.
      const left = b[k] - (3 * a[k] + 6 * middle - e[k]) / 8;
      const right = d[k] - (3 * e[k] + 6 * middle - a[k]) / 8;
      error = Math.max(error, (Math.abs(left) + Math.abs(right)) / 16);
    });
    const width = (2 / Math.PI) * (to - from);
    return { from, to, values: [a, b, c, d, e], error: width * error };
  };
  const ends = edges.map((at) => f(at));
  let pairs: Pair[] = edges
    .slice(1)
    .map((to, k) => pair(edges[k], to, ends[k], f((edges[k] + to) / 2), ends[k + 1]));
  const total = () => pairs.reduce((sum, { error }) => sum + error, 0);
  while (total() > tolerance && 4 * pairs.length < MAX_SAMPLES) {
    const worst = Float64Array.from(pairs, ({ error }) => -error).sort();
    const threshold = Math.max(-worst[0] / 8, -worst[pairs.length >> 2]);
    pairs = pairs.flatMap((whole) => {
      const { from, to, values, error } = whole;
      const [[a, b, c, d, e], middle] = [values, (from + to) / 2];
      return error < threshold ? whole : [pair(from, middle, a, b, c), pair(middle, to, c, d, e)];
    });
  }
  const shares = [0.25, 0.5, 0.75, 1];
  return {
    nodes: [
      edges[0],
      ...pairs.flatMap(({ from, to }) => shares.map((x) => from + x * (to - from))),
    ],
    values: [ends[0], ...pairs.flatMap(({ values }) => values.slice(1))],
    error: total(),
  };
}

/** The weights of the samples of `Panels` in the integral at time t. */
export function filonWeights(nodes: readonly number[], t: number, phase = 0): Float64Array {
  const weights = new Float64Array(nodes.length);
  for (let k = 1; k < nodes.length; k += 2) {
    const radius = nodes[k + 1] - nodes[k];
    const x = radius * t;
    const q = x * x;
    // Half the integrals of cos xu, u sin xu and u² cos xu over −1 ≤ u ≤ 1.
    let level = 1 - (q / 6) * (1 - q / 20);
    let odd = (x / 3) * (1 - (q / 10) * (1 - q / 28));
    let even = 1 / 3 - (q / 10) * (1 - (5 * q) / 84);
    if (x > 0.05) {
      level = Math.sin(x) / x;
      odd = (level - Math.cos(x)) / x;
      even = level - (2 * odd) / x;
    }
    const cos = radius * Math.cos(nodes[k] * t - phase);
    const sin = radius * Math.sin(nodes[k] * t - phase);
    weights[k - 1] += even * cos + odd * sin;
    weights[k] = 2 * (level - even) * cos;
    weights[k + 1] = even * cos - odd * sin;
  }
  return weights;
}
