import { allocate } from './allocate';
import { balance } from './balance';
import { requireFinite } from './checks';
import { complex, complexZeros, minus, modulus, over, plus, times } from './complex';
import type { Complex, ComplexMatrix } from './complex';
import { addComplexScaled } from './complexMatrices';
import { NumericalError } from './errors';
import { swap } from './vectors';

const MAX_ITERATIONS = 60;

function balanced({ rows: n, re, im }: ComplexMatrix): ComplexMatrix {
  const sizes = re.map((value, k) => Math.abs(value) + Math.abs(im[k]));
  requireFinite(sizes);
  const { scale } = balance({ rows: n, cols: n, data: sizes });
  const B = complexZeros(n, n);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j < n; j++, k++) {
      B.re[k] = (re[k] * scale[j]) / scale[i];
      B.im[k] = (im[k] * scale[j]) / scale[i];
    }
  }
  return B;
}

/** Upper Hessenberg form by elementary similarities with pivoting (Martin and Wilkinson, 1968). */
function toHessenberg(H: ComplexMatrix): void {
  const { rows: n, re, im } = H;
  const size = (at: number) => Math.abs(re[at]) + Math.abs(im[at]);
  const [byRe, byIm] = [allocate(n), allocate(n)];
  for (let k = 1; k < n - 1; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (size(i * n + k - 1) > size(best * n + k - 1)) best = i;
    if (size(best * n + k - 1) === 0) continue;
    for (const part of best === k ? [] : [re, im]) {
      swap(n, part, k * n, best * n);
      swap(n, part, k, best, n);
    }
    const pivot = complex(re[k * n + k - 1], im[k * n + k - 1]);
    for (let i = k + 1; i < n; i++) {
      const factor = over(complex(re[i * n + k - 1], im[i * n + k - 1]), pivot);
      byRe[i] = factor.re;
      byIm[i] = factor.im;
      re[i * n + k - 1] = im[i * n + k - 1] = 0;
      addComplexScaled(n - k, -factor.re, -factor.im, H, k * n + k, H, i * n + k);
    }
    for (let row = 0; row < n * n; row += n) {
      let [a, b] = [0, 0];
      for (let i = k + 1; i < n; i++) {
        a += re[row + i] * byRe[i] - im[row + i] * byIm[i];
        b += re[row + i] * byIm[i] + im[row + i] * byRe[i];
      }
      re[row + k] += a;
      im[row + k] += b;
    }
  }
}

/** The eigenvalue of the last 2×2 block that is nearer to its last entry. */
function wilkinsonShift({ rows: n, re, im }: ComplexMatrix, last: number): Complex {
  const entry = (i: number, j: number) => complex(re[i * n + j], im[i * n + j]);
  const corner = entry(last, last);
  const coupling = times(entry(last - 1, last), entry(last, last - 1));
  const half = times(minus(entry(last - 1, last - 1), corner), complex(0.5));
  const square = plus(times(half, half), coupling);
  const [size, angle] = [Math.sqrt(modulus(square)), Math.atan2(square.im, square.re) / 2];
  const root = complex(size * Math.cos(angle), size * Math.sin(angle));
  const further = (half.re * root.re + half.im * root.im < 0 ? minus : plus)(half, root);
  return modulus(further) > 0 ? minus(corner, over(coupling, further)) : corner;
}

/** (x, y) ← (c·x + s·y, c·y − s̄·x), for `count` pairs of entries that lie `stride` apart. */
function rotatePairs(
  { re, im }: ComplexMatrix,
  x: number,
  y: number,
  count: number,
  stride: number,
  c: number,
  sRe: number,
  sIm: number,
): void {
  for (let k = 0; k < count; k++, x += stride, y += stride) {
    const xRe = re[x];
    const xIm = im[x];
    const yRe = re[y];
    const yIm = im[y];
    re[x] = c * xRe + sRe * yRe - sIm * yIm;
    im[x] = c * xIm + sRe * yIm + sIm * yRe;
    re[y] = c * yRe - sRe * xRe - sIm * xIm;
    im[y] = c * yIm - sRe * xIm + sIm * xRe;
  }
}

/** One implicit QR step on the rows and columns from `first` to `last`. */
function chaseBulge(H: ComplexMatrix, first: number, last: number, shift: Complex): void {
  const { rows: n, re, im } = H;
  for (let k = first; k < last; k++) {
    const left = Math.max(k - 1, first);
    const at = k * n + left;
    const aRe = k === first ? re[at] - shift.re : re[at];
    const aIm = k === first ? im[at] - shift.im : im[at];
    const a = Math.sqrt(aRe * aRe + aIm * aIm);
    const r = Math.sqrt(a * a + re[at + n] * re[at + n] + im[at + n] * im[at + n]);
    if (r === 0) continue;
    const sRe = a > 0 ? (aRe * re[at + n] + aIm * im[at + n]) / a / r : 1;
    const sIm = a > 0 ? (aIm * re[at + n] - aRe * im[at + n]) / a / r : 0;
    rotatePairs(H, at, at + n, last - left + 1, 1, a / r, sRe, sIm);
    if (k > first) re[at + n] = im[at + n] = 0;
    const rows = Math.min(k + 2, last) - first + 1;
    rotatePairs(H, first * n + k, first * n + k + 1, rows, n, a / r, sRe, -sIm);
  }
}

/** The eigenvalues of a complex matrix, in no particular order, by the shifted QR algorithm. */
export function complexEigenvalues(A: ComplexMatrix): Complex[] {
  const H = balanced(A);
  toHessenberg(H);
  const { rows: n, re, im } = H;
  const size = (at: number) => Math.abs(re[at]) + Math.abs(im[at]);
  const noise = 1e-3 * re.reduce((most, _, at) => Math.max(most, size(at)), 0);
  const isSplit = (at: number) =>
    size(at - 1) <= Number.EPSILON * Math.max(size(at) + size(at - n - 1), noise);
  const values: Complex[] = [];
  for (let last = n - 1, iterations = 0; last >= 0;) {
    let first = last;
    while (first > 0 && !isSplit(first * (n + 1))) first--;
    const at = last * (n + 1);
    if (first === last) {
      values.push(complex(re[at], im[at]));
      [last, iterations] = [last - 1, 0];
    } else if (++iterations > MAX_ITERATIONS) {
      throw new NumericalError('The eigenvalues of a complex matrix did not converge.');
    } else {
      const exceptional =
        iterations % 10 === 0 && complex(re[at] + size(at - 1), im[at] + 0.7 * size(at - 1));
      chaseBulge(H, first, last, exceptional || wilkinsonShift(H, last));
    }
  }
  return values;
}
