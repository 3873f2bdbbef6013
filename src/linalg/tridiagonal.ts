import type { ComplexMatrix, ComplexVector } from './complex';
import { NumericalError } from './errors';
import { length2, rotate } from './vectors';

/**
 * Reduces the Hermitian matrix in the lower half of `a` to a real tridiagonal one, with diagonal `d` and
 * subdiagonal `e`. Both halves of `a` are overwritten. The columns of `Q`, if given, take the same transformation.
 */
export function tridiagonaliseInPlace(
  a: ComplexVector,
  n: number,
  d: Float64Array,
  e: Float64Array,
  Q: ComplexMatrix | null,
): void {
  const { re, im } = a;
  for (let k = 0; k < n - 1; k++) {
    // The reflection I − τ v vᴴ of LAPACK's zlarfg, with v kept in column k.
    const head = (k + 1) * n + k;
    let tail = im[head] * im[head];
    for (let at = head + n; at < n * n; at += n) tail += re[at] * re[at] + im[at] * im[at];
    e[k] = re[head];
    if (tail < 1e-290) continue;
    const beta = (re[head] < 0 ? 1 : -1) * Math.sqrt(tail + re[head] * re[head]);
    const pivotRe = re[head] - beta;
    const pivotIm = im[head];
    const square = pivotRe * pivotRe + pivotIm * pivotIm;
    e[k] = beta;
    re[head] = 1;
    im[head] = 0;
    for (let at = head + n; at < n * n; at += n) {
      const x = re[at];
      re[at] = (x * pivotRe + im[at] * pivotIm) / square;
      im[at] = (im[at] * pivotRe - x * pivotIm) / square;
    }
    reflectBothSides(a, n, k, -pivotRe / beta, -pivotIm / beta);
    if (Q) reflectColumns(Q, a, k, -pivotRe / beta, -pivotIm / beta);
  }
  for (let k = 0; k < n; k++) d[k] = re[k * n + k];
}

/** A ← A − v wᴴ − w vᴴ below and right of k, where w = τ A v − ½ |τ|² (vᴴ A v) v is kept in row k. */
function reflectBothSides(
  { re, im }: ComplexVector,
  n: number,
  k: number,
  tauRe: number,
  tauIm: number,
): void {
  const w = k * n;
  let energy = 0;
  for (let i = k + 1; i < n; i++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = k + 1; j < n; j++) {
      const x = j <= i ? re[i * n + j] : re[j * n + i];
      const y = j < i ? im[i * n + j] : j > i ? -im[j * n + i] : 0;
      sumRe += x * re[j * n + k] - y * im[j * n + k];
      sumIm += x * im[j * n + k] + y * re[j * n + k];
    }
    energy += sumRe * re[i * n + k] + sumIm * im[i * n + k];
    re[w + i] = tauRe * sumRe - tauIm * sumIm;
    im[w + i] = tauRe * sumIm + tauIm * sumRe;
  }
  const shift = ((tauRe * tauRe + tauIm * tauIm) * energy) / 2;
  for (let i = k + 1; i < n; i++) {
    const vRe = re[i * n + k];
    const vIm = im[i * n + k];
    const wRe = (re[w + i] -= shift * vRe);
    const wIm = (im[w + i] -= shift * vIm);
    for (let j = k + 1; j <= i; j++) {
      const v = j * n + k;
      re[i * n + j] -= vRe * re[w + j] + vIm * im[w + j] + wRe * re[v] + wIm * im[v];
      im[i * n + j] -= vIm * re[w + j] - vRe * im[w + j] + wIm * re[v] - wRe * im[v];
    }
  }
}

