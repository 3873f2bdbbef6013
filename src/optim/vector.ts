import { copyOf } from '../linalg/allocate';

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds factor · v to x in place. */
export function accumulate(x: Float64Array, v: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] += factor * v[i];
  return x;
}

/** x + length · direction. */
export const along = (x: Float64Array, direction: Float64Array, length: number): Float64Array =>
  accumulate(copyOf(x), direction, length);

export const difference = (a: Float64Array, b: Float64Array): Float64Array => along(a, b, -1);

export function largestEntry(x: Float64Array): number {
  let size = 0;
  for (let i = 0; i < x.length; i++) size = Math.max(size, Math.abs(x[i]));
  return size;
}
