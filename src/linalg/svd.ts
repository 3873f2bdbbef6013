import { requireFinite, safeFactor } from './checks';
import { complexVector, type ComplexMatrix } from './complex';
import {
  completeRowInPlace,
  innerRe,
  NEGLIGIBLE_SQUARE,
  normaliseRowInPlace,
  orthogonaliseInPlace,
} from './jacobi';
import { identity, range, scale, select, transpose, type Matrix } from './matrix';
import { diagonaliseInPlace, tridiagonaliseInPlace } from './tridiagonal';
import { descendingOrder } from './vectors';

/** The thin decomposition U diag(σ) Vᴴ, with σ descending and orthonormal columns in U and V. */
export interface Svd<M> {
  readonly U: M;
  readonly sigma: Float64Array;
  readonly V: M;
}

const NONE = new Float64Array(0);

export function svd({ rows, cols, data }: Matrix): Svd<Matrix> {
  const { U, sigma, V } = complexSvd({ rows, cols, re: data, im: NONE });
  return {
    U: { rows, cols: sigma.length, data: U.re },
    sigma,
    V: { rows: cols, cols: sigma.length, data: V.re },
  };
}

/** One-sided Jacobi, which finds small singular values of graded matrices to full relative accuracy. */
export function complexSvd(M: ComplexMatrix): Svd<ComplexMatrix> {
  const factor = safeFactor(Math.max(requireFinite(M.re), requireFinite(M.im)));
  const tall = M.rows >= M.cols;
  // The rows of X are the columns of M or of Mᴴ, whichever has fewer.
  const X = mapParts(M, (part, sign) =>
    tall ? scale(transpose(part), factor) : scale(part, sign * factor),
  );
  const n = X.rows;
  const W = {
    rows: n,
    cols: n,
    re: identity(n).data,
    im: M.im.length > 0 ? new Float64Array(n * n) : NONE,
  };
  orthogonaliseInPlace(X, W);
  const squares = new Float64Array(n).map((_, k) => innerRe(X, k, k));
  const order = descendingOrder(squares);
  const sorted = (part: Matrix): Matrix => select(part, order, range(part.cols));
  const directions = mapParts(X, sorted);
  for (let k = 0; k < n; k++) {
    if (squares[order[k]] < NEGLIGIBLE_SQUARE) completeRowInPlace(directions, k);
    else normaliseRowInPlace(directions, k);
  }
  const long = mapParts(directions, transpose);
  const short = mapParts(W, (part) => transpose(sorted(part)));
  const sigma = squares.map((_, k) => Math.sqrt(squares[order[k]]) / factor);
  return tall ? { U: long, sigma, V: short } : { U: short, sigma, V: long };
}

/** Maps the real part with sign 1, and the imaginary part, if there is one, with sign −1. */
function mapParts(
  { rows, cols, re, im }: ComplexMatrix,
  map: (part: Matrix, sign: number) => Matrix,
): ComplexMatrix {
  const real = map({ rows, cols, data: re }, 1);
  const imaginary = im.length > 0 ? map({ rows, cols, data: im }, -1).data : NONE;
  return { rows: real.rows, cols: real.cols, re: real.data, im: imaginary };
}

let gram = complexVector(16);
let diagonal = new Float64Array(4);
let subdiagonal = new Float64Array(4);
const NO_BASES: readonly Float64Array[] = [];

/** σ̄(M), from the smaller of M Mᴴ and Mᴴ M. Allocates nothing once it has seen the size. */
export function largestSingularValue(M: ComplexMatrix): number {
  const n = Math.min(M.rows, M.cols);
  if (n === 0) return 0;
  const trace = fillGram(M, n);
  if (!(trace > 1e-100 && trace < 1e100)) return rescaledLargest(M);
  if (n === 1) return Math.sqrt(trace);
  if (n === 2) {
    const half = (gram.re[0] - gram.re[3]) / 2;
    return Math.sqrt(trace / 2 + Math.sqrt(half * half + gram.re[2] ** 2 + gram.im[2] ** 2));
  }
  tridiagonaliseInPlace(gram, n, diagonal, subdiagonal, null);
  diagonaliseInPlace(diagonal, subdiagonal, n, NO_BASES);
  let largest = 0;
  for (let k = 0; k < n; k++) if (diagonal[k] > largest) largest = diagonal[k];
  return Math.sqrt(largest);
}

function rescaledLargest(M: ComplexMatrix): number {
  const factor = safeFactor(Math.max(requireFinite(M.re), requireFinite(M.im)));
  return factor === 1
    ? 0
    : largestSingularValue(mapParts(M, (part) => scale(part, factor))) / factor;
}

/** Fills the lower half of `gram` and returns its trace. */
function fillGram({ rows, cols, re, im }: ComplexMatrix, n: number): number {
  if (diagonal.length < n) {
    gram = complexVector(n * n);
    diagonal = new Float64Array(n);
    subdiagonal = new Float64Array(n);
  }
  const length = Math.max(rows, cols);
  const between = rows <= cols ? cols : 1;
  const along = rows <= cols ? 1 : cols;
  let trace = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sumRe = 0;
      let sumIm = 0;
      for (let k = 0, p = i * between, q = j * between; k < length; k++, p += along, q += along) {
        sumRe += re[p] * re[q] + im[p] * im[q];
        sumIm += im[p] * re[q] - re[p] * im[q];
      }
      gram.re[i * n + j] = sumRe;
      gram.im[i * n + j] = sumIm;
    }
    trace += gram.re[i * n + i];
  }
  return trace;
}
