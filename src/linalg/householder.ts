// Reflections I − v vᵀ of n×n matrices, which act on the indices k … end − 1.
import { allocate } from './allocate';
import { inKernelMemory, SIMD_ORDER, simdKernels, type Kernels } from './simd/simd';
import { addScaled, dot } from './vectors';

export interface Workspace {
  readonly n: number;
  readonly v: Float64Array;
  readonly work: Float64Array;
  readonly kernels: Kernels | null;
}

/** Lets `task` change the matrices, or copies of them in the kernels' memory if they are large. */
export function inWorkspace(
  n: number,
  matrices: Float64Array[],
  task: (space: Workspace, matrices: Float64Array[]) => void,
): void {
  const kernels = n >= SIMD_ORDER ? simdKernels() : null;
  const arrays = [allocate(n), allocate(n), ...matrices];
  const run = ([v, work, ...rest]: Float64Array[]) => task({ n, v, work, kernels }, rest);
  if (kernels) inKernelMemory(kernels, arrays, run);
  else run(arrays);
}

/** Clears column k − 1 below row k, and sets the v that does so. Returns its `end`, or 0 if none is needed. */
export function clearColumn({ n, v }: Workspace, h: Float64Array, k: number): number {
  let end = n;
  while (end > k + 1 && h[(end - 1) * n + k - 1] === 0) end--;
  if (end === k + 1) return 0;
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
  return end;
}

/** Reflects the rows of `h`, from column k on, and its columns; and the rows of `basis`. */
export function reflectBothSides(
  { n, v, work, kernels }: Workspace,
  h: Float64Array,
  basis: Float64Array | null,
  k: number,
  end: number,
): void {
  if (kernels)
    return kernels.reflectBothSides(
      h.byteOffset,
      n,
      basis?.byteOffset ?? 0,
      v.byteOffset,
      work.byteOffset,
      k,
      end,
    );
  reflectRows(h, n, k, end, k, v, work);
  for (let i = 0; i < n; i++) {
    const projection = dot(end - k, h, i * n + k, v, k);
    if (projection !== 0) addScaled(end - k, -projection, v, k, h, i * n + k);
  }
  if (basis) reflectRows(basis, n, k, end, 1, v, work);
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
