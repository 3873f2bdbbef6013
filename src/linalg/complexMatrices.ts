import { copyOf } from './allocate';
import { complexZeros, type ComplexMatrix } from './complex';
import { NumericalError } from './errors';
import { swap } from './vectors';

export const complexClone = ({ rows, cols, re, im }: ComplexMatrix): ComplexMatrix => ({
  rows,
  cols,
  re: copyOf(re),
  im: copyOf(im),
});

/** y ← y + (re + j·im) · x, on stretches of the entries of two matrices. */
export function addComplexScaled(
  length: number,
  re: number,
  im: number,
  x: ComplexMatrix,
  xAt: number,
  y: ComplexMatrix,
  yAt: number,
): void {
  if (re === 0 && im === 0) return;
  const { re: xRe, im: xIm } = x;
  const { re: yRe, im: yIm } = y;
  for (let k = 0; k < length; k++) {
    const a = xRe[xAt + k];
    const b = xIm[xAt + k];
    yRe[yAt + k] += re * a - im * b;
    yIm[yAt + k] += re * b + im * a;
  }
}

/** Adds factor · A · B to `total`, and returns it. Zeros of A cost nothing. */
export function complexProduct(
  A: ComplexMatrix,
  B: ComplexMatrix,
  total = complexZeros(A.rows, B.cols),
  factor = 1,
): ComplexMatrix {
  const n = B.cols;
  for (let i = 0, at = 0; i < A.rows; i++) {
    for (let k = 0; k < A.cols; k++, at++)
      addComplexScaled(n, factor * A.re[at], factor * A.im[at], B, k * n, total, i * n);
  }
  return total;
}

/** The conjugate transpose. */
export function adjoint({ rows, cols, re, im }: ComplexMatrix): ComplexMatrix {
  const H = complexZeros(cols, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      H.re[j * rows + i] = re[i * cols + j];
      H.im[j * rows + i] = -im[i * cols + j];
    }
  }
  return H;
}

/** The `rows` × `cols` part of A whose first entry is (top, left). */
export function complexSlice(
  A: ComplexMatrix,
  top: number,
  left: number,
  rows: number,
  cols: number,
): ComplexMatrix {
  const part = complexZeros(rows, cols);
  for (let i = 0; i < rows; i++)
    addComplexScaled(cols, 1, 0, A, (top + i) * A.cols + left, part, i * cols);
  return part;
}

/** Adds `part` to A, with its first entry at (top, left). */
export function addPart(A: ComplexMatrix, top: number, left: number, part: ComplexMatrix): void {
  for (let i = 0; i < part.rows; i++)
    addComplexScaled(part.cols, 1, 0, part, i * part.cols, A, (top + i) * A.cols + left);
}

/** Adds `amount` to each entry on the diagonal of A, and returns A. */
export function addToDiagonal(A: ComplexMatrix, amount: number): ComplexMatrix {
  for (let k = 0; k < Math.min(A.rows, A.cols); k++) A.re[k * A.cols + k] += amount;
  return A;
}

/** A⁻¹ B, by Gaussian elimination with partial pivoting. Throws if A is singular. */
export function complexSolve(A: ComplexMatrix, B: ComplexMatrix): ComplexMatrix {
  const [U, X] = [complexClone(A), complexClone(B)];
  const [n, m] = [A.rows, B.cols];
  const size = (at: number) => Math.abs(U.re[at]) + Math.abs(U.im[at]);
  const divide = (M: ComplexMatrix, from: number, to: number, re: number, im: number) => {
    const scale = 1 / (re * re + im * im);
    for (let k = from; k < to; k++) {
      const a = M.re[k];
      M.re[k] = (a * re + M.im[k] * im) * scale;
      M.im[k] = (M.im[k] * re - a * im) * scale;
    }
  };
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (size(i * n + k) > size(best * n + k)) best = i;
    if (!(size(best * n + k) > 0)) throw new NumericalError('A matrix is singular.');
    if (best !== k) {
      for (const part of [U.re, U.im]) swap(n, part, k * n, best * n);
      for (const part of [X.re, X.im]) swap(m, part, k * m, best * m);
    }
    const pivot = k * n + k;
    divide(X, k * m, (k + 1) * m, U.re[pivot], U.im[pivot]);
    divide(U, pivot + 1, (k + 1) * n, U.re[pivot], U.im[pivot]);
    for (let i = k + 1; i < n; i++) {
      const re = -U.re[i * n + k];
      const im = -U.im[i * n + k];
      addComplexScaled(n - k - 1, re, im, U, pivot + 1, U, i * n + k + 1);
      addComplexScaled(m, re, im, X, k * m, X, i * m);
    }
  }
  for (let i = n - 2; i >= 0; i--) {
    for (let k = i + 1; k < n; k++)
      addComplexScaled(m, -U.re[i * n + k], -U.im[i * n + k], X, k * m, X, i * m);
  }
  if (X.re.every(Number.isFinite) && X.im.every(Number.isFinite)) return X;
  throw new NumericalError('A matrix is singular.');
}

/**
 * Overwrites the lower half of a Hermitian A by L with A = L Lᴴ. Returns log det A, or NaN if A is
 * not positive definite.
 */
export function complexCholeskyInPlace({ rows: n, re, im }: ComplexMatrix): number {
  let logarithm = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let a = re[i * n + j];
      let b = im[i * n + j];
      for (let k = 0; k < j; k++) {
        a -= re[i * n + k] * re[j * n + k] + im[i * n + k] * im[j * n + k];
        b -= im[i * n + k] * re[j * n + k] - re[i * n + k] * im[j * n + k];
      }
      if (j === i && !(a > 0)) return NaN;
      if (j === i) logarithm += Math.log(a);
      re[i * n + j] = j < i ? a / re[j * n + j] : Math.sqrt(a);
      im[i * n + j] = j < i ? b / re[j * n + j] : 0;
    }
  }
  return logarithm;
}
