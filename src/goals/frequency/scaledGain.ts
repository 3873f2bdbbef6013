import type { ComplexMatrix } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { complexSvd, largestSingularValue } from '../../linalg/svd';
import { minimiseSmooth } from '../../optim/smooth';
import { column, scaledMatrix, type Branch, type Criterion } from './criterion';

/**
 * From three loops on, σ̄ is replaced by the Schatten norm of this order. That is an upper bound,
 * at most 1.1% higher for a double σ̄, and is smooth in the scaling.
 */
const ORDER = 64;

function scaledBy(T: ComplexMatrix, logs: ArrayLike<number>) {
  const factors = Array.from(logs, Math.exp);
  const inverses = factors.map((factor) => 1 / factor);
  return { factors, inverses, ...complexSvd(scaledMatrix(T, factors, inverses)) };
}

/** The Schatten norm, and its derivative by each singular value. */
function schatten(sigma: Float64Array) {
  const norm = sigma[0] * sigma.reduce((sum, s) => sum + (s / sigma[0]) ** ORDER, 0) ** (1 / ORDER);
  return { norm, shares: sigma.map((s) => (s / norm) ** (ORDER - 1)) };
}

/** The logarithms of the scaling with the least Frobenius norm (Osborne). It is optimal for 2×2. */
function balancingLogs({ rows: n, re, im }: ComplexMatrix): Float64Array {
  const logs = new Float64Array(n);
  const floor =
    1e-30 * range(n).reduce((sum, i) => sum + re[i * n + i] ** 2 + im[i * n + i] ** 2, 1e-200);
  const square = (i: number, j: number) =>
    i === j
      ? 0
      : (re[i * n + j] ** 2 + im[i * n + j] ** 2 + floor) * Math.exp(2 * (logs[i] - logs[j]));
  for (let step = 0; step < (n === 2 ? 1 : 8 * n); step++) {
    const i = step % n;
    const [row, col] = range(n).reduce(([r, c], j) => [r + square(i, j), c + square(j, i)], [0, 0]);
    logs[i] += Math.log(col / row) / 4;
  }
  return logs;
}

function bestScaling(T: ComplexMatrix): Float64Array {
  const n = T.rows;
  if (n === 2 || largestSingularValue(T) === 0) return balancingLogs(T);
  return minimiseSmooth((logs) => {
    const { U, sigma, V } = scaledBy(T, logs);
    const { norm, shares } = schatten(sigma);
    const gradient = logs.map((_, i) =>
      shares.reduce((sum, share, k) => {
        const at = i * n + k;
        const lean = U.re[at] ** 2 + U.im[at] ** 2 - V.re[at] ** 2 - V.im[at] ** 2;
        return sum + (share * sigma[k] * lean) / norm;
      }, 0),
    );
    return { value: Math.log(norm), gradient };
  }, balancingLogs(T));
}

function branches(T: ComplexMatrix): Branch[] {
  const { factors, inverses, U, sigma, V } = scaledBy(T, bestScaling(T));
  const smooth = T.rows > 2 && sigma[0] > 0;
  const { norm, shares } = smooth ? schatten(sigma) : { norm: sigma[0], shares: [1] };
  const directions = [...shares].map(
    (share, k) =>
      [column(U, k, (i) => share * factors[i]), column(V, k, (j) => inverses[j])] as const,
  );
  return [{ value: norm, directions }];
}

/** The least σ̄(D T D⁻¹) over diagonal D: an upper bound on μ for one complex scalar in each loop. */
export const scaledGain: Criterion = {
  weights: [],
  value: (T) => branches(T)[0].value,
  ceiling: (sizes) => branches(sizes)[0].value,
  branches,
};