/** Q ← Q (I − τ v vᴴ), with v below the diagonal in column k of `a`. */
function reflectColumns(
  { rows: n, re, im }: ComplexMatrix,
  a: ComplexVector,
  k: number,
  tauRe: number,
  tauIm: number,
): void {
  for (let row = 0; row < n * n; row += n) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = k + 1; j < n; j++) {
      sumRe += re[row + j] * a.re[j * n + k] - im[row + j] * a.im[j * n + k];
      sumIm += re[row + j] * a.im[j * n + k] + im[row + j] * a.re[j * n + k];
    }
    const x = tauRe * sumRe - tauIm * sumIm;
    const y = tauRe * sumIm + tauIm * sumRe;
    for (let j = k + 1; j < n; j++) {
      re[row + j] -= x * a.re[j * n + k] + y * a.im[j * n + k];
      im[row + j] -= y * a.re[j * n + k] - x * a.im[j * n + k];
    }
  }
}

/**
 * The implicit QL iteration on a symmetric tridiagonal matrix: `d` becomes its eigenvalues, unsorted.
 * The rows of each of `bases` take the same rotations. `e` needs n entries.
 */
export function diagonaliseInPlace(
  d: Float64Array,
  e: Float64Array,
  n: number,
  bases: readonly Float64Array[],
): void {
  for (let first = 0, sweeps = 0; first < n - 1;) {
    let last = first;
    while (
      last < n - 1 &&
      Math.abs(e[last]) > Number.EPSILON * (Math.abs(d[last]) + Math.abs(d[last + 1])) + 1e-150
    )
      last++;
    if (last === first) first++;
    else if (++sweeps > 60 * n)
      throw new NumericalError('The eigenvalue iteration did not converge.');
    else sweep(d, e, n, first, last, bases);
  }
}

function sweep(
  d: Float64Array,
  e: Float64Array,
  n: number,
  first: number,
  last: number,
  bases: readonly Float64Array[],
): void {
  const ratio = (d[first + 1] - d[first]) / (2 * e[first]);
  let g = d[last] - d[first] + e[first] / (ratio + (ratio < 0 ? -1 : 1) * length2(ratio, 1));
  let sin = 1;
  let cos = 1;
  let change = 0;
  for (let i = last - 1; i >= first; i--) {
    const f = sin * e[i];
    const b = cos * e[i];
    const radius = (e[i + 1] = length2(f, g));
    sin = radius === 0 ? 0 : f / radius;
    cos = radius === 0 ? 1 : g / radius;
    g = d[i + 1] - change;
    const r = (d[i] - g) * sin + 2 * cos * b;
    change = sin * r;
    d[i + 1] = g + change;
    g = cos * r - b;
    for (let k = 0; k < bases.length; k++) rotate(n, bases[k], (i + 1) * n, i * n, 1, cos, sin);
  }
  d[first] -= change;
  e[first] = g;
  e[last] = 0;
}

/**
 * The largest eigenvalue of a positive semidefinite tridiagonal matrix with the trace 1, by Laguerre's
 * method. From above, it descends to the largest root of the characteristic polynomial and never past it.
 */
export function largestEigenvalue(d: Float64Array, e: Float64Array, n: number): number {
  let squares = d[n - 1] * d[n - 1];
  for (let i = 0; i < n - 1; i++) squares += d[i] * d[i] + 2 * e[i] * e[i];
  let x = Math.sqrt(squares);
  for (let iteration = 0; iteration < 200; iteration++) {
    // The pivots q of x I − T have the slopes q′ = `slope` · q and the curvatures q″ = `bend` · q.
    let inverse = 0;
    let slope = 0;
    let bend = 0;
    let first = 0;
    let second = 0;
    for (let i = 0; i < n; i++) {
      const coupling = i > 0 ? e[i - 1] * e[i - 1] * inverse : 0;
      const pivot = x - d[i] - coupling;
      if (!(pivot > 0)) return x;
      inverse = 1 / pivot;
      bend = coupling * (bend - 2 * slope * slope) * inverse;
      slope = (1 + coupling * slope) * inverse;
      first += slope;
      second += slope * slope - bend;
    }
    const step = n / (first + Math.sqrt(Math.max(0, (n - 1) * (n * second - first * first))));
    if (!(step > Number.EPSILON * x)) break;
    x -= step;
  }
  return x;
}
