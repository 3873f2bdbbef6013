import { balance } from './balance';
import { clone, multiply, scale, symmetricPart, transpose, type Matrix } from './matrix';
import { schur } from './schur';
import { backSubstituteInPlace } from './sylvester';

/** Solves Lyapunov equations in one matrix A, for any symmetric Q, from one Schur form. */
export interface LyapunovSolver {
  /** X with A X + X Aᵀ + Q = 0: the controllability Gramian when Q = B Bᵀ. */
  solve(Q: Matrix): Matrix;
  /** Y with Aᵀ Y + Y A + Q = 0: the observability Gramian when Q = Cᵀ C. */
  solveTransposed(Q: Matrix): Matrix;
}

/** The Bartels–Stewart method on the balanced A. Solving throws when two eigenvalues of A sum to zero. */
export function lyapunovSolver(A: Matrix): LyapunovSolver {
  const { balanced, scale: d } = balance(A);
  const { T, U } = schur(balanced);
  const n = A.rows;
  // A = V T V⁻¹ with V = D U and V⁻ᵀ = D⁻¹ U.
  const V = clone(U);
  const dual = U;
  for (let i = 0; i < n; i++) {
    for (let at = i * n; at < (i + 1) * n; at++) {
      V.data[at] *= d[i];
      dual.data[at] /= d[i];
    }
  }
  return {
    solve(Q) {
      const X = scale(congruence(transpose(dual), Q), -1);
      backSubstituteInPlace(T, T, X, true);
      return congruence(V, X);
    },
    solveTransposed(Q) {
      // With its rows and columns in reverse order, Tᵀ is a Schur form again.
      const flipped = transpose(T);
      flipped.data.reverse();
      const Y = scale(congruence(transpose(V), Q), -1);
      Y.data.reverse();
      backSubstituteInPlace(flipped, flipped, Y, true);
      Y.data.reverse();
      return congruence(dual, Y);
    },
  };
}

/** Solves A X + X Aᵀ + Q = 0 for symmetric Q, in O(n³). */
export const solveLyapunov = (A: Matrix, Q: Matrix): Matrix => lyapunovSolver(A).solve(Q);

/** V X Vᵀ, exactly symmetric. */
const congruence = (V: Matrix, X: Matrix): Matrix =>
  symmetricPart(multiply(multiply(V, X), transpose(V)));
