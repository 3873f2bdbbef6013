import { requireFinite } from './checks';
import { NumericalError } from './errors';
import { multiply, scale, transpose, type Matrix } from './matrix';
import { schur } from './schur';
import { blockSize } from './schurBlocks';
import { addScaled, dot, swap } from './vectors';

/** Solves A X + X B + C = 0 (Bartels and Stewart, 1972). Throws if A and −B share an eigenvalue. */
export function solveSylvester(A: Matrix, B: Matrix, C: Matrix): Matrix {
  const left = schur(A);
  const right = schur(transpose(B));
  const X = scale(multiply(multiply(transpose(left.U), C), right.U), -1);
  backSubstituteInPlace(left.T, right.T, X, false);
  return multiply(multiply(left.U, X), transpose(right.U));
}

/**
 * Overwrites C with the solution of T X + X Sᵀ = C, for T and S in real Schur form.
 * `symmetric` halves the work when S = T and C is symmetric.
 */
export function backSubstituteInPlace(T: Matrix, S: Matrix, C: Matrix, symmetric: boolean): void {
  const { rows: n, cols: m, data: x } = C;
  for (let bottom = n; bottom > 0;) {
    const top = bottom - sizeBefore(T, bottom);
    const width = symmetric ? bottom : m;
    for (let i = top; i < bottom; i++) {
      for (let k = bottom; k < n; k++) {
        if (symmetric) x[i * m + k] = x[k * m + i];
        addScaled(width, -T.data[i * n + k], x, k * m, x, i * m);
      }
    }
    for (let right = width; right > 0;) {
      const left = right - sizeBefore(S, right);
      for (let i = top; i < bottom; i++) {
        for (let j = left; j < right; j++)
          x[i * m + j] -= dot(m - right, x, i * m + right, S.data, j * m + right);
      }
      solveBlock(T, top, bottom - top, S, left, right - left, x);
      right = left;
    }
    bottom = top;
  }
  requireFinite(x);
}

/** The order of the diagonal block that ends just before row `end`. */
const sizeBefore = (T: Matrix, end: number): number =>
  end > 1 ? blockSize(T.data, T.rows, end - 2) : 1;

/** Up to four equations, each with its right-hand side in the fifth place. */
const equations = new Float64Array(20);

/** Solves for the p×q block of `x` at (top, left), through its Kronecker form. */
function solveBlock(
  T: Matrix,
  top: number,
  p: number,
  S: Matrix,
  left: number,
  q: number,
  x: Float64Array,
): void {
  const [n, m] = [T.rows, S.rows];
  for (let i = 0, row = 0; i < p; i++) {
    for (let j = 0; j < q; j++, row += 5) {
      for (let k = 0; k < 4; k++) equations[row + k] = 0;
      for (let k = 0; k < p; k++) equations[row + k * q + j] += T.data[(top + i) * n + top + k];
      for (let k = 0; k < q; k++) equations[row + i * q + k] += S.data[(left + j) * m + left + k];
      equations[row + 4] = x[(top + i) * m + left + j];
    }
  }
  eliminate(p * q);
  for (let i = 0; i < p; i++) {
    for (let j = 0; j < q; j++) x[(top + i) * m + left + j] = equations[5 * (i * q + j) + 4];
  }
}

/** Gaussian elimination that leaves the solution in place of the right-hand side. */
function eliminate(count: number): void {
  const a = equations;
  for (let k = 0; k < count; k++) {
    let best = k;
    for (let i = k + 1; i < count; i++)
      if (Math.abs(a[5 * i + k]) > Math.abs(a[5 * best + k])) best = i;
    if (best !== k) swap(5, a, 5 * k, 5 * best);
    if (a[6 * k] === 0)
      throw new NumericalError('A matrix equation is singular: two eigenvalues sum to zero.');
    for (let i = k + 1; i < count; i++) {
      const factor = a[5 * i + k] / a[6 * k];
      for (let j = k + 1; j < 5; j++) a[5 * i + j] -= factor * a[5 * k + j];
    }
  }
  for (let k = count - 1; k >= 0; k--) {
    for (let j = k + 1; j < count; j++) a[5 * k + 4] -= a[5 * k + j] * a[5 * j + 4];
    a[5 * k + 4] /= a[6 * k];
  }
}
