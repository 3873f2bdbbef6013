import { addScaled, dot } from './vectors';

/**
 * Householder's triangularisation of the matrix with these columns, in place: column j then starts
 * with column j of R. Only the first `count` are reduced, and the rest are multiplied by Qᵀ.
 */
export function triangularise(columns: readonly Float64Array[], count = columns.length): void {
  for (let k = 0; k < Math.min(count, columns[0].length); k++) {
    const v = columns[k];
    const length = v.length - k;
    const diagonal = Math.sqrt(dot(length, v, k, v, k)) * (v[k] > 0 ? -1 : 1);
    if (diagonal === 0) continue;
    v[k] -= diagonal;
    for (const column of columns.slice(k + 1)) {
      addScaled(length, dot(length, v, k, column, k) / (diagonal * v[k]), v, k, column, k);
    }
    v.fill(0, k)[k] = diagonal;
  }
}

/** Keeps dependent columns solvable. */
const RIDGE = 1e-13;

/** For each target b, the x that minimises ‖A x − b‖, where A has these columns, of any sizes. */
export function leastSquares(
  columns: readonly Float64Array[],
  targets: readonly Float64Array[],
): Float64Array[] {
  const [n, rows] = [columns.length, targets[0].length];
  const all = [...columns, ...targets].map((column, k) => {
    const longer = new Float64Array(rows + n);
    longer.set(column);
    if (k < n) longer[rows + k] = RIDGE * Math.sqrt(dot(rows, column, 0, column, 0)) || 1;
    return longer;
  });
  triangularise(all, n);
  return all.slice(n).map((reflected) => {
    const x = reflected.slice(0, n);
    for (let k = n - 1; k >= 0; k--) addScaled(k, -(x[k] /= all[k][k]), all[k], 0, x, 0);
    return x;
  });
}
