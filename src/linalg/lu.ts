import { orderOf, requireFinite } from './checks';
import { NumericalError } from './errors';
import { clone, identity, type Matrix } from './matrix';
import { addScaled, swap } from './vectors';

/** P A = L U. */
export interface Lu {
  /** U, with the multipliers of the unit lower triangle L below its diagonal. */
  readonly factors: Matrix;
  /** Step k exchanged rows k and `pivots[k]`. */
  readonly pivots: readonly number[];
}

/** Gaussian elimination with partial pivoting. Throws on an exactly zero pivot. */
export function factorLu(A: Matrix): Lu {
  const n = orderOf(A);
  const factors = clone(A);
  const a = factors.data;
  const pivots: number[] = [];
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
    }
    pivots.push(best);
    if (best !== k) swap(n, a, k * n, best * n);
    const pivot = a[k * n + k];
    if (pivot === 0) throw new NumericalError('A matrix is singular.');
    for (let i = k + 1; i < n; i++) {
      if (a[i * n + k] === 0) continue;
      a[i * n + k] /= pivot;
      addScaled(n - k - 1, -a[i * n + k], a, k * n + k + 1, a, i * n + k + 1);
    }
  }
  return { factors, pivots };
}

/** A⁻¹ B from the factors of A. */
export function solveLu({ factors, pivots }: Lu, B: Matrix): Matrix {
  const { rows: n, data: a } = factors;
  if (B.rows !== n) throw new RangeError(`Cannot solve ${n} equations for ${B.rows} rows.`);
  const X = clone(B);
  const { cols: m, data: x } = X;
  for (let k = 0; k < n; k++) if (pivots[k] !== k) swap(m, x, k * m, pivots[k] * m);
  for (let i = 1; i < n; i++) {
    for (let k = 0; k < i; k++) {
      if (a[i * n + k] !== 0) addScaled(m, -a[i * n + k], x, k * m, x, i * m);
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) {
      if (a[i * n + k] !== 0) addScaled(m, -a[i * n + k], x, k * m, x, i * m);
    }
    for (let j = 0; j < m; j++) x[i * m + j] /= a[i * n + i];
  }
  requireFinite(x);
  return X;
}

/** A⁻¹ B. */
export const solve = (A: Matrix, B: Matrix): Matrix => solveLu(factorLu(A), B);

export const inverse = (A: Matrix): Matrix => solve(A, identity(A.rows));
