// Lyapunov matrices for a known system, from Lyapunov and Riccati equations. Each is returned as the change of
// states in which it is the identity, and lies well inside its inequality, so that a solver can start from it.
import { balance } from '../../linalg/balance';
import { cholesky } from '../../linalg/cholesky';
import { NumericalError } from '../../linalg/errors';
import { symmetricEigen } from '../../linalg/hermitian';
import { inverse, solve } from '../../linalg/lu';
import { lyapunovSolver, solveLyapunov } from '../../linalg/lyapunov';
import {
  add,
  diagonal,
  identity,
  join,
  multiply,
  normFrobenius,
  product,
  range,
  scale,
  slice,
  symmetricPart,
  tabulate,
  transpose,
  type Matrix,
} from '../../linalg/matrix';
import { solveRiccati } from '../../linalg/riccati';
import { svd } from '../../linalg/svd';
import type { StateSpace } from '../../lti/system';

/** The states x = from · x̃, with x̃ = to · x. The Lyapunov matrix is toᵀ · to. */
export interface Basis {
  readonly from: Matrix;
  readonly to: Matrix;
}

export const inBasis = ({ A, B, C, D }: StateSpace, { from, to }: Basis): StateSpace => ({
  A: product(to, A, from),
  B: multiply(to, B),
  C: multiply(C, from),
  D,
});

export const composed = (...bases: Basis[]): Basis =>
  bases.reduce((first, next) => ({
    from: multiply(first.from, next.from),
    to: multiply(next.to, first.to),
  }));

export const adjoint = ({ A, B, C, D }: StateSpace): StateSpace => ({
  A: transpose(A),
  B: transpose(C),
  C: transpose(B),
  D: transpose(D),
});

export const gram = (M: Matrix): Matrix => multiply(transpose(M), M);
export const diagonalOf = ({ rows, data }: Matrix): number[] =>
  range(rows).map((i) => data[i * (rows + 1)]);
const traceOf = (M: Matrix) => diagonalOf(M).reduce((sum, value) => sum + value, 0);
const shifted = (A: Matrix, by: number) => add(A, identity(A.rows), by);

export function factor(X: Matrix): Matrix {
  const L = cholesky(X);
  if (!L) throw new NumericalError('A Lyapunov matrix is not positive definite.');
  return L;
}

/** The basis in which X and Y become the same diagonal matrix. There I is the geometric mean of X and Y⁻¹. */
export function balancing(X: Matrix, Y: Matrix): Basis {
  const [L, R] = [factor(X), factor(Y)];
  const { U, sigma, V } = svd(multiply(transpose(L), R));
  const root = diagonal(sigma.map((value) => 1 / Math.sqrt(value)));
  return { from: product(R, V, root), to: product(root, transpose(U), transpose(L)) };
}

/** Scales each state so that its row and column of [A B; C 0] are alike, whatever its unit was. */
export function evenBasis({ A, B, C }: StateSpace): Basis {
  const n = A.rows;
  const length = (M: Matrix, row: number) => normFrobenius(slice(M, row, 0, 1, M.cols));
  const outputs = transpose(C);
  const { scale: sizes } = balance(
    tabulate(n + 1, n + 1, (i, j) => {
      if (i === j) return i < n ? 1e-3 * A.data[i * n + i] : 0;
      return j === n ? length(B, i) : i === n ? length(outputs, j) : A.data[i * n + j];
    }),
  );
  const units = range(n).map((i) => sizes[i] / sizes[n]);
  return { from: diagonal(units), to: diagonal(units.map((unit) => 1 / unit)) };
}

/** Turns the states so that A + Aᵀ is diagonal. The identity stays the identity. */
export function principalAxes(A: Matrix): Basis {
  const { vectors } = symmetricEigen(symmetricPart(A));
  return { from: vectors, to: transpose(vectors) };
}

/** The mean of the solutions for A and for Aᵀ, which solves the same inequality and is better centred. */
function regionBasis(system: StateSpace, solution: (A: Matrix) => Matrix): Basis {
  const even = evenBasis(system);
  const { A } = inBasis(system, even);
  return composed(even, balancing(solution(A), solution(transpose(A))));
}

const observed = (A: Matrix) => solveLyapunov(transpose(A), identity(A.rows));

/** For poles left of `level`. */
export const halfPlaneBasis = (system: StateSpace, level: number): Basis =>
  regionBasis(system, (A) => observed(shifted(A, -level)));

