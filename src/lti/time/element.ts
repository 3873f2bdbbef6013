import { expm1 } from '../../linalg/expm';
import { add, multiply, scale, zeros, type Matrix } from '../../linalg/matrix';
import { inputCount, internalCount, type System } from '../system';

/** Signals are polynomials of this degree on each element, through equally spaced nodes. */
export const DEGREE = 6;
export const NODES = DEGREE + 1;

/** Row k holds the coefficients of the binomial "σ choose k" in powers of σ. */
const BINOMIALS = Array.from({ length: NODES }, (_, k) => {
  let p = [1];
  for (let j = 0; j < k; j++) p = [...p, 0].map((a, i) => ((p[i - 1] ?? 0) - j * a) / (j + 1));
  return p;
});

/**
 * Turns the values at σ = 0, 1, … DEGREE, from `first` on, into coefficients of powers of σ.
 * Returns the highest difference, which measures how well a polynomial fits them.
 */
export function interpolate(values: Float64Array, first: number): number {
  for (let k = 1; k < NODES; k++) {
    for (let j = first + DEGREE; j >= first + k; j--) values[j] -= values[j - 1];
  }
  const highest = values[first + DEGREE];
  for (let i = 1; i < NODES; i++) {
    let coefficient = 0;
    for (let k = DEGREE; k >= i; k--) coefficient += values[first + k] * BINOMIALS[k][i];
    values[first + i] = coefficient;
  }
  return highest;
}

export function horner(coefficients: Float64Array, first: number, sigma: number): number {
  let value = 0;
  for (let k = DEGREE; k >= 0; k--) value = value * sigma + coefficients[first + k];
  return value;
}

/** Carries a system across one element, exactly for delayed signals that are polynomials. */
export class Element {
  /** The states at the element's end, and [z; y] at its nodes, after `advance`. */
  readonly endState: Float64Array;
  readonly values: Float64Array;
  /** For each of [z; y], the sum of the sizes of its terms: the scale of its rounding error. */
  readonly bulk: Float64Array;
  private readonly transitions = new Map<number, Matrix>();
  /** [x; u; Taylor coefficients of each w]. */
  private readonly extended: Float64Array;
  private readonly change: Float64Array;

  constructor(private readonly system: System) {
    const { states, delays, matrix } = system;
    this.endState = new Float64Array(states);
    this.change = new Float64Array(states);
    this.values = new Float64Array((matrix.rows - states) * NODES);
    this.bulk = new Float64Array(matrix.rows - states);
    this.extended = new Float64Array(states + inputCount(system) + delays.length * NODES);
  }

  /** exp(M) − I over one spacing of the nodes, where M also generates the inputs' polynomials. */
  private transition(width: number): Matrix {
    let E = this.transitions.get(width);
    if (E) return E;
    const { states: n, delays, matrix } = this.system;
    const [size, inputs] = [this.extended.length, inputCount(this.system)];
    const power = (i: number) => (i < n + inputs ? 0 : (i - n - inputs) % NODES);
    const half = this.transitions.get(width / 2);
    if (half) {
      E = add(scale(half, 2), multiply(half, half));
      for (let k = 0; delays.length > 0 && k < size * size; k++) {
        E.data[k] *= 2 ** (power(Math.floor(k / size)) - power(k % size));
      }
    } else {
      const M = zeros(size, size);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < matrix.cols; j++) {
          M.data[i * size + this.column(j)] = (matrix.data[i * matrix.cols + j] * width) / DEGREE;
        }
      }
      for (let i = n + inputs + 1; i < size; i++) M.data[(i - 1) * size + i] = power(i);
      E = expm1(M);
    }
    this.transitions.set(width, E);
    return E;
  }

  /** Where column j of the system's matrix reads from in the extended state. */
  private column(j: number): number {
    const { states, delays } = this.system;
    if (j < states) return j;
    const firstDelay = this.extended.length - delays.length * NODES;
    return j < internalCount(this.system) ? firstDelay + (j - states) * NODES : j - delays.length;
  }

  /** Starts from `state`, with `input` held at 1 (none if −1) and w given at the nodes by `delayed`. */
  advance(width: number, state: Float64Array, input: number, delayed: Float64Array): void {
    const { extended, change, values, bulk } = this;
    const { states: n, matrix } = this.system;
    const size = extended.length;
    const firstDelay = size - delayed.length;
    const E = this.transition(width).data;
    extended.fill(0);
    extended.set(state);
    if (input >= 0) extended[n + input] = 1;
    extended.set(delayed, firstDelay);
    for (let first = firstDelay; first < size; first += NODES) interpolate(extended, first);

    for (let node = 0; ; node++) {
      for (let i = 0; i < bulk.length; i++) values[i * NODES + node] = bulk[i] = 0;
      for (let j = 0; j < matrix.cols; j++) {
        const source = extended[this.column(j)];
        for (let i = 0; source !== 0 && i < bulk.length; i++) {
          const term = matrix.data[(n + i) * matrix.cols + j] * source;
          values[i * NODES + node] += term;
          bulk[i] += Math.abs(term);
        }
      }
      if (node === DEGREE) break;
      for (let i = 0; i < n; i++) {
        let total = 0;
        for (let j = 0; j < size; j++) total += E[i * size + j] * extended[j];
        change[i] = total;
      }
      for (let i = 0; i < n; i++) extended[i] += change[i];
      for (let first = firstDelay; first < size; first += NODES) {
        // Moves the polynomial's origin to the next node.
        for (let k = 0; k < DEGREE; k++) {
          for (let j = first + DEGREE - 1; j >= first + k; j--) extended[j] += extended[j + 1];
        }
      }
    }
    for (let i = 0; i < n; i++) this.endState[i] = extended[i];
  }
}
