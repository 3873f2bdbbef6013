import { symmetricEigen } from '../linalg/hermitian';
import { lyapunovSolver, type LyapunovSolver } from '../linalg/lyapunov';
import { multiply, tabulate, transpose, type Matrix } from '../linalg/matrix';
import { svd } from '../linalg/svd';
import type { StateSpace } from './system';

export interface Gramians {
  /** Controllability: A X + X Aᵀ + B Bᵀ = 0. */
  readonly X: Matrix;
  /** Observability: Aᵀ Y + Y A + Cᵀ C = 0. */
  readonly Y: Matrix;
  readonly solver: LyapunovSolver;
}

/** The Gramians of a stable system. */
export function gramians({ A, B, C }: StateSpace): Gramians {
  const solver = lyapunovSolver(A);
  return {
    X: solver.solve(multiply(B, transpose(B))),
    Y: solver.solveTransposed(multiply(transpose(C), C)),
    solver,
  };
}

/**
 * The Hankel singular values, descending, without those that are zero. Column k of `right` and of `left`
 * are eigenvectors of X Y and Y X for σₖ², and leftᵀ right = I: they are the balancing transformation.
 */
export interface HankelModes {
  readonly sigma: Float64Array;
  readonly left: Matrix;
  readonly right: Matrix;
}

/** The square-root method (Tombs and Postlethwaite, 1987), which copes with hidden modes. */
export function hankelModes({ X, Y }: Gramians): HankelModes {
  const [R, L] = [squareRoot(X), squareRoot(Y)];
  const { U, sigma, V } = svd(multiply(transpose(L), R));
  const kept = sigma.filter((value) => value > 1e-13 * sigma[0]);
  const normalised = (M: Matrix) =>
    tabulate(M.rows, kept.length, (i, k) => M.data[i * M.cols + k] / Math.sqrt(kept[k]));
  return { sigma: kept, left: normalised(multiply(L, U)), right: normalised(multiply(R, V)) };
}

/** R with R Rᵀ = X and a column for each unit of rank. X is first scaled to a unit diagonal. */
function squareRoot({ rows: n, data: x }: Matrix): Matrix {
  const size = new Float64Array(n).map((_, i) => Math.sqrt(Math.max(0, x[i * n + i])));
  const { values, vectors } = symmetricEigen(
    tabulate(n, n, (i, j) => (size[i] && size[j] ? x[i * n + j] / size[i] / size[j] : 0)),
  );
  const rank = values.filter((value) => value > 1e-15 * values[0]).length;
  return tabulate(n, rank, (i, k) => size[i] * vectors.data[i * n + k] * Math.sqrt(values[k]));
}
