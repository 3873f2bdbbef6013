// Step responses by the inverse Laplace transform, for systems with parts.
//
// Along a line Re s = σ right of all roots, y(t) = (2/π) e^{σt} ∫₀^∞ Re[T(s)/s] cos ωt dω. A measured
// response exists only at σ = 0, where the pole of 1/s adds T(0). Re[T(s)/s] is interpolated by parabolas
// on an adaptive grid, and each is integrated against the cosine exactly (Filon), so y(t) is a weighted
// sum of samples, and so are its derivatives by any variable.
import { complex, over, type Complex, type ComplexVector } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { addScaled, dot } from '../../linalg/vectors';
import type { Dynamics } from '../dynamics';
import { frequencySpan, mergeNodes } from '../frequency/grid';
import { FrequencyResponse } from '../frequency/response';
import { countRoots } from '../frequency/winding';
import { InputError } from '../inputError';
import { magnitudes, measuredRange, totalLag } from '../irrational/part';
import type { System } from '../system';
import { Curves } from './curves';
import { DEGREE, interpolate, NODES } from './element';
import { filonWeights, refinePanels, type Panels } from './filon';

/** The error aimed at, relative to the size of the largest response. */
const TOLERANCE = 2e-5;
const MAX_ELEMENTS = 200;
/** A growing response is followed until e^{σt} has multiplied the error by the exponential of this. */
const MAX_GROWTH = 4;
/** A response whose transform is not resolved to this share of its size has jumps, and is smoothed. */
const JUMPY = 0.03;
/** It then keeps this many radians of its dead time's ripple. */
const KEPT_RIPPLE = 600;

/** How far the curves may be from the true response. An estimate, not a bound. */
export interface Accuracy {
  readonly error: number;
  /** If jumps were smoothed: the time on either side of one within which `error` does not hold. */
  readonly blur?: number;
}

/** The line of integration, and the last time for which it serves. */
function lineOf(system: System, dynamics: Dynamics, horizon: number): [line: number, end: number] {
  if (measuredRange(system)) {
    if (dynamics.stable()) return [0, horizon];
    throw new InputError(
      'a measured response gives the time response only of a loop that is stable. Stabilise the loop, or use a rational fit.',
    );
  }
  let line = 1 / horizon;
  for (
    let k = 0;
    !dynamics.stable() && countRoots(system, dynamics.pencil, line / 2).count !== 0;
    k++
  ) {
    if (k > 40) throw new InputError('the response grows faster than can be followed.');
    line *= 2;
  }
  return [line, Math.min(horizon, MAX_GROWTH / line)];
}

export class InverseLaplace {
  readonly response: FrequencyResponse;
  readonly accuracy: Accuracy;
  private readonly line: number;
  private readonly end: number;
  private readonly panels: Panels;
  /** The frequency above which the transform fades out. */
  private cutoff = Infinity;
  private readonly edges = [0];
  /** For each node of each element, the weights of the samples. */
  private readonly weights: Float64Array[] = [];

  constructor(
    private readonly system: System,
    dynamics: Dynamics,
    horizon: number,
  ) {
    this.response = new FrequencyResponse(system, dynamics.pencil);
    [this.line, this.end] = lineOf(system, dynamics, horizon);
    const [slowest, fastest] = frequencySpan([...dynamics.features(), complex(1 / horizon)]);
    const [low, high] = [this.line / 2 || slowest / 30, 1e9 * fastest];
    const ladder = range(Math.ceil(Math.log2(high / low))).map((k) => low * 2 ** k);
    const resolved = dynamics.winding().nodes.filter((at) => at > low && at < high);
    const grid = mergeNodes([this.line > 0 ? 0 : 1e-4 * low, ...ladder], thinned(resolved));
    const sample = (frequency: number) =>
      this.sample(frequency, this.response.evaluate(this.at(frequency)));
    const size = Math.max(
      ...[1, 10, 100].flatMap((k) => [
        ...magnitudes(this.response.evaluate(this.at(k / this.end))),
      ]),
    );
    let panels = refinePanels(sample, grid, TOLERANCE * size);
    const lag = totalLag(system);
    if (panels.error > JUMPY * size && lag > 0) {
      this.cutoff = KEPT_RIPPLE / lag;
      panels = refinePanels(sample, grid, TOLERANCE * size);
    }
    this.panels = panels;
    const fitted = this.fitMesh(Math.max(TOLERANCE * size, panels.error / 4));
    this.accuracy = {
      error: Math.exp(this.line * this.end) * panels.error + fitted + this.unmeasured(),
      ...(this.cutoff < Infinity && { blur: 20 / this.cutoff }),
    };
  }

  /** The responses of all outputs to a unit step on one input. */
  step(input: number): Curves {
    const { rows, cols } = this.response.direct;
    const own = range(rows).map((output) => this.samples()[output * cols + input]);
    return this.curvesOf(own);
  }

