// The H∞ inequalities with the controller eliminated (Gahinet and Apkarian). A controller of order k and level γ
// exists exactly when X and Y solve them with rank(XY − I) ≤ k.
import {
  blockDiagonal,
  identity,
  join,
  multiply,
  normFrobenius,
  range,
  select,
  tabulate,
  transpose,
  zeros,
  type Matrix,
} from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { dual, type Parts } from '../../lti/synthesis/standardPlant';
import type { StateSpace } from '../../lti/system';
import { Builder } from '../../optim/sdp/builder';
import {
  innerProduct,
  sum,
  symmetricBlocks,
  times,
  valueAt,
  type Expression,
  type Operand,
} from '../../optim/sdp/expression';
import { interiorPoint } from '../../optim/sdp/interiorPoint';
import type { Problem } from '../../optim/sdp/problem';
import type { Options, Solution } from '../../optim/sdp/solver';
import { unitColumns, type Frame } from './frame';
import { balancing, diagonalOf, type Basis } from './lyapunov';
import { PROPERTIES } from './properties';
import type { Meter, Steps } from './route';

/** Stands in for strictness. */
const MARGIN = 1e-8;
/** The cost of a squared gain, relative to A, beside that of γ. It keeps finite a gain that would best be infinite. */
const GAIN_WEIGHT = 1e-9;

export const solveLmi = (meter: Meter, problem: Problem, options?: Options): Steps<Solution> =>
  meter.follow(problem, interiorPoint(problem, options));

/** An orthonormal basis of the null space of M. */
function nullSpace(M: Matrix): Matrix {
  const { sigma, V } = svd(
    join([[multiply(unitColumns(transpose(M)), M)], [zeros(M.cols, M.cols)]]),
  );
  const hidden = range(M.cols).filter((k) => sigma[k] < 1e-10);
  return select(V, range(M.cols), hidden);
}

/** The bounded-real inequality of the open loop, on all that the measurements do not see. */
function unseen({ A, B1, C1, C2, D11, D21 }: Parts, X: Operand, level: Operand): Expression {
  const N = blockDiagonal([nullSpace(join([[C2, D21]])), identity(C1.rows)]);
  const whole = PROPERTIES.hInfinity.inequality({ A, B: B1, C: C1, D: D11 }, X, { level, near: 1 });
  return times(transpose(N), whole, N);
}

/** The convex part of the problem, at γ = 1 or with γ as the last variable. */
export function projectedLmis({ plant, states }: Frame, level: 'fixed' | 'free') {
  const model = new Builder();
  const [X, Y] = [model.symmetric(states), model.symmetric(states)];
  const gamma = level === 'free' ? model.scalar() : 1;
  model.below(unseen(plant, X, gamma), -MARGIN);
  model.below(unseen(dual(plant), Y, gamma), -MARGIN);
  model.below(0, symmetricBlocks([[X, identity(states)], [Y]]));
  return { model, X, Y, gamma };
}

/** A frame in which X = Y = diag(sigma), with sigma descending, and the change of states that led to it. */
export interface Balanced {
  readonly frame: Frame;
  readonly sigma: readonly number[];
  readonly basis: Basis;
}

export function balanced(frame: Frame, X: Matrix, Y: Matrix): Balanced {
  const basis = balancing(X, Y);
  const sigma = diagonalOf(multiply(transpose(basis.from), multiply(X, basis.from)));
  return { frame: frame.inBasis(basis), sigma, basis };
}

/**
 * The least γ + weight · (⟨P, X⟩ + ⟨Q, Y⟩)/n for a controller of any order, in a frame whose unit is that γ.
 * Traces are the usual stand-in for the rank.
 */
export function* relax(
  meter: Meter,
  frame: Frame,
  weight: number,
  [P, Q] = [identity(frame.states), identity(frame.states)],
): Steps<Balanced & Pick<Solution, 'status'>> {
  const { model, X, Y, gamma } = projectedLmis(frame, 'free');
  const traces = times(weight / frame.states, sum(innerProduct(P, X), innerProduct(Q, Y)));
  const { x, status } = yield* solveLmi(meter, model.minimise(sum(gamma, traces)));
  const unit = frame.unit * Math.max(valueAt(gamma, x).data[0], 1e-6);
  return { ...balanced(frame.withUnit(unit), valueAt(X, x), valueAt(Y, x)), status };
}

/** The frame of the best controller of any order. Each pass starts from the scaling that the last one found. */
export function* fullOrder(
  meter: Meter,
  first: Frame,
): Steps<{ central: Balanced; least: number; solved: boolean }> {
  let central = yield* relax(meter, first, 1e-2);
  for (let pass = 0, before = first.unit; pass < 5; pass++) {
    if (pass > 0 && Math.abs(Math.log(central.frame.unit / before)) < 0.2) break;
    before = central.frame.unit;
    central = yield* relax(meter, central.frame, 1e-2);
  }
  const nearer = yield* relax(meter, central.frame, 1e-5);
  const { model, gamma } = projectedLmis(nearer.frame, 'free');
  const { objective, status } = yield* solveLmi(meter, model.minimise(gamma));
  const solved = status === 'optimal' || status === 'inaccurate';
  return { central, least: nearer.frame.unit * (solved ? Math.max(objective, 0) : 1), solved };
}

/**
 * The Lyapunov matrix [X N; Nᵀ M] of a closed loop of this order, in a balanced frame, or with `sign` −1 the one
 * that completes Y. The two are inverses if the σ beyond the order are 1.
 */
export function completed(sigma: readonly number[], order: number, sign = 1): Matrix {
  const n = sigma.length;
  const size = (i: number) => Math.max(sigma[i < n ? i : i - n] ?? 1, 1);
  return tabulate(n + order, n + order, (i, j) => {
    if (i === j) return size(i);
    return Math.abs(i - j) === n && Math.min(i, j) < n ? sign * Math.sqrt(size(i) ** 2 - 1) : 0;
  });
}

/**
 * The gain with the least γ for the Lyapunov matrix I, which is a convex problem. The frame is augmented
 * by the controller's states.
 */
export function* recover(meter: Meter, frame: Frame): Steps<StateSpace> {
  const { plant, controllerOf } = frame.normalised();
  const { A, B1, B2, C1, C2, D11, D12, D21 } = plant;
  const model = new Builder();
  const [K, level] = [model.matrix(B2.cols, C2.rows), model.scalar()];
  const closed = (M: Matrix, left: Matrix, right: Matrix) => sum(M, times(left, K, right));
  const loop = {
    A: closed(A, B2, C2),
    B: closed(B1, B2, D21),
    C: closed(C1, D12, C2),
    D: closed(D11, D12, D21),
  };
  // While XY is not yet I there may be no such gain. A dear slack then gives the nearest thing to one.
  const slack = model.scalar();
  model.below(0, slack);
  model.below(PROPERTIES.hInfinity.inequality(loop, identity(A.rows), { level, near: 1 }), slack);
  const cost = sum(
    level,
    times(1e4, slack),
    times(GAIN_WEIGHT / (1 + normFrobenius(A) ** 2), innerProduct(K, K)),
  );
  const { x } = yield* solveLmi(meter, model.minimise(cost));
  return controllerOf(valueAt(K, x));
}
