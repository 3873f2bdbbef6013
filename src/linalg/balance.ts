import { allocate } from './allocate';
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
  const scale = allocate(n).fill(1);
  const sums = allocate(2 * n);
  for (let sweep = 0, changed = true; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    sumLines(a, n, sums);
    for (let i = 0; i < n; i++) {
      // Walking down a column is slow, so the sums from the start of the sweep pick those worth a look.
      if (evenOut(sums[i], sums[n + i]) === 1) continue;
      let column = 0;
      let row = 0;
      for (let j = 0; j < n; j++) {
        column += Math.abs(a[j * n + i]);
        row += Math.abs(a[i * n + j]);
      }
      const factor = evenOut(column, row);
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

/** Fills `sums` with the absolute sums of the columns, and then of the rows. */
function sumLines(a: Float64Array, n: number, sums: Float64Array): void {
  sums.fill(0);
  for (let i = 0; i < n; i++) {
    let row = 0;
    for (let j = 0; j < n; j++) {
      const size = Math.abs(a[i * n + j]);
      sums[j] += size;
      row += size;
    }
    sums[n + i] = row;
  }
}

/** The power of two that brings a column closest to its row in size, or 1 if little is gained. */
function evenOut(column: number, row: number): number {
  const before = column + row;
  if (column === 0 || row === 0 || before === Infinity) return 1;
  let factor = 1;
  while (factor < 2 ** 100 && column * factor < row / factor / 2) factor *= 2;
  while (factor > 2 ** -100 && (column * factor) / 2 >= row / factor) factor /= 2;
  return column * factor + row / factor < 0.95 * before ? factor : 1;
}
