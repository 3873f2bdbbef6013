import { orderOf, requireFinite, safeFactor } from './checks';
import type { Complex } from './complex';
import { NumericalError } from './errors';
import { iterateFrancisInPlace } from './francis';
import { reduceToHessenbergInPlace } from './hessenberg';
import { solve } from './lu';
import {
  clone,
  identity,
  normFrobenius,
  scale,
  slice,
  tabulate,
  transpose,
  type Matrix,
} from './matrix';
import { blockEigenvalue, blockSize, standardiseBlockInPlace } from './schurBlocks';
import { length2, rotate } from './vectors';

/** A = U T Uᵀ with U orthogonal and T upper triangular but for a 2×2 block per complex pair. */
export interface Schur {
  readonly T: Matrix;
  readonly U: Matrix;
}

/** The real Schur form. Each 2×2 block has equal diagonal entries. A is not balanced first. */
export function schur(A: Matrix): Schur {
  const n = orderOf(A);
  const factor = safeFactor(requireFinite(A.data));
  const T = scale(A, factor);
  const basis = identity(n);
  reduceToHessenbergInPlace(T.data, n, basis.data);
  iterateFrancisInPlace(T.data, n, basis.data);
  return { T: factor === 1 ? T : scale(T, 1 / factor), U: transpose(basis) };
}

/**
 * Moves the `count` eigenvalues that satisfy `keep` to the top of T, so that the first `count` columns
 * of U span their invariant subspace. Of a complex pair, `keep` sees the upper one.
 */
export function orderSchur(
  form: Schur,
  keep: (value: Complex) => boolean,
): Schur & { count: number } {
  const T = clone(form.T);
  const basis = transpose(form.U);
  const { rows: n, data: t } = T;
  let count = 0;
  for (let k = 0; k < n;) {
    const size = blockSize(t, n, k);
    if (keep(blockEigenvalue(t, n, k))) {
      for (let at = k; at > count;) {
        const above = at - 2 >= count ? blockSize(t, n, at - 2) : 1;
        at -= above;
        swapBlocks(T, basis.data, at, above, size);
      }
      count += size;
    }
    k += size;
  }
  return { T, U: transpose(basis), count };
}

/** Exchanges the p×p block at row k with the q×q block after it (Bai and Demmel, 1993). */
function swapBlocks(T: Matrix, basis: Float64Array, k: number, p: number, q: number): void {
  const { rows: n, data: t } = T;
  const m = p + q;
  const pair = slice(T, k, k, m, m);
  const w = lowerSubspace(pair, p, q).data;
  for (let j = 0; j < q; j++) {
    for (let i = m - 1; i > j; i--) {
      if (w[i * q + j] === 0) continue;
      const radius = length2(w[(i - 1) * q + j], w[i * q + j]);
      const cos = w[(i - 1) * q + j] / radius;
      const sin = w[i * q + j] / radius;
      const row = k + i;
      rotate(q, w, (i - 1) * q, i * q, 1, cos, sin);
      rotate(n - k, t, (row - 1) * n + k, row * n + k, 1, cos, sin);
      rotate(k + m, t, row - 1, row, n, cos, sin);
      rotate(n, basis, (row - 1) * n, row * n, 1, cos, sin);
    }
  }
  if (normFrobenius(slice(T, k + q, k, p, q)) > 1e-11 * normFrobenius(pair)) {
    throw new NumericalError('Two eigenvalues are too close to be separated.');
  }
  for (let i = q; i < m; i++) t.fill(0, (k + i) * n + k, (k + i) * n + k + q);
  if (q === 2) standardiseBlockInPlace(t, n, k, basis);
  if (p === 2) standardiseBlockInPlace(t, n, k + q, basis);
}

/** [X; I], the invariant subspace of [A C; 0 B] that belongs to B: A X − X B = −C. */
function lowerSubspace({ rows: m, data: t }: Matrix, p: number, q: number): Matrix {
  if (m === 2) return tabulate(2, 1, (i) => (i === 0 ? t[1] : t[3] - t[0]));
  const kronecker = tabulate(p * q, p * q, (row, col) => {
    const [i, j, k, l] = [Math.floor(row / q), row % q, Math.floor(col / q), col % q];
    return (j === l ? t[i * m + k] : 0) - (i === k ? t[(p + l) * m + p + j] : 0);
  });
  const x = solve(
    kronecker,
    tabulate(p * q, 1, (row) => -t[Math.floor(row / q) * m + p + (row % q)]),
  ).data;
  return tabulate(m, q, (i, j) => (i < p ? x[i * q + j] : Number(i - p === j)));
}
