// The larger singular values of a complex matrix M, from the smaller of M Mᴴ and Mᵀ M̄. That is several
// times quicker than a full decomposition, but values below 1e-8 of the largest are lost.
import { allocate } from './allocate';
import { requireFinite, safeFactor } from './checks';
import { complexVector, type ComplexMatrix, type ComplexVector } from './complex';
import { cholesky, solveLower, solveLowerTransposed } from './cholesky';
import { hermitianEigen } from './hermitian';
import { zeros } from './matrix';
import { reservedMemory, simdKernels } from './simd/simd';
import { diagonaliseInPlace, largestEigenvalue, tridiagonaliseInPlace } from './tridiagonal';
import { dot } from './vectors';

let gram = complexVector(16);
let diagonal = new Float64Array(4);
let subdiagonal = new Float64Array(4);
const NO_BASES: readonly Float64Array[] = [];

const isSafe = (trace: number): boolean => trace > 1e-100 && trace < 1e100;

/** M with entries near 1, and the factor that brought them there; 1 only if M is zero or was safe. */
function rescaled(M: ComplexMatrix): [ComplexMatrix, number] {
  const factor = safeFactor(Math.max(requireFinite(M.re), requireFinite(M.im)));
  return [
    factor === 1 ? M : { ...M, re: M.re.map((x) => x * factor), im: M.im.map((x) => x * factor) },
    factor,
  ];
}

/** σ̄(M). Allocates nothing once it has seen the size. */
export function largestSingularValue(M: ComplexMatrix): number {
  const n = Math.min(M.rows, M.cols);
  if (n === 0) return 0;
  const trace = n > 2 ? reduceGram(M, n) : fillGram(M, n);
  if (!isSafe(trace)) {
    const [scaled, factor] = rescaled(M);
    return factor === 1 ? 0 : largestSingularValue(scaled) / factor;
  }
  if (n === 1) return Math.sqrt(trace);
  if (n > 2) return Math.sqrt(trace * largestEigenvalue(diagonal, subdiagonal, n));
  const half = (gram.re[0] - gram.re[3]) / 2;
  return Math.sqrt(trace / 2 + Math.sqrt(half * half + gram.re[2] ** 2 + gram.im[2] ** 2));
}

/** The singular values, descending. */
export function leadingSingularValues(M: ComplexMatrix): Float64Array {
  const n = Math.min(M.rows, M.cols);
  const [scaled, factor] = rescaled(M);
  const trace = reduceGram(scaled, n);
  const values = allocate(n);
  if (trace === 0) return values;
  diagonaliseInPlace(diagonal, subdiagonal, n, NO_BASES);
  for (let k = 0; k < n; k++) values[k] = Math.sqrt(trace * Math.max(0, diagonal[k])) / factor;
  return values.sort().reverse();
}

type Pair = [u: ComplexVector, v: ComplexVector];

/** Gives u and v with M v = σₖ u, for k from 0. */
export function leadingSingularVectors(given: ComplexMatrix): (k: number) => Pair {
  const [M] = rescaled(given);
  const n = Math.min(M.rows, M.cols);
  fillGram(M, n);
  const { vectors } = hermitianEigen({
    rows: n,
    cols: n,
    re: gram.re.subarray(0, n * n),
    im: gram.im.subarray(0, n * n),
  });
  return (k) => {
    const short = complexVector(n);
    for (let i = 0; i < n; i++) {
      short.re[i] = vectors.re[i * n + k];
      short.im[i] = vectors.im[i * n + k];
    }
    return completePair(M, short);
  };
}

