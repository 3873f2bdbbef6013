import { copyOf } from './allocate';
import { orderOf } from './checks';
import { clone, type Matrix } from './matrix';
import { addScaled, dot } from './vectors';

/** The lower triangle L with A = L Lᵀ, or null if A is not positive definite. Reads A's lower half. */
export function cholesky(A: Matrix): Matrix | null {
  const L = clone(A);
  return choleskyInPlace(orderOf(A), L.data) ? L : null;
}

/** Turns a matrix into its Cholesky factor, and says whether it was positive definite. */
export function choleskyInPlace(n: number, l: Float64Array): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      l[i * n + j] = (l[i * n + j] - dot(j, l, i * n, l, j * n)) / l[j * n + j];
      l[j * n + i] = 0;
    }
    const pivot = l[i * n + i] - dot(i, l, i * n, l, i * n);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    l[i * n + i] = Math.sqrt(pivot);
  }
  return true;
}

/** L⁻¹ b. */
export const solveLower = ({ rows, data }: Matrix, b: Float64Array): Float64Array =>
  solveLowerInPlace(rows, data, copyOf(b));

/** L⁻ᵀ b. */
export const solveLowerTransposed = ({ rows, data }: Matrix, b: Float64Array): Float64Array =>
  solveLowerTransposedInPlace(rows, data, copyOf(b));

export function solveLowerInPlace(n: number, l: Float64Array, x: Float64Array): Float64Array {
  for (let i = 0; i < n; i++) x[i] = (x[i] - dot(i, l, i * n, x, 0)) / l[i * n + i];
  return x;
}

export function solveLowerTransposedInPlace(
  n: number,
  l: Float64Array,
  x: Float64Array,
): Float64Array {
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= l[i * n + i];
    addScaled(i, -x[i], l, i * n, x, 0);
  }
  return x;
}
