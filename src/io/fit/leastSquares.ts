import { cholesky, solveLower, solveLowerTransposed } from '../../linalg/cholesky';
import { isFiniteMatrix, zeros } from '../../linalg/matrix';
import { dot } from '../../linalg/vectors';

export const inner = (a: Float64Array, b: Float64Array): number => dot(a.length, a, 0, b, 0);

/** Keeps dependent columns solvable. */
const LEAST_DAMPING = 1e-13;

/**
 * A solver of (JᵀJ + damping · diag JᵀJ) x = b for the matrix J with these columns. The scaling
 * makes it independent of their units. It gives NaN if they are not finite.
 */
export function normalSolver(columns: readonly Float64Array[], damping = 0) {
  const n = columns.length;
  const sizes = columns.map((column) => Math.sqrt(inner(column, column)) || 1);
  const gram = zeros(n, n);
  for (let i = 0; i < n; i++) {
    gram.data[i * n + i] = 1 + LEAST_DAMPING + damping;
    for (let j = 0; j < i; j++) {
      gram.data[i * n + j] = inner(columns[i], columns[j]) / sizes[i] / sizes[j];
    }
  }
  const L = isFiniteMatrix(gram) ? cholesky(gram) : null;
  return (b: readonly number[]): number[] => {
    if (!L) return b.map(() => NaN);
    const scaled = Float64Array.from(b, (value, i) => value / sizes[i]);
    const x = solveLowerTransposed(L, solveLower(L, scaled));
    return sizes.map((size, i) => x[i] / size);
  };
}

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** A small change of each coordinate, for differences. */
  readonly nudge: readonly number[];
}

export const clampTo = ({ lower, upper }: Box, x: readonly number[]): number[] =>
  lower.map((low, i) => Math.min(Math.max(x[i], low), upper[i]));

type Residual = (x: readonly number[]) => Float64Array;

/** The columns of ∂f/∂x by forward differences, given f(x). */
export const jacobian = (f: Residual, x: readonly number[], at: Float64Array, { nudge }: Box) =>
  x.map((value, i) => {
    const column = f(x.with(i, value + nudge[i]));
    for (let k = 0; k < at.length; k++) column[k] = (column[k] - at[k]) / nudge[i];
    return column;
  });

/**
 * A local minimum of ‖f(x)‖² in a box, by Levenberg–Marquardt steps in the coordinates that are not
 * pressed against a bound. It stops when a step gains less than the share `tolerance`.
 */
export function minimise(f: Residual, start: readonly number[], box: Box, tolerance: number) {
  let x = clampTo(box, start);
  let residual = f(x);
  let cost = inner(residual, residual);
  for (let [iteration, damping] = [0, 1e-4]; iteration < 40; iteration++) {
    const columns = jacobian(f, x, residual, box);
    const descent = columns.map((column) => -inner(column, residual));
    const free = [...x.keys()].filter((i) =>
      descent[i] > 0 ? x[i] < box.upper[i] : x[i] > box.lower[i],
    );
    const before = cost;
    for (; cost === before && damping < 1e4 && free.length > 0; damping *= 10) {
      const step = normalSolver(
        free.map((i) => columns[i]),
        damping,
      )(free.map((i) => descent[i]));
      const trial = clampTo(
        box,
        x.map((value, i) => value + (step[free.indexOf(i)] ?? 0)),
      );
      const found = f(trial);
      const foundCost = inner(found, found);
      if (foundCost < cost) [x, residual, cost] = [trial, found, foundCost];
    }
    if (!(before - cost > tolerance * before)) break;
    damping = Math.max(damping / 100, 1e-9);
  }
  return { x, cost };
}