/** u and v for the largest singular value `sigma`, by inverse iteration just above it. */
export function dominantSingularVectors(M: ComplexMatrix, sigma: number): Pair {
  const n = Math.min(M.rows, M.cols);
  const square = sigma * sigma;
  if (!isSafe(fillGram(M, n))) return leadingSingularVectors(M)(0);
  // The lower half of (1 + ε) I − G / σ², acting on real parts above imaginary ones.
  const shifted = zeros(2 * n, 2 * n);
  const a = shifted.data;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      a[2 * n * i + j] = a[2 * n * (n + i) + n + j] =
        (i === j ? 1 + 1e-11 : 0) - gram.re[i * n + j] / square;
      a[2 * n * (n + i) + j] = -(a[2 * n * (n + j) + i] = gram.im[i * n + j] / square);
    }
  }
  const L = cholesky(shifted);
  if (!L) return leadingSingularVectors(M)(0);
  let x = allocate(2 * n);
  for (let i = 0; i < 2 * n; i++) x[i] = 1 / (i + Math.PI);
  for (let step = 0; step < 2; step++) x = solveLowerTransposed(L, solveLower(L, x));
  const short = complexVector(n);
  for (let i = 0; i < n; i++) {
    short.re[i] = x[i];
    short.im[i] = x[n + i];
  }
  return completePair(M, normalised(short));
}

/** With X = M or Mᵀ, whichever is wide, Xᴴ takes an eigenvector of X Xᴴ to the other singular vector. */
function completePair({ rows, cols, re, im }: ComplexMatrix, short: ComplexVector): Pair {
  const wide = rows <= cols;
  const long = complexVector(Math.max(rows, cols));
  for (let i = 0; i < short.re.length; i++) {
    for (let j = 0; j < long.re.length; j++) {
      const at = wide ? i * cols + j : j * cols + i;
      long.re[j] += re[at] * short.re[i] + im[at] * short.im[i];
      long.im[j] += re[at] * short.im[i] - im[at] * short.re[i];
    }
  }
  normalised(long);
  return wide ? [short, long] : [conjugated(long), conjugated(short)];
}

/** Scales x in place to the length 1, unless it is zero. */
function normalised(x: ComplexVector): ComplexVector {
  const { re, im } = x;
  const length = Math.sqrt(dot(re.length, re, 0, re, 0) + dot(re.length, im, 0, im, 0)) || 1;
  for (let i = 0; i < re.length; i++) {
    re[i] /= length;
    im[i] /= length;
  }
  return x;
}

function conjugated(x: ComplexVector): ComplexVector {
  for (let i = 0; i < x.im.length; i++) x.im[i] = -x.im[i];
  return x;
}

function makeRoom(n: number): void {
  if (diagonal.length >= n) return;
  gram = complexVector(n * n);
  diagonal = new Float64Array(n);
  subdiagonal = new Float64Array(n);
}

/** Returns the Gram matrix's trace, and leaves the tridiagonal form of their quotient. */
function reduceGram(M: ComplexMatrix, n: number): number {
  const count = M.re.length;
  const kernels = simdKernels();
  const memory = kernels && reservedMemory(kernels);
  if (!memory || 4 * count + 2 * n * (n + 1) > memory.length) {
    const trace = fillGram(M, n);
    for (let at = 0; at < n * n; at++) {
      gram.re[at] /= trace;
      gram.im[at] /= trace;
    }
    tridiagonaliseInPlace(gram, n, diagonal, subdiagonal, null);
    return trace;
  }
  makeRoom(n);
  memory.set(M.re);
  memory.set(M.im, count);
  const wide = M.rows <= M.cols;
  const trace = kernels.tridiagonalGram(
    0,
    8 * count,
    n,
    count / n,
    wide ? M.cols : 1,
    wide ? 1 : M.cols,
    16 * count,
  );
  for (let k = 0; k < n; k++) {
    diagonal[k] = memory[2 * count + k];
    subdiagonal[k] = memory[2 * count + n + k];
  }
  return trace;
}

/** Fills the lower half of `gram` and returns its trace. */
function fillGram({ rows, cols, re, im }: ComplexMatrix, n: number): number {
  makeRoom(n);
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
