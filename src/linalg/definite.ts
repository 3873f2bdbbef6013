// The dense kernels of semidefinite programming, on n×n matrices in the caller's arrays. Results may not
// share an array with arguments.
import { choleskyInPlace, solveLowerInPlace, solveLowerTransposedInPlace } from './cholesky';
import binary from './simd/definite.as';
import { borrow, inKernelMemory, kernelLoader } from './simd/simd';
import { addScaled, dot } from './vectors';

/** The exports of simd/definite.as. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  multiply(n: number, a: number, b: number, c: number): void;
  multiplyTransposed(n: number, inner: number, a: number, b: number, c: number): void;
  cholesky(n: number, l: number): number;
  invert(n: number, l: number, work: number, z: number): void;
  orthonormalise(n: number, length: number, q: number, l: number): void;
  whiten(n: number, l: number, d: number, x: number, y: number): void;
}

const load = kernelLoader<Kernels>(binary);

/** The kernels, if the order is one at which they repay the copying to and from their memory. */
const kernelsFor = (n: number, least: number) => (n < least ? null : load());

/** C ← A B. Zeros of A cost little, so a sparse factor belongs on the left. */
export function multiplyInto(n: number, a: Float64Array, b: Float64Array, c: Float64Array): void {
  const kernels = kernelsFor(n, 8);
  if (kernels) {
    const [left, right, result] = borrow(kernels, [n * n, n * n, n * n]);
    left.set(a);
    right.set(b);
    kernels.multiply(n, left.byteOffset, right.byteOffset, result.byteOffset);
    return c.set(result);
  }
  for (let i = 0; i < n * n; i += n) {
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[i + k] * b[k * n + j];
      c[i + j] = sum;
    }
  }
}

/** C ← A Bᵀ, where A and B are n × `inner`. The arrays may be longer than that. */
export function multiplyTransposedInto(
  n: number,
  inner: number,
  a: Float64Array,
  b: Float64Array,
  c: Float64Array,
): void {
  const kernels = kernelsFor(n, 9);
  if (kernels) {
    const [left, right, result] = borrow(kernels, [n * inner, n * inner, n * n]);
    left.set(a.subarray(0, n * inner));
    right.set(b.subarray(0, n * inner));
    kernels.multiplyTransposed(n, inner, left.byteOffset, right.byteOffset, result.byteOffset);
    return c.set(result);
  }
  for (let i = 0; i < n; i++)
    for (let j = 0; j < n; j++) c[i * n + j] = dot(inner, a, i * inner, b, j * inner);
}

/** `choleskyInPlace`, blocked for large orders. */
export function factorInPlace(n: number, l: Float64Array): boolean {
  const kernels = kernelsFor(n, 14);
  if (!kernels) return choleskyInPlace(n, l);
  const [copy] = borrow(kernels, [n * n]);
  copy.set(l);
  if (!kernels.cholesky(n, copy.byteOffset)) return false;
  l.set(copy);
  return true;
}

/** Z ← (L Lᵀ)⁻¹. */
export function invertInto(n: number, l: Float64Array, z: Float64Array): void {
  const kernels = kernelsFor(n, 10);
  if (kernels) {
    const [factor, work, result] = borrow(kernels, [n * n, n * n, n * n]);
    factor.set(l);
    kernels.invert(n, factor.byteOffset, work.byteOffset, result.byteOffset);
    return z.set(result);
  }
  // The upper half takes T = L⁻ᵀ, and then T Tᵀ row by row.
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++)
      z[i * n + j] = ((i === j ? 1 : 0) - dot(j - i, z, i * n + i, l, j * n + i)) / l[j * n + j];
  }
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++)
      z[j * n + i] = z[i * n + j] = dot(n - j, z, i * n + j, z, j * n + j);
  }
}

/**
 * Writes the n × `length` matrix in `q` as L Q with orthonormal rows, by modified Gram–Schmidt done twice. `l` must
 * start as zeros. A row that depends on those above it becomes zero, with an infinite pivot that solves to zero.
 */
export function orthonormaliseRows(
  n: number,
  length: number,
  q: Float64Array,
  l: Float64Array,
): void {
  const kernels = kernelsFor(n, 8);
  if (kernels) {
    return inKernelMemory(kernels, [q, l], ([rows, factor]) =>
      kernels.orthonormalise(n, length, rows.byteOffset, factor.byteOffset),
    );
  }
  for (let i = 0, at = 0; i < n; i++, at += length) {
    const first = Math.sqrt(dot(length, q, at, q, at));
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < i; j++) {
        const share = dot(length, q, j * length, q, at);
        addScaled(length, -share, q, j * length, q, at);
        l[i * n + j] += share;
      }
    }
    const rest = Math.sqrt(dot(length, q, at, q, at));
    l[i * n + i] = rest > 1e-15 * first ? rest : Infinity;
    for (let k = at; k < at + length; k++) q[k] /= l[i * n + i];
  }
}

/** A ← (A + Aᵀ) / 2. */
export function symmetriseInPlace(n: number, a: Float64Array): void {
  for (let i = 1; i < n; i++)
    for (let j = 0; j < i; j++) a[i * n + j] = a[j * n + i] = (a[i * n + j] + a[j * n + i]) / 2;
}

/** y ← y + factor · x, for whole arrays. */
export const addInto = (y: Float64Array, x: Float64Array, factor: number): void =>
  addScaled(y.length, factor, x, 0, y, 0);

/** A linear map that takes its argument in `input`, which it overwrites, and answers in `output`. */
export interface Operator {
  readonly input: Float64Array;
  readonly output: Float64Array;
  apply(): void;
}

const SMALL = 14;
const [smallInput, smallOutput] = [new Float64Array(SMALL), new Float64Array(SMALL)];

/** The map L⁻¹ D L⁻ᵀ. It lasts until the next call of any function in this file. */
export function whitened(n: number, l: Float64Array, d: Float64Array): Operator {
  const kernels = kernelsFor(n, SMALL);
  if (kernels) {
    const [factor, middle, input, output] = borrow(kernels, [n * n, n * n, n, n]);
    factor.set(l);
    middle.set(d);
    const apply = () =>
      kernels.whiten(n, factor.byteOffset, middle.byteOffset, input.byteOffset, output.byteOffset);
    return { input, output, apply };
  }
  const input = n < SMALL ? smallInput : new Float64Array(n);
  const output = n < SMALL ? smallOutput : new Float64Array(n);
  const apply = () => {
    solveLowerTransposedInPlace(n, l, input);
    for (let i = 0; i < n; i++) output[i] = dot(n, d, i * n, input, 0);
    solveLowerInPlace(n, l, output);
  };
  return { input, output, apply };
}
