import { allocate } from '../../linalg/allocate';
import { expm1 } from '../../linalg/expm';
import { add, multiply, scale, zeros, type Matrix } from '../../linalg/matrix';
import { inputCount, internalCount, type System } from '../system';

/** Signals are polynomials of this degree on each element, through equally spaced nodes. */
export const DEGREE = 6;
export const NODES = DEGREE + 1;

/**
 * Turns the values at σ = 0, 1, … 6, from `first` on, into coefficients of powers of σ, through
 * Newton's forward differences. Returns the sixth, which measures how well a polynomial fits them.
 */
export function interpolate(values: Float64Array, first: number): number {
  for (let k = 1; k < NODES; k++) {
    for (let j = first + DEGREE; j >= first + k; j--) values[j] -= values[j - 1];
  }
  const highest = values[first + DEGREE];
  for (let k = DEGREE - 1; k >= 1; k--) {
    // Horner's rule on Σ Δᵏ · (σ choose k): multiplies the tail by (σ − k)/(k + 1).
    for (let j = first + k + 1; j <= first + DEGREE; j++) {
      values[j] /= k + 1;
      values[j - 1] -= k * values[j];
    }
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
  /** Where each column of the system's matrix reads from in the extended state. */
  private readonly columns: Int32Array;

  constructor(private readonly system: System) {
    const { states, delays, matrix } = system;
    this.endState = allocate(states);
    this.change = allocate(states);
    this.values = allocate((matrix.rows - states) * NODES);
    this.bulk = allocate(matrix.rows - states);
    this.extended = allocate(states + inputCount(system) + delays.length * NODES);
    const firstDelay = states + inputCount(system);
    this.columns = new Int32Array(matrix.cols).map((_, j) => {
      if (j < states) return j;
      return j < internalCount(system) ? firstDelay + (j - states) * NODES : j - delays.length;
    });
  }

  /** exp(M) − I over one spacing of the nodes, where M also generates the inputs' polynomials. */
  private transition(width: number): Matrix {
    let E = this.transitions.get(width);
    if (E) return E;
    const { states: n, matrix } = this.system;
    const [size, inputs] = [this.extended.length, inputCount(this.system)];
    const power = (i: number) => (i < n + inputs ? 0 : (i - n - inputs) % NODES);
    const half = this.transitions.get(width / 2);
    if (half) {
      E = add(scale(half, 2), multiply(half, half));
      const stretch = this.extended.map((_, i) => 1 << power(i));
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) E.data[i * size + j] *= stretch[i] / stretch[j];
      }
    } else {
      const M = zeros(size, size);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < matrix.cols; j++) {
          M.data[i * size + this.columns[j]] = (matrix.data[i * matrix.cols + j] * width) / DEGREE;
        }
      }
      for (let i = n + inputs + 1; i < size; i++) M.data[(i - 1) * size + i] = power(i);
      E = expm1(M);
    }
    this.transitions.set(width, E);
    return E;
  }

  /** Starts from `state`, with `input` held at 1 (none if −1) and w given at the nodes by `delayed`. */
  advance(width: number, state: Float64Array, input: number, delayed: Float64Array): void {
    const { extended, change, values, bulk, columns } = this;
    const { cols, data } = this.system.matrix;
    const n = this.system.states;
    const size = extended.length;
    const firstDelay = size - delayed.length;
    const E = this.transition(width).data;
    extended.fill(0);
    extended.set(state);
    if (input >= 0) extended[n + input] = 1;
    extended.set(delayed, firstDelay);
    for (let first = firstDelay; first < size; first += NODES) interpolate(extended, first);

    for (let node = 0; ; node++) {
      for (let i = 0; i < bulk.length; i++) {
        let total = 0;
        let sizes = 0;
        for (let j = 0, row = (n + i) * cols; j < cols; j++) {
          const term = data[row + j] * extended[columns[j]];
          total += term;
          sizes += Math.abs(term);
        }
        values[i * NODES + node] = total;
        bulk[i] = sizes;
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
