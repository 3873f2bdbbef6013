import { orderOf } from './checks';
import { clearColumn, inWorkspace, reflectBothSides } from './householder';
import { clone, identity, transpose, type Matrix } from './matrix';

/** A = Q H Qᵀ with Q orthogonal and H zero below its first subdiagonal. */
export function hessenberg(A: Matrix): { H: Matrix; Q: Matrix } {
  const n = orderOf(A);
  const H = clone(A);
  const Qt = identity(n);
  reduceToHessenbergInPlace(H.data, n, Qt.data);
  return { H, Q: transpose(Qt) };
}

/**
 * Householder reduction of `h`. The reflections are also applied to the rows of `basis`, if given.
 * Columns that are already reduced are left as they are.
 */
export function reduceToHessenbergInPlace(
  h: Float64Array,
  n: number,
  basis: Float64Array | null,
): void {
  if (n < 3) return;
  inWorkspace(n, basis ? [h, basis] : [h], (space, arrays) => {
    const [a] = arrays;
    for (let k = 1; k < n - 1; k++) {
      const end = clearColumn(space, a, k);
      if (end) reflectBothSides(space, a, arrays.at(1) ?? null, k, end);
    }
  });
}
