import { NumericalError } from './errors';
import { standardiseBlockInPlace } from './schurBlocks';
import { inKernelMemory, SIMD_ORDER, simdKernels, type Kernels } from './simd/simd';

const EPSILON = Number.EPSILON;
const TINY = 1e-290;

/**
 * Francis's double-shift QR iteration on the Hessenberg matrix `h`, organised as LAPACK's dlahqr.
 * With a `basis`, whose rows take the same transformations, `h` becomes the real Schur form.
 * Without one, only the diagonal blocks of the result have a meaning.
 */
export function iterateFrancisInPlace(
  h: Float64Array,
  n: number,
  basis: Float64Array | null,
): void {
  const kernels = n >= SIMD_ORDER ? simdKernels() : null;
  if (!kernels) return iterate(h, n, basis, null);
  inKernelMemory(kernels, basis ? [h, basis] : [h], (copies) =>
    iterate(copies[0], n, copies.at(1) ?? null, kernels),
  );
}

function iterate(
  h: Float64Array,
  n: number,
  basis: Float64Array | null,
  kernels: Kernels | null,
): void {
  const limit = 30 * Math.max(10, n);
  let sweeps = 0;
  for (let last = n - 1; last > 0;) {
    let first = last;
    while (first > 0 && !isNegligible(h, n, first, sweeps)) first--;
    if (first > 0) h[first * n + first - 1] = 0;
    if (first >= last - 1) {
      if (first < last) standardiseBlockInPlace(h, n, first, basis);
      last = first - 1;
      sweeps = 0;
    } else if (++sweeps > limit) {
      throw new NumericalError('The eigenvalue iteration did not converge.');
    } else {
      startBulge(h, n, first, last, sweeps);
      chaseBulge(h, n, first, last, basis, kernels);
    }
  }
}

/**
 * Whether subdiagonal entry (k, k − 1) may be dropped, by the test of Ahues and Tisseur (1997), which
 * spares small eigenvalues. After many fruitless `sweeps`, being small beside its neighbours is enough.
 */
function isNegligible(h: Float64Array, n: number, k: number, sweeps: number): boolean {
  const at = k * n + k;
  const below = Math.abs(h[at - 1]);
  if (below <= TINY) return true;
  const above = Math.abs(h[at - n]);
  const diagonal = Math.abs(h[at]);
  let nearby = Math.abs(h[at - n - 1]) + diagonal;
  if (nearby === 0 || sweeps > 60) {
    nearby += (k > 1 ? Math.abs(h[at - n - 2]) : 0) + (k + 1 < n ? Math.abs(h[at + n]) : 0);
  }
  if (below > EPSILON * nearby) return false;
  const gap = Math.abs(h[at - n - 1] - h[at]);
  return sweeps > 60 || below * above <= Math.max(TINY, EPSILON * diagonal * gap);
}

/** The first column of (H − s₁)(H − s₂), up to a factor. */
const bulge = new Float64Array(3);

/** Chooses the shifts s₁, s₂ (exceptional ones every tenth sweep) and fills `bulge`. */
function startBulge(h: Float64Array, n: number, first: number, last: number, sweeps: number): void {
  const top = first * n + first;
  const end = last * n + last;
  let re: number;
  let im = 0;
  if (sweeps % 10 === 0) {
    const atTop = sweeps % 20 !== 0;
    const size = atTop
      ? Math.abs(h[top + n]) + Math.abs(h[top + 2 * n + 1])
      : Math.abs(h[end - 1]) + Math.abs(h[end - n - 2]);
    re = h[atTop ? top : end] + 0.75 * size;
    im = 0.66 * size;
  } else {
    const half = (h[end - n - 1] - h[end]) / 2;
    const product = h[end - n] * h[end - 1];
    const discriminant = half * half + product;
    const root = Math.sqrt(Math.abs(discriminant));
    if (discriminant <= 0) {
      re = h[end] + half;
      im = root;
    } else {
      re = h[end] - product / (half < 0 ? half - root : half + root);
    }
  }
  const offset = h[top] - re;
  const size = Math.abs(offset) + im + Math.abs(h[top + n]);
  const below = h[top + n] / size;
  bulge[0] = below * h[top + 1] + offset * (offset / size) + im * (im / size);
  bulge[1] = below * (offset + (h[top + n + 1] - re));
  bulge[2] = below * h[top + 2 * n + 1];
}

/** Chases one bulge through the unreduced block first … last. */
function chaseBulge(
  h: Float64Array,
  n: number,
  first: number,
  last: number,
  basis: Float64Array | null,
  kernels: Kernels | null,
): void {
  const hAddress = h.byteOffset;
  const basisAddress = basis?.byteOffset ?? 0;
  const top = basis ? 0 : first;
  const right = basis ? n : last + 1;
  for (let k = first; k < last; k++) {
    const three = k + 1 < last;
    const at = k * n + k - 1;
    let x = k > first ? h[at] : bulge[0];
    let y = k > first ? h[at + n] : bulge[1];
    let z = !three ? 0 : k > first ? h[at + 2 * n] : bulge[2];
    if (y === 0 && z === 0) continue;
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    x /= size;
    y /= size;
    z /= size;
    const norm = (x < 0 ? -1 : 1) * Math.sqrt(x * x + y * y + z * z);
    if (k > first) {
      h[at] = -norm * size;
      h[at + n] = 0;
      if (three) h[at + 2 * n] = 0;
    }
    const tau = (x + norm) / norm;
    y /= x + norm;
    z /= x + norm;
    const rows = Math.min(k + 3, last) + 1 - top;
    if (kernels && three) {
      kernels.reflectThreeRows(right - k, hAddress + 8 * (k * n + k), 8 * n, tau, y, z);
      kernels.reflectThreeColumns(rows, hAddress + 8 * (top * n + k), 8 * n, tau, y, z);
      if (basis) kernels.reflectThreeRows(n, basisAddress + 8 * k * n, 8 * n, tau, y, z);
      continue;
    }
    const third = three ? 2 : 1;
    reflect(right - k, h, k * n + k, 1, n, third * n, tau, y, z);
    reflect(rows, h, top * n + k, n, 1, third, tau, y, z);
    if (basis) reflect(n, basis, k * n, 1, n, third * n, tau, y, z);
  }
}

/**
 * Applies I − τ v vᵀ, v = (1, y, z), to `count` triples `stride` apart, whose members lie at the offsets
 * 0, `second` and `third`. For pairs, z = 0 and `third` = `second`.
 */
function reflect(
  count: number,
  a: Float64Array,
  at: number,
  stride: number,
  second: number,
  third: number,
  tau: number,
  y: number,
  z: number,
): void {
  for (let k = 0; k < count; k++, at += stride) {
    const p = a[at];
    const q = a[at + second];
    const r = a[at + third];
    const sum = tau * (p + y * q + z * r);
    a[at + third] = r - sum * z;
    a[at + second] = q - sum * y;
    a[at] = p - sum;
  }
}
