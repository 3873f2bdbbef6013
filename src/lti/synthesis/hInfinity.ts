// Full-order H∞ synthesis by the two Riccati equations of Glover and Doyle (1988).
import { eigenvalues } from '../../linalg/eigenvalues';
import { NumericalError } from '../../linalg/errors';
import { solve } from '../../linalg/lu';
import {
  add,
  identity,
  multiply,
  normFrobenius,
  product,
  scale,
  transpose,
  type Matrix,
} from '../../linalg/matrix';
import { solveRiccati } from '../../linalg/riccati';
import { svd } from '../../linalg/svd';
import type { StateSpace } from '../system';
import { ILL_CONDITIONED } from './regularity';
import { afterCancelling, dual, type Parts, type StandardPlant } from './standardPlant';
import { synthesise, type Synthesis } from './synthesis';

const TOLERANCE = 1e-5;
const MAX_TRIALS = 60;

/**
 * The least H∞ norm from w to z, by bisection: the bound is a level shown to be out of reach. The
 * controller is the central one for a level `slack` above it, since at the optimum a pole goes to infinity.
 */
export function synthesiseHInfinity(plant: StandardPlant, slack = 0.01): Synthesis {
  return synthesise(plant, (parts) => {
    const { bound, reachable } = bisect(parts);
    const level = reachable * (1 + slack);
    const solution = level < Infinity ? solveLevel(parts, level) : null;
    return solution
      ? { bound, controller: centralController(parts, level, solution) }
      : { reason: ILL_CONDITIONED };
  });
}

function bisect(parts: Parts): { bound: number; reachable: number } {
  const { A, B1, C1, D11 } = parts;
  const typical =
    normFrobenius(D11) + (normFrobenius(C1) * normFrobenius(B1)) / (normFrobenius(A) || 1) || 1;
  // Whatever the controller, this much passes straight through (Parrott, 1978).
  let bound = Math.max(
    ...[parts, dual(parts)].map((side) => svd(afterCancelling(side).D11).sigma[0]),
  );
  // The search also moves past levels at which the arithmetic fails, but they do not raise the bound.
  let [low, high] = [bound, Infinity];
  for (
    let trial = 0;
    trial < MAX_TRIALS && high > low * (1 + TOLERANCE) && high > 1e-8 * typical;
    trial++
  ) {
    const level =
      high === Infinity ? Math.max(10 * low, typical) : Math.max(Math.sqrt(low * high), high / 10);
    try {
      if (solveLevel(parts, level)) high = level;
      else bound = low = level;
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      low = level;
    }
  }
  return { bound, reachable: high };
}

/** The full-information problem: the worst disturbance is w = F1 x, and the best answer u = F2 x. */
interface FullInformation {
  readonly X: Matrix;
  readonly F1: Matrix;
  readonly F2: Matrix;
}

interface Solution {
  readonly control: FullInformation;
  readonly filter: FullInformation;
}

/** Null when no controller keeps the norm below `level`. */
function solveLevel(parts: Parts, level: number): Solution | null {
  const control = solveFullInformation(parts, level);
  const filter = control && solveFullInformation(dual(parts), level);
  if (!control || !filter) return null;
  const coupled = eigenvalues(multiply(control.X, filter.X)).some(
    (value) => value.re >= level ** 2,
  );
  return coupled ? null : { control, filter };
}

/** γ² I − Dᵀ D. */
const headroom = (D: Matrix, level: number): Matrix =>
  add(scale(identity(D.cols), level ** 2), multiply(transpose(D), D), -1);

function solveFullInformation(parts: Parts, level: number): FullInformation | null {
  const { A, B1, B2, C1, D11 } = afterCancelling(parts);
  const cross = multiply(transpose(D11), C1);
  const [byCostate, byState] = [transpose(B1), cross].map((M) => solve(headroom(D11, level), M));
  const authority = multiply(B2, transpose(B2));
  const X = solveRiccati(
    add(A, multiply(B1, byState)),
    add(authority, multiply(B1, byCostate), -1),
    add(multiply(transpose(C1), C1), multiply(transpose(cross), byState)),
  );
  // X ⪰ 0 exactly when its feedback alone stabilises. That test needs no tolerance for zero eigenvalues of X.
  if (!X || eigenvalues(add(A, multiply(authority, X), -1)).some((pole) => pole.re >= 0))
    return null;
  const F1 = add(multiply(byCostate, X), byState);
  const cancelled = multiply(transpose(parts.D12), add(parts.C1, multiply(parts.D11, F1)));
  return { X, F1, F2: scale(add(multiply(transpose(B2), X), cancelled), -1) };
}

/** Zhou, Doyle and Glover, "Robust and Optimal Control", theorem 17.1. */
function centralController(parts: Parts, level: number, { control, filter }: Solution): StateSpace {
  const { A, B1, B2, C2, D12, D21 } = parts;
  const D = centralFeedthrough(parts, level);
  const [L1, L2] = [filter.F1, filter.F2].map(transpose);
  const coupling = add(identity(A.rows), multiply(filter.X, control.X), -1 / level ** 2);
  const B = solve(coupling, add(multiply(add(B2, multiply(L1, D12)), D), L2, -1));
  const expected = add(C2, multiply(D21, control.F1));
  const worstCase = add(add(A, multiply(B1, control.F1)), multiply(B2, control.F2));
  return {
    A: add(worstCase, multiply(B, expected), -1),
    B,
    C: add(control.F2, multiply(D, expected), -1),
    D,
  };
}

/** The central solution of σ̄(D11 + D12 D D21) < γ. */
function centralFeedthrough(parts: Parts, level: number): Matrix {
  const { D11, D12, D21 } = parts;
  const unreached = afterCancelling(parts).D11;
  const unseen = transpose(afterCancelling(dual(parts)).D11);
  const neither = add(unreached, product(unreached, transpose(D21), D21), -1);
  const detour = multiply(
    unseen,
    solve(headroom(neither, level), multiply(transpose(neither), unreached)),
  );
  return scale(product(transpose(D12), add(D11, detour), transpose(D21)), -1);
}
