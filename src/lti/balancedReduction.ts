import { balance } from '../linalg/balance';
import { solve } from '../linalg/lu';
import {
  add,
  blockDiagonal,
  join,
  multiply,
  normInfinity,
  product,
  range,
  scale,
  select,
  slice,
  tabulate,
  transpose,
} from '../linalg/matrix';
import { orderSchur, schur } from '../linalg/schur';
import { solveSylvester } from '../linalg/sylvester';
import { gramians, hankelModes } from './gramians';
import { fromStateSpace, toStateSpace, type StateSpace } from './system';

/** Truncation keeps the response at high frequencies, residualisation that at zero. */
export type ReductionMethod = 'truncate' | 'residualise';

/** A system as the sum of a part that is not stable and a stable one in balanced coordinates. */
export interface BalancedForm {
  readonly unstable: StateSpace;
  readonly stable: StateSpace;
  /** The Hankel singular values of the stable part's states, descending. */
  readonly sigma: Float64Array;
}

/** The balanced realisation (Moore, 1981). Hidden stable modes drop out. */
export function balancedForm(system: StateSpace): BalancedForm {
  const { stable, unstable } = separateStable(system);
  const { sigma, left, right } = hankelModes(gramians(stable));
  const project = transpose(left);
  const { A, B, C, D } = stable;
  return {
    unstable,
    sigma,
    stable: { A: product(project, A, right), B: multiply(project, B), C: multiply(C, right), D },
  };
}

/**
 * A system of at most `order` states whose error is at most twice the sum of the dropped Hankel singular
 * values. It keeps the whole unstable part, and is null if that alone has more states.
 */
export function reduce(
  { stable, unstable }: BalancedForm,
  order: number,
  method: ReductionMethod,
): StateSpace | null {
  const kept = Math.min(order - unstable.A.rows, stable.A.rows);
  if (kept < 0) return null;
  const { matrix } = fromStateSpace(stable);
  const n = stable.A.rows;
  const dropped = range(n - kept, kept);
  const [rows, cols] = [matrix.rows, matrix.cols].map((size) => [
    ...range(kept),
    ...range(size - n, n),
  ]);
  let smaller = select(matrix, rows, cols);
  if (method === 'residualise') {
    const settled = solve(select(matrix, dropped, dropped), select(matrix, dropped, cols));
    smaller = add(smaller, multiply(select(matrix, rows, dropped), settled), -1);
  }
  const { A, B, C, D } = toStateSpace({ states: kept, delays: [], matrix: smaller });
  return {
    A: blockDiagonal([unstable.A, A]),
    B: join([[unstable.B], [B]]),
    C: join([[unstable.C, C]]),
    D,
  };
}

/** The same system with its states scaled by powers of two to even out the rows and columns of A. */
export function evenStates({ A, B, C, D }: StateSpace): StateSpace {
  const { balanced, scale: d } = balance(A);
  return {
    A: balanced,
    B: tabulate(B.rows, B.cols, (i, j) => B.data[i * B.cols + j] / d[i]),
    C: tabulate(C.rows, C.cols, (i, j) => C.data[i * C.cols + j] * d[j]),
    D,
  };
}

/** Splits a system into a sum. The feedthrough goes with the stable part. */
function separateStable(system: StateSpace): Omit<BalancedForm, 'sigma'> {
  const { A, B, C, D } = evenStates(system);
  const margin = 1e-12 * normInfinity(A);
  const { T, U, count: s } = orderSchur(schur(A), (pole) => pole.re < -margin);
  const u = A.rows - s;
  const [T11, T22] = [slice(T, 0, 0, s, s), slice(T, s, s, u, u)];
  // With T11 X − X T22 + T12 = 0, the change of states [I X; 0 I] removes T12.
  const X = solveSylvester(T11, scale(T22, -1), slice(T, 0, s, s, u));
  const [U1, U2] = [slice(U, 0, 0, A.rows, s), slice(U, 0, s, A.rows, u)];
  const B2 = multiply(transpose(U2), B);
  const C1 = multiply(C, U1);
  return {
    stable: { A: T11, B: add(multiply(transpose(U1), B), multiply(X, B2), -1), C: C1, D },
    unstable: { A: T22, B: B2, C: add(multiply(C, U2), multiply(C1, X)), D: scale(D, 0) },
  };
}
