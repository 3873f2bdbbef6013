// Operations on stretches of flat arrays, each given by an array and an offset.

/** y ← y + factor · x. */
export function addScaled(
  length: number,
  factor: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
): void {
  for (let k = 0; k < length; k++) y[yAt + k] += factor * x[xAt + k];
}

export function dot(
  length: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += x[xAt + k] * y[yAt + k];
  return sum;
}

/** (x, y) ← (c x + s y, c y − s x) for two stretches of `a` whose entries lie `stride` apart. */
export function rotate(
  length: number,
  a: Float64Array,
  xAt: number,
  yAt: number,
  stride: number,
  c: number,
  s: number,
): void {
  for (let k = 0; k < length; k++, xAt += stride, yAt += stride) {
    const x = a[xAt];
    const y = a[yAt];
    a[xAt] = c * x + s * y;
    a[yAt] = c * y - s * x;
  }
}

/** Exchanges two stretches of `a` whose entries lie `stride` apart. */
export function swap(length: number, a: Float64Array, xAt: number, yAt: number, stride = 1): void {
  for (let k = 0; k < length; k++, xAt += stride, yAt += stride) {
    const x = a[xAt];
    a[xAt] = a[yAt];
    a[yAt] = x;
  }
}

/** √(x² + y²), much faster than `Math.hypot` unless the squares leave the range of doubles. */
export function length2(x: number, y: number): number {
  const square = x * x + y * y;
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  return y === 0 ? Math.abs(x) : Math.hypot(x, y);
}

/** The indices that put `values` in descending order. */
export function descendingOrder(values: Float64Array): number[] {
  return Array.from(values.keys()).sort((i, j) => values[j] - values[i]);
}
