import { complex, modulus } from '../linalg/complex';
import { join, range, slice, tabulate, zeros, type Matrix } from '../linalg/matrix';
import { FrequencyResponse } from '../lti/frequency/response';
import { internalCount } from '../lti/system';
import type { Channel } from '../loop/channel';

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
function probeFrequencies({ dynamics, system }: Channel, lowest: number, most = 10): number[] {
  const sizes = [...dynamics.roots().map(modulus), ...system.delays.map((time) => 1 / time)]
    .map((size) => Math.max(size, lowest))
    .sort((a, b) => a - b);
  const ratio = Math.max(2, (sizes[sizes.length - 1] / sizes[0]) ** (1 / most));
  const kept: number[] = [];
  for (const size of sizes) if (!(size < ratio * kept[kept.length - 1])) kept.push(size);
  return kept;
}

/**
 * For each variable, the largest |∂ log χ(s)/∂x| a little right of the imaginary axis, where χ is
 * the loop's characteristic function. Its reciprocal is the change that alters the loop's dynamics
 * thoroughly, in whatever units states, signals and time are given. Zero outside all feedback.
 * Modes slower than `lowest` are passed over: a pole creeping to the origin would shrink every scale.
 */
export function loopSensitivities(modes: Channel, lowest: number): Float64Array {
  const { left, right, slopes, variables } = modes.sensitivity();
  const n = internalCount(modes.system);
  const matrix = join([
    [slice(modes.system.matrix, 0, 0, n, n), left],
    [right, zeros(right.rows, left.cols)],
  ]);
  const response = new FrequencyResponse({ ...modes.system, matrix }, modes.dynamics.pencil);
  const largest = new Float64Array(variables);
  let sizes = zeros(right.rows, left.cols);
  for (const frequency of probeFrequencies(modes, lowest)) {
    const { re, im, cols } = response.evaluate(complex(0.3 * frequency, frequency));
    const [sumRe, sumIm] = [new Float64Array(variables), new Float64Array(variables)];
    for (const { row, col, variable, slope } of slopes) {
      sumRe[variable] += slope * re[col * cols + row];
      sumIm[variable] += slope * im[col * cols + row];
    }
    largest.forEach((size, k) => (largest[k] = Math.max(size, Math.hypot(sumRe[k], sumIm[k]))));
    const before = sizes.data;
    sizes = tabulate(sizes.rows, cols, (i, j) =>
      Math.max(before[i * cols + j], Math.hypot(re[i * cols + j], im[i * cols + j])),
    );
  }
  // An entry of a matrix that happens to have little effect by itself still acts with its neighbours.
  const { rows, cols } = equilibrate(sizes);
  const uses = new Int32Array(variables);
  for (const { variable } of slopes) uses[variable]++;
  for (const { row, col, variable, slope } of slopes) {
    if (uses[variable] > 1) continue;
    largest[variable] = Math.max(largest[variable], 0.3 * Math.abs(slope) * rows[col] * cols[row]);
  }
  return largest;
}
