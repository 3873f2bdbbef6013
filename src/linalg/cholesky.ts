import { copyOf } from './allocate';
import { orderOf } from './checks';
import { zeros, type Matrix } from './matrix';
import { addScaled, dot } from './vectors';

/** The lower triangle L with A = L Lᵀ, or null if A is not positive definite. Reads A's lower half. */
export function cholesky(A: Matrix): Matrix | null {
  const n = orderOf(A);
  const L = zeros(n, n);
  const l = L.data;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      l[i * n + j] = (A.data[i * n + j] - dot(j, l, i * n, l, j * n)) / l[j * n + j];
    }
    const pivot = A.data[i * n + i] - dot(i, l, i * n, l, i * n);
    if (!(pivot > 0)) return null;
    l[i * n + i] = Math.sqrt(pivot);
  }
  return L;
}

/** L⁻¹ b. */
export function solveLower({ rows: n, data: l }: Matrix, b: Float64Array): Float64Array {
  const x = copyOf(b);
  for (let i = 0; i < n; i++) x[i] = (x[i] - dot(i, l, i * n, x, 0)) / l[i * n + i];
  return x;
}

/** L⁻ᵀ b. */
export function solveLowerTransposed({ rows: n, data: l }: Matrix, b: Float64Array): Float64Array {
  const x = copyOf(b);
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= l[i * n + i];
    addScaled(i, -x[i], l, i * n, x, 0);
  }
  return x;
}
