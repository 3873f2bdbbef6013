import { orderOf } from './checks';
import { clone, type Matrix } from './matrix';

const MAX_SWEEPS = 200;
const MAX_SCALE = 2 ** 300;

/**
 * Evens out the rows and columns of A: `balanced` = D⁻¹ A D with D = diag(`scale`), all powers of two.
 * The diagonal counts in the norms, which keeps reducible matrices from being scaled without end
 * (James, Langou and Lowery, "On matrix balancing and eigenvector computation", 2014).
 */
export function balance(A: Matrix): { balanced: Matrix; scale: Float64Array } {
  const n = orderOf(A);
  const balanced = clone(A);
  const a = balanced.data;
  const scale = new Float64Array(n).fill(1);
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      const factor = evenOut(a, n, i);
      const next = scale[i] * factor;
      if (factor === 1 || next > MAX_SCALE || next < 1 / MAX_SCALE) continue;
      scale[i] = next;
      changed = true;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        a[i * n + j] /= factor;
        a[j * n + i] *= factor;
      }
    }
  }
  return { balanced, scale };
}

/** The power of two that brings column i closest to row i in size, or 1 if little is gained. */
function evenOut(a: Float64Array, n: number, i: number): number {
  let column = 0;
  let row = 0;
  for (let j = 0; j < n; j++) {
    column += Math.abs(a[j * n + i]);
    row += Math.abs(a[i * n + j]);
  }
  const before = column + row;
  if (column === 0 || row === 0 || before === Infinity) return 1;
  let factor = 1;
  while (factor < 2 ** 100 && column * factor < row / factor / 2) factor *= 2;
  while (factor > 2 ** -100 && (column * factor) / 2 >= row / factor) factor /= 2;
  return column * factor + row / factor < 0.95 * before ? factor : 1;
}
