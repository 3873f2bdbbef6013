import { balance } from '../../linalg/balance';
import { solve } from '../../linalg/lu';
import {
  diagonal,
  join,
  multiply,
  add,
  product,
  scale,
  slice,
  transpose,
  type Matrix,
} from '../../linalg/matrix';
import type { Complex } from '../../linalg/complex';
import { orderSchur, schur } from '../../linalg/schur';
import type { StateSpace } from '../system';

/**
 * The gains with which u = −Kc x̂, x̂′ = A x̂ + B u + Kf (y − C x̂ − D u) equals a strictly proper
 * `controller` of the plant's order (Alazard and Apkarian, 1999). The closed-loop poles that `choose`
 * picks become those of A − B Kc. Null unless it picks half of them; throws if they do not suit.
 */
export function observerGains(
  plant: StateSpace,
  controller: StateSpace,
  choose: (pole: Complex) => boolean,
): { Kc: Matrix; Kf: Matrix } | null {
  const n = plant.A.rows;
  const { balanced, scale: units } = balance(
    join([
      [plant.A, multiply(plant.B, controller.C)],
      [
        multiply(controller.B, plant.C),
        add(controller.A, product(controller.B, plant.D, controller.C)),
      ],
    ]),
  );
  const { U, count } = orderSchur(schur(balanced), choose);
  if (count !== n) return null;
  // On the invariant subspace of those poles, the controller's state is T times the plant's.
  const subspace = transpose(multiply(diagonal(units), slice(U, 0, 0, 2 * n, n)));
  const T = transpose(solve(slice(subspace, 0, 0, n, n), slice(subspace, 0, n, n, n)));
  return { Kc: scale(multiply(controller.C, T), -1), Kf: solve(T, controller.B) };
}
