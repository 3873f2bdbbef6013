import {
  add,
  multiply,
  normFrobenius,
  product,
  scale,
  transpose,
  type Matrix,
} from '../../linalg/matrix';
import { solveRiccati } from '../../linalg/riccati';
import { dot } from '../../linalg/vectors';
import { ILL_CONDITIONED } from './regularity';
import { afterCancelling, dual, type Parts, type StandardPlant } from './standardPlant';
import { synthesise, type Synthesis } from './synthesis';

const ALWAYS_INFINITE =
  "The H2 norm is infinite for every controller: part of the goal's input passes straight to its output. Add a weight that rolls off.";

/** The least H2 norm from w to z, and the controller that attains it (Doyle, Glover, Khargonekar and Francis, 1989). */
export const synthesiseH2 = (plant: StandardPlant): Synthesis => synthesise(plant, optimise);

function optimise(given: Parts): Synthesis {
  const { B2, C2, D11, D12, D21 } = given;
  // A finite norm leaves the controller's feedthrough no choice: it must cancel D11.
  const D = scale(product(transpose(D12), D11, transpose(D21)), -1);
  if (normFrobenius(add(D11, product(D12, D, D21))) > 1e-10 * normFrobenius(D11))
    return { reason: ALWAYS_INFINITE };
  const parts = {
    ...given,
    A: add(given.A, product(B2, D, C2)),
    B1: add(given.B1, product(B2, D, D21)),
    C1: add(given.C1, product(D12, D, C2)),
  };
  const [control, filter] = [parts, dual(parts)].map(regulator);
  if (!control || !filter) return { reason: ILL_CONDITIONED };
  const { F } = control;
  const L = transpose(filter.F);
  const cost = weighedTrace(transpose(parts.B1), control.X) + weighedTrace(F, filter.X);
  return {
    bound: Math.sqrt(Math.max(0, cost)),
    controller: {
      A: add(add(parts.A, multiply(B2, F)), multiply(L, C2)),
      B: scale(L, -1),
      C: F,
      D,
    },
  };
}

/** The best state feedback u = F x, and its cost xᵀ X x. */
function regulator(parts: Parts): { X: Matrix; F: Matrix } | null {
  const { A, B2, C1 } = afterCancelling(parts);
  const X = solveRiccati(A, multiply(B2, transpose(B2)), multiply(transpose(C1), C1));
  return (
    X && {
      X,
      F: scale(add(multiply(transpose(B2), X), multiply(transpose(parts.D12), parts.C1)), -1),
    }
  );
}

/** tr(M X Mᵀ). */
const weighedTrace = (M: Matrix, X: Matrix): number =>
  dot(M.data.length, multiply(M, X).data, 0, M.data, 0);
