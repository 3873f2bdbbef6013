// Coordinates in which the closed loop's matrices are affine. Often the tuned numbers themselves will do. A PID with
// a tuned filter is not affine in them, but its matrices still fill an affine space, and so do a lead-lag's.
import { multiply, range, tabulate, transpose, type Matrix } from '../../linalg/matrix';
import type { Random } from '../../linalg/random';
import { svd } from '../../linalg/svd';
import type { Variable } from '../../loop/variables';
import { clamped } from '../draws';
import { unlessDegenerate } from '../trial';

/** The entries of all matrices, as a function of the tuned numbers. */
export interface Surface {
  readonly variables: readonly Variable[];
  /** The variables that may move. */
  readonly free: readonly number[];
  /** A usual magnitude of each variable. */
  readonly sizes: Float64Array;
  entries(values: Float64Array): Float64Array;
}

export type Shape = 'straight' | 'curved' | 'not affine';

/** normal · ξ ≤ room. */
export interface Fence {
  readonly normal: Float64Array;
  readonly room: number;
}

/** In one round, a number that must stay positive changes by this factor at most. */
const POSITIVE_REACH = 30;
const NEWTON_STEPS = 30;

const difference = (a: Float64Array, b: Float64Array) => a.map((value, k) => value - b[k]);
const applied = (M: Matrix, data: Float64Array) =>
  multiply(M, { rows: data.length, cols: 1, data }).data;
const columns = (vectors: readonly Float64Array[]) =>
  tabulate(vectors[0].length, vectors.length, (i, k) => vectors[k][i]);

function pseudoInverse(M: Matrix): Matrix {
  const { U, sigma, V } = svd(M);
  const inverted = (k: number) => (sigma[k] > 1e-10 * sigma[0] ? 1 / sigma[k] : 0);
  const scaled = tabulate(V.rows, V.cols, (i, k) => V.data[i * V.cols + k] * inverted(k));
  return multiply(scaled, transpose(U));
}

/** The entries as origin + Σ ξₖ slopes[k], where ξ = 0 stands for `values`. */
export class Chart {
  readonly slopes: readonly Float64Array[];
  private readonly origin: Float64Array;
  /** The change of each free variable, by itself, that gives ξₖ = 1. */
  private readonly steps: readonly number[];
  private projection?: (entries: Float64Array) => Float64Array;
  private lastFound: Float64Array;

  constructor(
    private readonly surface: Surface,
    private readonly values: Float64Array,
    private readonly shape: Shape,
  ) {
    const { variables, free, sizes } = surface;
    this.origin = surface.entries(values);
    this.steps = free.map((k) => {
      const { positive, min, max } = variables[k];
      const size = positive ? values[k] : Math.max(Math.abs(values[k]), 1e-3 * sizes[k]);
      const outwards = values[k] < 0 ? -size / 4 : size / 4;
      return values[k] + outwards > max || values[k] + outwards < min ? -outwards : outwards;
    });
    this.slopes = free.map((k, i) =>
      difference(surface.entries(values.with(k, values[k] + this.steps[i])), this.origin),
    );
    this.lastFound = values;
  }

  /** Which kind of chart, if any, fits the surface at a random point near this one. */
  test(random: Random): Shape {
    const xi = Float64Array.from(this.steps, () => 0.5 + random.uniform());
    const entries = this.surface.entries(this.moved(this.values, xi));
    const fits = (at: Float64Array) =>
      entries.every((entry, e) => {
        const terms = this.slopes.map((slope, k) => slope[e] * at[k]);
        const miss = terms.reduce((rest, term) => rest - term, entry - this.origin[e]);
        const size = terms.reduce((total, term) => total + Math.abs(term), 0);
        return Math.abs(miss) <= 1e-6 * size + 1e-11 * Math.abs(entry);
      });
    return fits(xi) ? 'straight' : fits(this.coordinates(entries)) ? 'curved' : 'not affine';
  }

