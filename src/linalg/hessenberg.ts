import { orderOf } from './checks';
import { clone, identity, transpose, type Matrix } from './matrix';
import { inKernelMemory, SIMD_ORDER, simdKernels, type Kernels } from './simd/simd';
import { addScaled, dot } from './vectors';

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
  const kernels = n >= SIMD_ORDER ? simdKernels() : null;
  const arrays = [h, new Float64Array(n), new Float64Array(n), ...(basis ? [basis] : [])];
  if (kernels) inKernelMemory(kernels, arrays, (copies) => reduce(n, copies, kernels));
  else reduce(n, arrays, null);
}

function reduce(n: number, arrays: Float64Array[], kernels: Kernels | null): void {
  const [h, v, work] = arrays;
  const basis = arrays.at(3);
  for (let k = 1; k < n - 1; k++) {
    let end = n;
    while (end > k + 1 && h[(end - 1) * n + k - 1] === 0) end--;
    if (end === k + 1) continue;
    annihilateColumn(h, n, k, end, v);
    if (kernels) {
      kernels.reflectBothSides(
        h.byteOffset,
        n,
        basis?.byteOffset ?? 0,
        v.byteOffset,
        work.byteOffset,
        k,
        end,
      );
      continue;
    }
    reflectRows(h, n, k, end, k, v, work);
    for (let i = 0; i < n; i++) {
      const projection = dot(end - k, h, i * n + k, v, k);
      if (projection !== 0) addScaled(end - k, -projection, v, k, h, i * n + k);
    }
    if (basis) reflectRows(basis, n, k, end, 1, v, work);
  }
}

/** Finds v so that I − v vᵀ clears rows k + 1 … end − 1 of column k − 1, and clears them. */
function annihilateColumn(
  h: Float64Array,
  n: number,
  k: number,
  end: number,
  v: Float64Array,
): void {
  let size = 0;
  for (let i = k; i < end; i++) size = Math.max(size, Math.abs(h[i * n + k - 1]));
  for (let i = k; i < end; i++) {
    v[i] = h[i * n + k - 1] / size;
    h[i * n + k - 1] = 0;
  }
  const norm = (v[k] < 0 ? -1 : 1) * Math.sqrt(dot(end - k, v, k, v, k));
  h[k * n + k - 1] = -norm * size;
  v[k] += norm;
  const factor = 1 / Math.sqrt(norm * v[k]);
  for (let i = k; i < end; i++) v[i] *= factor;
}

/** Applies I − v vᵀ to rows top … end − 1, from column `left` on. */
function reflectRows(
  a: Float64Array,
  n: number,
  top: number,
  end: number,
  left: number,
  v: Float64Array,
  work: Float64Array,
): void {
  work.fill(0);
  for (let i = top; i < end; i++)
    if (v[i] !== 0) addScaled(n - left, v[i], a, i * n + left, work, 0);
  for (let i = top; i < end; i++)
    if (v[i] !== 0) addScaled(n - left, -v[i], work, 0, a, i * n + left);
}