/** For poles within `radius`, which (A − rI)⁻¹(A + rI) maps to the left half-plane. */
export const diskBasis = (system: StateSpace, radius: number): Basis =>
  regionBasis(system, (A) => observed(solve(shifted(A, -radius), shifted(A, radius))));

/**
 * For poles with more than this damping. The Lyapunov operators of A turned either way by asin ζ commute,
 * so inverting one after the other gives a real matrix that serves both.
 */
export const sectorBasis = (system: StateSpace, damping: number): Basis =>
  regionBasis(system, (A) => {
    const straight = scale(A, Math.sqrt(1 - damping ** 2));
    const turned = (sine: number) =>
      transpose(
        join([
          [straight, scale(A, -sine)],
          [scale(A, sine), straight],
        ]),
      );
    const once = solveLyapunov(turned(damping), identity(2 * A.rows));
    return slice(solveLyapunov(turned(-damping), once), 0, 0, A.rows, A.rows);
  });

/** The share of a Gramian that is added so that hidden modes get a scale too. */
const HIDDEN = 1e-2;

/** A balanced realisation of a stable system, in which every mode is taken as slightly excited and seen. */
function gramianBasis(system: StateSpace): Basis {
  const even = evenBasis(system);
  const { A, B, C } = inBasis(system, even);
  const solver = lyapunovSolver(A);
  const I = identity(A.rows);
  const filled = (W: Matrix, filler: Matrix) =>
    add(W, filler, (HIDDEN * traceOf(W)) / traceOf(filler) || 1);
  return composed(
    even,
    balancing(
      filled(solver.solveTransposed(gram(C)), solver.solveTransposed(I)),
      filled(solver.solve(gram(transpose(B))), solver.solve(I)),
    ),
  );
}

/** The rate at which each state of a balanced realisation loses energy, kept above zero. */
function losses(A: Matrix): Matrix {
  const rates = diagonalOf(A).map(Math.abs);
  const least = 1e-12 * Math.max(...rates);
  return diagonal(rates.map((rate) => rate + least));
}

/**
 * For an H∞ norm below `level`: the mean of the least and the greatest solution of the bounded-real Riccati
 * equation, with as large a margin as still leaves it solvable.
 */
export function boundedRealBasis(system: StateSpace, level: number): Basis {
  const first = gramianBasis(system);
  const balanced = inBasis(system, first);
  const least = ({ A, B, C, D }: StateSpace, margin: number) => {
    const R = shifted(scale(gram(D), -1 / level), level);
    const coupling = scale(multiply(transpose(D), C), 1 / level);
    const feedback = solve(R, coupling);
    const Q = add(scale(gram(C), 1 / level), multiply(transpose(coupling), feedback));
    const X = solveRiccati(
      add(A, multiply(B, feedback)),
      scale(multiply(B, solve(R, transpose(B))), -1),
      add(Q, losses(A), margin),
    );
    return X && cholesky(X) ? X : undefined;
  };
  const solution = (side: StateSpace) => {
    for (let margin = 0.05; margin > 1e-12; margin /= 5) {
      const X = least(side, margin);
      if (X) return least(side, margin / 2) ?? X;
    }
    throw new NumericalError('The bounded-real Riccati equation has no solution.');
  };
  return composed(first, balancing(solution(balanced), solution(adjoint(balanced))));
}

/**
 * For an H2 norm below `level`: the observability Gramian over the level, with half of the room that is
 * left spread evenly over the states.
 */
export function energyBasis(system: StateSpace, level: number): Basis {
  const first = gramianBasis(system);
  const { A, B, C } = inBasis(system, first);
  const solver = lyapunovSolver(A);
  const [seen, excited] = [solver.solveTransposed(gram(C)), solver.solve(gram(transpose(B)))];
  const floor = HIDDEN * Math.max(...diagonalOf(excited)) || 1;
  const filler = solver.solveTransposed(diagonal(diagonalOf(excited).map((w) => 1 / (w + floor))));
  const energy = (W: Matrix) => traceOf(product(transpose(B), W, B));
  const room = (level ** 2 - energy(seen)) / 2 / (energy(filler) || 1);
  const to = transpose(factor(scale(add(seen, filler, room), 1 / level)));
  return composed(first, { from: inverse(to), to });
}