  /** The tuned numbers at ξ, within their bounds. On a curved chart they come from Newton's method. */
  valuesAt(xi: Float64Array): Float64Array {
    const { variables } = this.surface;
    if (this.shape === 'straight') return clamped(variables, this.moved(this.values, xi));
    const missAt = (values: Float64Array) => difference(xi, this.locate(values));
    let [values, miss] = [this.lastFound, missAt(this.lastFound)];
    const enough = 1e-10 * (1 + Math.hypot(...xi));
    for (let i = 0; i < NEWTON_STEPS && Math.hypot(...miss) > enough; i++) {
      const [from, before] = [values, Math.hypot(...miss)];
      const step = applied(this.inverseJacobian(from), miss);
      for (let share = 1; values === from && share > 1e-4; share /= 3) {
        const trial = this.moved(from, step, share);
        const now = unlessDegenerate(() => missAt(trial));
        if (now && Math.hypot(...now) < before) [values, miss] = [trial, now];
      }
      if (values === from) break;
    }
    this.lastFound = values;
    return clamped(variables, values);
  }

  /** The bounds on the tuned numbers. On a curved chart each is the plane that touches it. */
  fences(): Fence[] {
    const { variables, free } = this.surface;
    return free.flatMap((k, i) => {
      const [value, { min, max, positive }] = [this.values[k], variables[k]];
      const limits = positive
        ? [Math.max(min, value / POSITIVE_REACH), Math.min(max, value * POSITIVE_REACH)]
        : [min, max];
      return limits.flatMap((limit, upper) => {
        if (!Number.isFinite(limit)) return [];
        const sign = (upper ? 1 : -1) * Math.sign(this.steps[i]);
        const fence = unlessDegenerate(() => this.tangent(i, limit));
        return fence ? { normal: fence.normal.map((x) => sign * x), room: sign * fence.room } : [];
      });
    });
  }

  /** The plane on which the i-th free variable is at `limit`. */
  private tangent(i: number, limit: number): Fence {
    const { free } = this.surface;
    if (this.shape === 'straight') {
      const normal = new Float64Array(free.length).with(i, 1);
      return { normal, room: (limit - this.values[free[i]]) / this.steps[i] };
    }
    const there = this.values.with(free[i], limit);
    const normal = this.inverseJacobian(there).data.slice(i * free.length, (i + 1) * free.length);
    return { normal, room: this.locate(there).reduce((sum, x, k) => sum + x * normal[k], 0) };
  }

  private moved(from: Float64Array, by: Float64Array, share = 1): Float64Array {
    const values = from.slice();
    this.surface.free.forEach((k, i) => (values[k] += share * by[i] * this.steps[i]));
    return values;
  }

  private locate(values: Float64Array): Float64Array {
    return this.coordinates(this.surface.entries(values));
  }

  /** How the free variables, counted in `steps`, change with ξ. */
  private inverseJacobian(values: Float64Array): Matrix {
    const here = this.locate(values);
    const slopes = this.surface.free.map((k, i) => {
      const h = 1e-6 * Math.max(Math.abs(values[k] / this.steps[i]), 0.1);
      const there = this.locate(values.with(k, values[k] + h * this.steps[i]));
      return difference(there, here).map((change) => change / h);
    });
    return pseudoInverse(columns(slopes));
  }

  /** Least squares, with each entry measured by how much it can move. */
  private coordinates(entries: Float64Array): Float64Array {
    this.projection ??= this.project();
    return this.projection(difference(entries, this.origin));
  }

  private project(): (change: Float64Array) => Float64Array {
    const reach = this.origin.map((_, e) => Math.max(...this.slopes.map((s) => Math.abs(s[e]))));
    const moving = range(reach.length).filter((e) => reach[e] > 1e-11 * Math.abs(this.origin[e]));
    const weighted = (change: Float64Array) =>
      Float64Array.from(moving, (e) => change[e] / reach[e]);
    const inverse = pseudoInverse(columns(this.slopes.map(weighted)));
    return (change) => applied(inverse, weighted(change));
  }
}
