import { scaledMatrix } from '../goals/frequency/criterion';
import { allocate, copyOf } from '../linalg/allocate';
import {
  complex,
  complexVector,
  complexZeros,
  modulus,
  type ComplexMatrix,
} from '../linalg/complex';
import { complexSvd } from '../linalg/svd';
import { join, range, slice, tabulate, zeros, type Matrix } from '../linalg/matrix';
import { FrequencyResponse } from '../lti/frequency/response';
import { internalCount } from '../lti/system';
import type { Channel } from '../loop/channel';
import type { EntrySlope } from '../loop/topology';

/** With more entries of S tuned, their Gram matrix would cost more than it saves. */
const MAX_SLOPES = 800;

/** Factors with M ≈ rows[i] · cols[j] in size, for a non-negative M (Sinkhorn). Zero for an empty line. */
export function equilibrate(M: Matrix): { rows: number[]; cols: number[] } {
  let [rows, cols] = [range(M.rows).map(() => 1), range(M.cols).map(() => 1)];
  const mean = (others: readonly number[], entry: (k: number) => number) => {
    const sum = others.reduce(
      (total, size, k) => total + (size > 0 ? (entry(k) / size) ** 2 : 0),
      0,
    );
    return Math.sqrt(sum / others.length);
  };
  for (let sweep = 0; sweep < 12; sweep++) {
    rows = rows.map((_, i) => mean(cols, (j) => M.data[i * M.cols + j]));
    cols = cols.map((_, j) => mean(rows, (i) => M.data[i * M.cols + j]));
  }
  return { rows, cols };
}

/** Up to `most` frequencies that span the loop's modes, a factor of 2 or more apart. */
function probeFrequencies({ dynamics }: Channel, lowest: number, most = 10): number[] {
  const sizes = dynamics
    .features()
    .map((root) => Math.max(modulus(root), lowest))
    .sort((a, b) => a - b);
  const ratio = Math.max(2, (sizes[sizes.length - 1] / sizes[0]) ** (1 / most));
  const kept: number[] = [];
  for (const size of sizes) if (!(size < ratio * kept[kept.length - 1])) kept.push(size);
  return kept;
}

/** The closed loop as the tuned numbers see it: R(s), from where they write to what they read. */
export class Surroundings {
  private readonly samples: ComplexMatrix[];
  private readonly sizes: ReturnType<typeof equilibrate>;
  private readonly slopes: readonly EntrySlope[];
  private readonly variables: number;

  /**
   * Samples R a little right of the imaginary axis. Modes slower than `lowest` are passed over:
   * a pole creeping to the origin would shrink every scale.
   */
  constructor(modes: Channel, lowest: number) {
    const { left, right, slopes, variables } = modes.sensitivity();
    const n = internalCount(modes.system);
    const matrix = join([
      [slice(modes.system.matrix, 0, 0, n, n), left],
      [right, zeros(right.rows, left.cols)],
    ]);
    const response = new FrequencyResponse({ ...modes.system, matrix }, modes.dynamics.pencil);
    this.samples = probeFrequencies(modes, lowest).map((frequency) => {
      const R = response.evaluate(complex(0.3 * frequency, frequency));
      return { ...R, re: copyOf(R.re), im: copyOf(R.im) };
    });
    const largest = (k: number) =>
      this.samples.reduce((size, { re, im }) => Math.max(size, re[k] ** 2 + im[k] ** 2), 0);
    this.sizes = equilibrate(
      tabulate(right.rows, left.cols, (i, j) => Math.sqrt(largest(i * left.cols + j))),
    );
    [this.slopes, this.variables] = [slopes, variables];
  }

  /**
   * For each variable, the largest |∂ log χ(s)/∂x| = |trace(R · ∂S/∂x)|, where χ is the loop's
   * characteristic function. Its reciprocal is the change that alters the loop's dynamics
   * thoroughly, in whatever units states, signals and time are given. Zero outside all feedback.
   */
  sensitivities(): Float64Array {
    const { slopes, variables, sizes } = this;
    const largest = allocate(variables);
    for (const { re, im, cols } of this.samples) {
      const sum = complexVector(variables);
      for (const { row, col, variable, slope } of slopes) {
        sum.re[variable] += slope * re[col * cols + row];
        sum.im[variable] += slope * im[col * cols + row];
      }
      largest.forEach(
        (size, k) => (largest[k] = Math.max(size, Math.sqrt(sum.re[k] ** 2 + sum.im[k] ** 2))),
      );
    }
    // An entry of a matrix that happens to have little effect by itself still acts with its neighbours.
    const uses = new Int32Array(variables);
    for (const { variable } of slopes) uses[variable]++;
    for (const { row, col, variable, slope } of slopes) {
      if (uses[variable] > 1) continue;
      largest[variable] = Math.max(
        largest[variable],
        0.3 * Math.abs(slope) * sizes.rows[col] * sizes.cols[row],
      );
    }
    return largest;
  }

  /**
   * The Gram matrix of the variables under the norm Σ ‖Σ^½ Vᴴ dS U Σ^½‖², for each sample
   * R = UΣVᴴ. It shows which combinations of variables hardly affect the loop, such as the growth
   * of a gain that is already high, so that the solver can take long steps along them at once.
   */
  gram(): Matrix {
    const { slopes, variables, sizes } = this;
    const G = zeros(variables, variables);
    const scaled = slopes.map(({ row, col, slope }) => slope * sizes.rows[col] * sizes.cols[row]);
    const [rows, cols] = [sizes.rows, sizes.cols].map((list) =>
      list.map((size) => (size > 0 ? 1 / size : 0)),
    );
    for (const R of slopes.length > MAX_SLOPES ? [] : this.samples) {
      const { U, sigma, V } = complexSvd(scaledMatrix(R, rows, cols));
      const [reads, writes] = [U, V].map((side) => weightedOuter(side, sigma));
      slopes.forEach((a, k) => {
        for (let l = 0; l < slopes.length; l++) {
          const b = slopes[l];
          const [w, r] = [a.row * writes.cols + b.row, b.col * reads.cols + a.col];
          G.data[a.variable * variables + b.variable] +=
            scaled[k] * scaled[l] * (writes.re[w] * reads.re[r] - writes.im[w] * reads.im[r]);
        }
      });
    }
    return G;
  }
}

/** M · diag(weights) · Mᴴ. */
function weightedOuter(
  { rows, cols, re, im }: ComplexMatrix,
  weights: Float64Array,
): ComplexMatrix {
  const product = complexZeros(rows, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) {
      for (let k = 0, a = i * cols, b = j * cols; k < cols; k++, a++, b++) {
        product.re[i * rows + j] += weights[k] * (re[a] * re[b] + im[a] * im[b]);
        product.im[i * rows + j] += weights[k] * (im[a] * re[b] - re[a] * im[b]);
      }
    }
  }
  return product;
}

/** A Gram matrix scaled to a unit diagonal, and made safely positive definite. */
export function correlations({ rows: n, data }: Matrix): Matrix {
  return tabulate(n, n, (i, j) =>
    i === j ? 1 + 1e-6 : data[i * n + j] / Math.sqrt(data[i * n + i] * data[j * n + j]) || 0,
  );
}
