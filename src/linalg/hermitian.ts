import { allocate } from './allocate';
import { orderOf, requireFinite, safeFactor } from './checks';
import { complexVector, type ComplexMatrix } from './complex';
import { reduceToHessenbergInPlace } from './hessenberg';
import { identity, scale, tabulate, transpose, type Matrix } from './matrix';
import { diagonaliseInPlace, tridiagonaliseInPlace } from './tridiagonal';
import { addScaled, descendingOrder } from './vectors';

/** The eigenvalues of a Hermitian matrix, given by its lower half, descending, with orthonormal eigenvectors in columns. */
export function hermitianEigen(M: ComplexMatrix): { values: Float64Array; vectors: ComplexMatrix } {
  const n = M.rows;
  const factor = safeFactor(Math.max(requireFinite(M.re), requireFinite(M.im)));
  const scaled = complexVector(n * n);
  addScaled(n * n, factor, M.re, 0, scaled.re, 0);
  addScaled(n * n, factor, M.im, 0, scaled.im, 0);
  const d = allocate(n);
  const e = allocate(n);
  const Q = { rows: n, cols: n, re: identity(n).data, im: allocate(n * n) };
  tridiagonaliseInPlace(scaled, n, d, e, Q);
  const bases = [Q.re, Q.im].map((data) => transpose({ rows: n, cols: n, data }).data);
  const { values, parts } = sortedEigen(d, e, bases, factor);
  return { values, vectors: { rows: n, cols: n, re: parts[0].data, im: parts[1].data } };
}

/** The eigenvalues alone, descending. It overwrites M. */
export function hermitianEigenvalues(M: ComplexMatrix): Float64Array {
  const n = M.rows;
  requireFinite(M.re);
  const [d, e] = [allocate(n), allocate(n)];
  tridiagonaliseInPlace(M, n, d, e, null);
  diagonaliseInPlace(d, e, n, []);
  return d.sort().reverse();
}

/** The eigenvalues of a symmetric matrix, descending, with orthonormal eigenvectors in columns. */
export function symmetricEigen(A: Matrix): { values: Float64Array; vectors: Matrix } {
  const basis = identity(A.rows).data;
  const { d, e, factor } = tridiagonalForm(A, basis);
  const { values, parts } = sortedEigen(d, e, [basis], factor);
  return { values, vectors: parts[0] };
}

/** The eigenvalues alone, descending. */
export function symmetricEigenvalues(A: Matrix): Float64Array {
  const { d, e, factor } = tridiagonalForm(A, null);
  return sortedEigen(d, e, [], factor).values;
}

function tridiagonalForm(A: Matrix, basis: Float64Array | null) {
  const n = orderOf(A);
  const factor = safeFactor(requireFinite(A.data));
  const h = scale(A, factor).data;
  reduceToHessenbergInPlace(h, n, basis);
  const d = allocate(n);
  const e = allocate(n);
  for (let k = 0; k < n; k++) d[k] = h[k * n + k];
  for (let k = 0; k < n - 1; k++) e[k] = h[(k + 1) * n + k];
  return { d, e, factor };
}

function sortedEigen(
  d: Float64Array,
  e: Float64Array,
  bases: Float64Array[],
  factor: number,
): { values: Float64Array; parts: Matrix[] } {
  const n = d.length;
  diagonaliseInPlace(d, e, n, bases);
  const order = descendingOrder(d);
  return {
    values: d.map((_, k) => d[order[k]] / factor),
    parts: bases.map((basis) => tabulate(n, n, (i, k) => basis[order[k] * n + i])),
  };
}
