// Sets of complex vectors, held as the rows of a matrix. Real ones have an empty `im`.
import { allocate } from './allocate';
import type { ComplexMatrix } from './complex';
import { NumericalError } from './errors';
import { addScaled, dot, length2, rotate } from './vectors';

const MAX_SWEEPS = 100;

/** Rows whose squared length is below this count as zero. */
export const NEGLIGIBLE_SQUARE = 1e-200;

/** The real part of xᵢᴴ xⱼ. */
export function innerRe({ cols: m, re, im }: ComplexMatrix, i: number, j: number): number {
  return dot(m, re, i * m, re, j * m) + (im.length > 0 ? dot(m, im, i * m, im, j * m) : 0);
}

function innerIm({ cols: m, re, im }: ComplexMatrix, i: number, j: number): number {
  return im.length > 0 ? dot(m, re, i * m, im, j * m) - dot(m, im, i * m, re, j * m) : 0;
}

/** Rotates pairs of rows of X until all are orthogonal (Hestenes, 1958). The rows of V follow. */
export function orthogonaliseInPlace(X: ComplexMatrix, V: ComplexMatrix): void {
  const tolerance = 2 * Number.EPSILON * Math.sqrt(X.cols);
  const squares = allocate(X.rows);
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let rotated = false;
    for (let i = 0; i < X.rows; i++) squares[i] = innerRe(X, i, i);
    for (let i = 0; i < X.rows; i++) {
      for (let j = i + 1; j < X.rows; j++) {
        if (Math.min(squares[i], squares[j]) < NEGLIGIBLE_SQUARE) continue;
        const re = innerRe(X, i, j);
        const im = innerIm(X, i, j);
        const overlap = im === 0 ? re : length2(re, im);
        if (Math.abs(overlap) <= tolerance * Math.sqrt(squares[i]) * Math.sqrt(squares[j]))
          continue;
        rotated = true;
        const ratio = (squares[i] - squares[j]) / (2 * overlap);
        const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + length2(ratio, 1));
        const cos = 1 / Math.sqrt(1 + tan * tan);
        rotateRows(X, i, j, re / overlap, im / overlap, cos, cos * tan);
        rotateRows(V, i, j, re / overlap, im / overlap, cos, cos * tan);
        squares[i] = updatedSquare(X, i, squares[i], tan * overlap);
        squares[j] = updatedSquare(X, j, squares[j], -tan * overlap);
      }
    }
    if (!rotated) return;
  }
  throw new NumericalError('The singular value iteration did not converge.');
}

function updatedSquare(X: ComplexMatrix, i: number, square: number, change: number): number {
  return change > -square / 2 ? square + change : innerRe(X, i, i);
}

/** Divides row j by a unit complex number, then rotates it with row i. */
function rotateRows(
  { cols: m, re, im }: ComplexMatrix,
  i: number,
  j: number,
  phaseRe: number,
  phaseIm: number,
  cos: number,
  sin: number,
): void {
  for (let at = j * m; phaseIm !== 0 && at < (j + 1) * m; at++) {
    const x = re[at];
    re[at] = x * phaseRe + im[at] * phaseIm;
    im[at] = im[at] * phaseRe - x * phaseIm;
  }
  rotate(m, re, i * m, j * m, 1, cos, sin);
  if (im.length > 0) rotate(m, im, i * m, j * m, 1, cos, sin);
}

/** Replaces row k with a unit vector orthogonal to the orthonormal rows above it. */
export function completeRowInPlace(X: ComplexMatrix, k: number): void {
  const { cols: m, re, im } = X;
  const covered = allocate(m);
  for (let at = 0; at < k * m; at++)
    covered[at % m] += re[at] ** 2 + (im.length > 0 ? im[at] ** 2 : 0);
  re.fill(0, k * m, (k + 1) * m);
  im.fill(0, k * m, (k + 1) * m);
  re[k * m + covered.indexOf(Math.min(...covered))] = 1;
  for (let i = 0; i < k; i++) {
    const x = innerRe(X, i, k);
    const y = innerIm(X, i, k);
    addScaled(m, -x, re, i * m, re, k * m);
    if (im.length === 0) continue;
    addScaled(m, y, im, i * m, re, k * m);
    addScaled(m, -x, im, i * m, im, k * m);
    addScaled(m, -y, re, i * m, im, k * m);
  }
  normaliseRowInPlace(X, k);
}

export function normaliseRowInPlace(X: ComplexMatrix, k: number): void {
  const length = Math.sqrt(innerRe(X, k, k));
  for (let at = k * X.cols; at < (k + 1) * X.cols; at++) {
    X.re[at] /= length;
    if (X.im.length > 0) X.im[at] /= length;
  }
}
