import { range, slice, tabulate, transpose, zeros, type Matrix } from '../../linalg/matrix';
import { cancelling } from './formula';

/**
 * A matrix that depends rationally on real numbers: [q; y] = matrix · [p; u], closed by
 * pₖ = δ[owners[k]] · qₖ. An owner's count of channels is its repetition.
 */
export interface Fraction {
  readonly owners: readonly number[];
  readonly matrix: Matrix;
}

/** The reciprocal of a scalar fraction that is not 0 at δ = 0. */
export function reciprocalFraction({ owners, matrix: { rows: n, data } }: Fraction): Fraction {
  const r = n - 1;
  const matrix = tabulate(n, n, (i, j) => {
    const through =
      ((i < r ? data[i * n + r] : 1) * (j < r ? -data[r * n + j] : 1)) / data[r * n + r];
    return i < r && j < r ? cancelling(data[i * n + j], through) : through;
  });
  return { owners, matrix };
}

/** A vector on one owner's channels. It is 1 at `pivot`, where the owner's others are 0. */
interface Direction {
  readonly owner: number;
  readonly pivot: number;
  readonly vector: Float64Array;
}

/** x ← x − x[pivot] · vector. */
function eliminate(x: Float64Array, { pivot, vector }: Direction): void {
  const factor = x[pivot];
  for (let k = 0; factor !== 0 && k < x.length; k++) x[k] = cancelling(x[k], -factor * vector[k]);
}

/** The first columns of M times x, in which what cancels to rounding error is 0. */
function image({ rows, cols, data }: Matrix, x: Float64Array): Float64Array {
  const [y, sizes] = [new Float64Array(rows), new Float64Array(rows)];
  x.forEach((weight, j) => {
    for (let i = 0; weight !== 0 && i < rows; i++) {
      y[i] += data[i * cols + j] * weight;
      sizes[i] += Math.abs(data[i * cols + j] * weight);
    }
  });
  return y.map((value, i) => (Math.abs(value) <= 1e-13 * sizes[i] ? 0 : value));
}

/** For each owner, a basis of the values that its channels q can take, whatever δ is. */
function reachedDirections({ owners, matrix }: Fraction): Direction[] {
  const r = owners.length;
  const kinds = [...new Set(owners)];
  const basis: Direction[] = [];
  const pending: Float64Array[] = range(matrix.cols - r, r).map(
    (j) => slice(matrix, 0, j, r, 1).data,
  );
  for (const next of pending) {
    for (const owner of kinds) {
      if (!owners.some((own, k) => own === owner && next[k] !== 0)) continue;
      const x = Float64Array.from(owners, (own, k) => (own === owner ? next[k] : 0));
      const known = basis.filter((direction) => direction.owner === owner);
      for (const direction of known) eliminate(x, direction);
      const pivot = x.reduce((best, v, k) => (Math.abs(v) > Math.abs(x[best]) ? k : best), 0);
      if (x[pivot] === 0) continue;
      const found = { owner, pivot, vector: x.map((value) => value / x[pivot]) };
      for (const { vector } of known) eliminate(vector, found);
      basis.push(found);
      pending.push(image(matrix, found.vector));
    }
  }
  return basis.sort((a, b) => a.owner - b.owner);
}

function reachedPart(fraction: Fraction): Fraction {
  const { owners, matrix } = fraction;
  const basis = reachedDirections(fraction);
  const rows = [...basis.map(({ pivot }) => pivot), ...range(matrix.rows).slice(owners.length)];
  const columns = [
    ...basis.map(({ vector }) => image(matrix, vector)),
    ...range(matrix.cols - owners.length, owners.length).map(
      (j) => slice(matrix, 0, j, matrix.rows, 1).data,
    ),
  ];
  const part = zeros(rows.length, columns.length);
  rows.forEach((row, i) =>
    columns.forEach((column, j) => (part.data[i * part.cols + j] = column[row])),
  );
  return { owners: basis.map(({ owner }) => owner), matrix: part };
}

const mirrored = ({ owners, matrix }: Fraction): Fraction => ({
  owners,
  matrix: transpose(matrix),
});

/**
 * The same function with the fewest channels that keep the order of its products, sorted by owner:
 * the Kalman decomposition with a subspace for each owner (D'Andrea and Khatri, 1997). An entry
 * counts as 0 only if it cancels to rounding error, so units play no part in the ranks.
 */
export const reduceFraction = (fraction: Fraction): Fraction =>
  mirrored(reachedPart(mirrored(reachedPart(fraction))));
