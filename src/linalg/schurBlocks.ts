// The 1×1 and 2×2 diagonal blocks of a real Schur form, stored in `t` with order n.
import { complex, type Complex } from './complex';
import { length2, rotate } from './vectors';

const sign = (x: number): number => (x < 0 ? -1 : 1);

/** The order of the diagonal block that starts at row k. */
export function blockSize(t: Float64Array, n: number, k: number): 1 | 2 {
  return k + 1 < n && t[(k + 1) * n + k] !== 0 ? 2 : 1;
}

/** The eigenvalue of the standardised block at row k; of a pair, the one above the real axis. */
export function blockEigenvalue(t: Float64Array, n: number, k: number): Complex {
  const at = k * n + k;
  if (blockSize(t, n, k) === 1) return complex(t[at]);
  return complex(t[at], Math.sqrt(Math.abs(t[at + 1])) * Math.sqrt(Math.abs(t[at + n])));
}

/**
 * Rotates the 2×2 block at row k until it is triangular, or has equal diagonal entries and a complex
 * pair of eigenvalues (as LAPACK's dlanv2). With a `basis`, its rows and the rest of `t` follow.
 */
export function standardiseBlockInPlace(
  t: Float64Array,
  n: number,
  k: number,
  basis: Float64Array | null,
): void {
  const at = k * n + k;
  const follow = (cos: number, sin: number): void => {
    if (!basis) return;
    rotate(n - k - 2, t, at + 2, at + n + 2, 1, cos, sin);
    rotate(k, t, k, k + 1, n, cos, sin);
    rotate(n, basis, k * n, (k + 1) * n, 1, cos, sin);
  };
  if (t[at + n] === 0) return;
  const half = (t[at] - t[at + n + 1]) / 2;
  if (half !== 0 && half * half + t[at + 1] * t[at + n] < 0) {
    const sum = t[at + 1] + t[at + n];
    const radius = length2(sum, 2 * half);
    const cos = Math.sqrt((1 + Math.abs(sum) / radius) / 2);
    const sin = (-half / (radius * cos)) * sign(sum);
    const mean = (t[at] + t[at + n + 1]) / 2;
    rotate(2, t, at, at + n, 1, cos, sin);
    rotate(2, t, at, at + 1, n, cos, sin);
    t[at] = t[at + n + 1] = mean;
    follow(cos, sin);
  }
  const b = t[at + 1];
  const c = t[at + n];
  const d = t[at + n + 1];
  const p = (t[at] - d) / 2;
  if (c === 0 || (p === 0 && b !== 0 && sign(b) !== sign(c))) return;
  const z = p + sign(p) * Math.sqrt(Math.max(0, p * p + b * c));
  const radius = length2(c, z);
  t[at] = d + z;
  t[at + 1] = b - c;
  t[at + n] = 0;
  t[at + n + 1] = z === 0 ? d : d - (b / z) * c;
  follow(z / radius, c / radius);
}