  /** The step responses of other transfer functions that are as smooth as T, such as its derivatives. */
  alike(transforms: (s: Complex) => ComplexVector): Curves {
    const { nodes } = this.panels;
    const values = nodes.map((frequency) => this.sample(frequency, transforms(this.at(frequency))));
    return this.curvesOf(this.bySignal(values, transforms));
  }

  private at(frequency: number): Complex {
    return complex(this.line, frequency);
  }

  /** Re[T(s)/s] for each entry. */
  private sample(frequency: number, T: ComplexVector): Float64Array {
    const { re, im } = over(complex(1), this.at(frequency));
    const fade = Math.exp(-((frequency / this.cutoff) ** 4) * 8);
    return T.re.map((value, k) => fade * (value * re - T.im[k] * im));
  }

  /** For each signal its samples, followed by the T(0) that the axis needs. */
  private bySignal(values: readonly Float64Array[], T: (s: Complex) => ComplexVector) {
    const final = this.line === 0 ? T(this.at(this.panels.nodes[0])).re : undefined;
    return range(values[0].length).map((k) =>
      Float64Array.from([...values.map((all) => all[k]), final?.[k] ?? 0]),
    );
  }

  private known?: Float64Array[];

  private samples(): Float64Array[] {
    return (this.known ??= this.bySignal(this.panels.values, (s) => this.response.evaluate(s)));
  }

  private weightsAt(t: number): Float64Array {
    const { nodes } = this.panels;
    const weights = new Float64Array(nodes.length + 1);
    const factor = (2 / Math.PI) * Math.exp(this.line * t);
    addScaled(nodes.length, factor, filonWeights(nodes, t), 0, weights, 0);
    weights[nodes.length] = 1;
    return weights;
  }

  /** Halves elements of time, the worst first, until polynomials follow the responses. Returns their error. */
  private fitMesh(allowed: number): number {
    const element = (from: number, to: number) => {
      const weights = range(NODES).map((k) => this.weightsAt(from + ((to - from) * k) / DEGREE));
      const errors = this.samples().map((signal) =>
        Math.abs(interpolate(sums(weights, signal), 0)),
      );
      return { from, to, weights, error: Math.max(...errors) / 10 };
    };
    const marks = [0, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1].map((share) => share * this.end);
    const mesh = marks.slice(1).map((to, k) => element(marks[k], to));
    const worst = () => mesh.reduce((k, { error }, i) => (error > mesh[k].error ? i : k), 0);
    for (let k = worst(); mesh[k].error > allowed && mesh.length < MAX_ELEMENTS; k = worst()) {
      const { from, to } = mesh[k];
      mesh.splice(k, 1, element(from, (from + to) / 2), element((from + to) / 2, to));
    }
    this.edges.push(...mesh.map(({ to }) => to));
    this.weights.push(...mesh.flatMap(({ weights }) => weights));
    return mesh[worst()].error;
  }

  private curvesOf(signals: readonly Float64Array[]): Curves {
    const coefficients = this.edges.slice(1).flatMap((_, element) =>
      signals.flatMap((signal) => {
        const values = sums(this.weights.slice(element * NODES, (element + 1) * NODES), signal);
        interpolate(values, 0);
        return Array.from(values, (value, k) => value * DEGREE ** k);
      }),
    );
    return new Curves(this.edges, signals.length, NODES, coefficients);
  }

  /**
   * What a measurement leaves open, by noise, gaps or its limited range. The transform of a true
   * system gives the same response through its sine integral, and one of flawed data does not.
   */
  private unmeasured(): number {
    if (!measuredRange(this.system)) return 0;
    const { nodes } = this.panels;
    const final = this.response.evaluate(this.at(nodes[0])).re.slice();
    // T(0) / (1 + ω²c²) has the sine integral T(0) · (1 − e^{−t/c}), and takes away the pole at 0.
    const c = this.end / 8;
    const rest = nodes.map((w) =>
      this.response.evaluate(this.at(w)).re.map((x, k) => (x - final[k] / (1 + (w * c) ** 2)) / w),
    );
    const gaps = this.edges.slice(1).flatMap((t) => {
      const [sines, cosines] = [filonWeights(nodes, t, Math.PI / 2), this.weightsAt(t)];
      return this.samples().map((signal, k) => {
        const integral = rest.reduce((sum, values, i) => sum + sines[i] * values[k], 0);
        const other = (2 / Math.PI) * integral - final[k] * Math.expm1(-t / c);
        return Math.abs(other - sums([cosines], signal)[0]);
      });
    });
    return 2 * Math.max(...gaps);
  }
}

const sums = (weights: readonly Float64Array[], signal: Float64Array) =>
  Float64Array.from(weights, (row) => dot(row.length, row, 0, signal, 0));

/** At most a few hundred of the nodes, evenly picked. */
const thinned = (nodes: readonly number[]) =>
  nodes.filter((_, k) => k % Math.ceil(nodes.length / 150) === 0);
