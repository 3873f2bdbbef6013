import { modulus, type Complex } from '../../linalg/complex';
import { add, clone, multiply, range, select, tabulate } from '../../linalg/matrix';
import { transpose, type Matrix } from '../../linalg/matrix';
import { transposed, type System } from '../system';

const RANK_TOLERANCE = 1e-10;

/**
 * Gauss–Jordan elimination with complete pivoting, for a matrix whose entries are at most about 1.
 * Row k of `reduced` has a 1 in column `pivots[k]` and zeros in the other pivot columns.
 */
export function rowReduce(M: Matrix): { reduced: Matrix; pivots: number[] } {
  const { rows, cols, data } = clone(M);
  const pivots: number[] = [];
  const used: number[] = [];
  for (;;) {
    let [row, col, size] = [-1, -1, RANK_TOLERANCE];
    for (let i = 0; i < rows; i++) {
      if (used.includes(i)) continue;
      for (let j = 0; j < cols; j++) {
        if (Math.abs(data[i * cols + j]) > size)
          [row, col, size] = [i, j, Math.abs(data[i * cols + j])];
      }
    }
    if (row < 0) return { reduced: select({ rows, cols, data }, used, range(cols)), pivots };
    const pivot = data[row * cols + col];
    for (let j = 0; j < cols; j++) data[row * cols + j] /= pivot;
    for (let i = 0; i < rows; i++) {
      const factor = i === row ? 0 : data[i * cols + col];
      for (let j = 0; factor !== 0 && j < cols; j++) {
        data[i * cols + j] -= factor * data[row * cols + j];
      }
    }
    pivots.push(col);
    used.push(row);
  }
}

/** Rows that span the states of the mode `pole` that no output sees (the Hautus test). */
function unseenStates({ states: n, matrix }: System, pole: Complex): Matrix {
  const { rows, cols, data } = matrix;
  const parts = pole.im === 0 ? 1 : 2;
  const sizes = range(rows).map((i) =>
    Math.max(i < n ? modulus(pole) : 0, ...data.subarray(i * cols, i * cols + n).map(Math.abs)),
  );
  // [A − pole·I; C] v = 0, written for the real and imaginary parts of v.
  const test = tabulate(parts * rows, parts * n, (r, c) => {
    const [i, j, side] = [r % rows, c % n, Math.floor(c / n) - Math.floor(r / rows)];
    const shift = i !== j ? 0 : side === 0 ? -pole.re : side * pole.im;
    return ((side === 0 ? data[i * cols + j] : 0) + shift) / (sizes[i] || 1);
  });
  const { reduced, pivots } = rowReduce(test);
  const free = range(parts * n).filter((j) => !pivots.includes(j));
  return tabulate(free.length, n, (k, j) =>
    pivots.includes(j)
      ? -reduced.data[pivots.indexOf(j) * reduced.cols + free[k]]
      : Number(j === free[k]),
  );
}

function dropUnseen(system: System, pole: Complex): System {
  const { reduced: basis, pivots } = rowReduce(unseenStates(system, pole));
  if (pivots.length === 0) return system;
  const { states: n, matrix } = system;
  const [rows, cols] = [matrix.rows, matrix.cols].map((size) =>
    range(size).filter((i) => !pivots.includes(i)),
  );
  const overlap = transpose(
    tabulate(pivots.length, rows.length, (k, i) => (rows[i] < n ? basis.data[k * n + rows[i]] : 0)),
  );
  const kept = select(matrix, rows, cols);
  const smaller = add(kept, multiply(overlap, select(matrix, pivots, cols)), -1);
  // What cancels to rounding error must be zero, or the next test would scale it up to 1.
  kept.data.forEach((before, k) => {
    if (Math.abs(smaller.data[k]) < 1e-12 * Math.abs(before)) smaller.data[k] = 0;
  });
  return dropUnseen({ states: n - pivots.length, delays: [], matrix: smaller }, pole);
}

/**
 * Removes the uncontrollable and unobservable copies of the given poles from a system without
 * dead time. Testing only at poles known to repeat spares every other mode a rank decision.
 */
export function removeRepeatedModes(system: System, poles: readonly Complex[]): System {
  return poles.reduce(
    (smaller, pole) => transposed(dropUnseen(transposed(dropUnseen(smaller, pole)), pole)),
    system,
  );
}
