import { requireFinite, safeFactor } from './checks';
import { type ComplexMatrix } from './complex';
import {
  completeRowInPlace,
  innerRe,
  NEGLIGIBLE_SQUARE,
  normaliseRowInPlace,
  orthogonaliseInPlace,
} from './jacobi';
import { identity, range, scale, select, transpose, type Matrix } from './matrix';
import { descendingOrder } from './vectors';

/** The thin decomposition U diag(σ) Vᴴ, with σ descending and orthonormal columns in U and V. */
export interface Svd<M> {
  readonly U: M;
  readonly sigma: Float64Array;
  readonly V: M;
}

export { largestSingularValue } from './gram';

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
