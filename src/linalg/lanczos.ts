import { whitened } from './definite';
import { diagonaliseInPlace } from './tridiagonal';
import { addScaled, dot } from './vectors';

const MOST_STEPS = 60;
/** The residual at which a Ritz value is taken. Its error is about the square of this. */
const RESIDUAL = 0.01;

const [diagonal, beside, values, work] = [0, 1, 2, 3].map(() => new Float64Array(MOST_STEPS));
let basis = new Float64Array(0);

/**
 * The largest t ≤ `limit` for which L Lᵀ + t D is positive semidefinite, from the least eigenvalue of
 * L⁻¹ D L⁻ᵀ by the Lanczos method (Toh 2002). It may be a little too large, so check the step taken.
 */
export function stepToBoundary(n: number, l: Float64Array, d: Float64Array, limit: number): number {
  const least = n === 1 ? d[0] / (l[0] * l[0]) : leastEigenvalue(n, l, d, 1 / limit);
  return least < -1 / limit ? -1 / least : Number.isNaN(least) ? 0 : limit;
}

/** The error is relative to the larger of the eigenvalue and `floor`. */
function leastEigenvalue(n: number, l: Float64Array, d: Float64Array, floor: number): number {
  const { input, output, apply } = whitened(n, l, d);
  const steps = Math.min(n, MOST_STEPS);
  if (basis.length < n * steps) basis = new Float64Array(n * steps);
  // A fixed start without symmetry, so that it leans towards every eigenvector.
  for (let i = 0; i < n; i++) output[i] = (((i + 1) * (i + 3) * 0.6180339887) % 1) - 0.45;
  let length = Math.sqrt(dot(n, output, 0, output, 0));
  let size = 0;
  for (let k = 0; ; k++) {
    for (let i = 0; i < n; i++) input[i] = basis[k * n + i] = output[i] / length;
    apply();
    diagonal[k] = dot(n, output, 0, basis, k * n);
    for (let j = k; j >= 0; j--)
      addScaled(n, -dot(n, output, 0, basis, j * n), basis, j * n, output, 0);
    beside[k] = length = Math.sqrt(dot(n, output, 0, output, 0));
    if (!(length < Infinity)) return NaN;
    size = Math.max(size, Math.abs(diagonal[k]));
    const last = k + 1 === steps || length <= 1e-13 * size;
    if (!last && (k < 7 || k % 4 !== 3)) continue;
    const least = leastRitzValue(k + 1);
    if (last || ritzResidual(k + 1, least) <= RESIDUAL * Math.max(Math.abs(least), floor))
      return least;
  }
}

function leastRitzValue(count: number): number {
  for (let k = 0; k < count; k++) {
    values[k] = diagonal[k];
    work[k] = beside[k];
  }
  diagonaliseInPlace(values, work, count, []);
  let least = values[0];
  for (let k = 1; k < count; k++) least = Math.min(least, values[k]);
  return least;
}

/** The last off-diagonal entry times the last entry of the unit eigenvector, found from the bottom up. */
function ritzResidual(count: number, value: number): number {
  let below = 0;
  let entry = 1;
  let squares = 1;
  for (let k = count - 1; k > 0; k--) {
    const above = ((value - diagonal[k]) * entry - beside[k] * below) / beside[k - 1];
    below = entry;
    entry = above;
    squares += above * above;
  }
  return beside[count - 1] / Math.sqrt(squares);
}
