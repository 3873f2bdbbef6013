import { NumericalError } from './errors';
import type { Matrix } from './matrix';

/** The largest absolute entry. Throws if any entry is infinite or NaN. */
export function requireFinite(data: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < data.length; k++) {
    const size = Math.abs(data[k]);
    if (size <= largest) continue;
    if (!(size < Infinity)) throw new NumericalError('A matrix has an entry that is not finite.');
    largest = size;
  }
  return largest;
}

/** The order of a square matrix with finite entries. Throws for any other. */
export function orderOf(A: Matrix): number {
  if (A.rows !== A.cols) throw new RangeError(`A ${A.rows}×${A.cols} matrix is not square.`);
  requireFinite(A.data);
  return A.rows;
}

/** An exact factor that brings entries as large as `largest` to where their products are safe. */
export function safeFactor(largest: number): number {
  if (largest === 0 || (largest > 1e-30 && largest < 1e30)) return 1;
  return 2 ** Math.min(1000, -Math.round(Math.log2(largest)));
}
