// How good a point and its multipliers are, judged from them alone.
import { allocate, copyOf } from '../../linalg/allocate';
import { factorInPlace } from '../../linalg/definite';
import { symmetricEigenvalues } from '../../linalg/hermitian';
import { inner } from '../vector';
import { norm, type BlockMap } from './blockMap';
import type { Problem } from './problem';
import type { Multipliers, Status } from './solver';

/** A block at some x, with its multiplier. An equality is a 1×1 block. */
export interface Constraint {
  readonly map: BlockMap;
  readonly equality: boolean;
  /** 𝒜(x). */
  readonly value: Float64Array;
  readonly multiplier: Float64Array;
}

/** Whether A ≺ level · I. If so, `factor`, which may be A, ends as the Cholesky factor of the difference. */
export function isBelow(level: number, n: number, A: Float64Array, factor: Float64Array): boolean {
  for (let k = 0; k < factor.length; k++) factor[k] = -A[k];
  for (let i = 0; i < n; i++) factor[i * n + i] += level;
  return factorInPlace(n, factor);
}

/** The largest of `floor` and the eigenvalues of the symmetric n×n matrix A. */
function eigenvalueAbove(floor: number, n: number, A: Float64Array): number {
  if (n === 1) return Math.max(floor, A[0]);
  if (isBelow(floor, n, A, allocate(n * n))) return floor;
  if (!(norm(A) < Infinity)) return Infinity;
  return Math.max(floor, symmetricEigenvalues({ rows: n, cols: n, data: A })[0]);
}

/** The largest eigenvalue of any inequality, or zero if they all hold. */
export const violationOf = (constraints: readonly Constraint[]): number =>
  constraints.reduce(
    (most, { map, equality, value }) => (equality ? most : eigenvalueAbove(most, map.size, value)),
    0,
  );

/** What the constraints contribute to the Lagrangian f + Σ ⟨U, 𝒜(x)⟩ at a point. */
export interface Balance {
  /** Σ 𝒜*(U), their part of its gradient. */
  readonly forces: Float64Array;
  /** Σ ⟨U, 𝒜(x)⟩ over the inequalities. */
  readonly complementarity: number;
  /** Σ ⟨U, 𝒜(x)⟩ − xᵀ Σ 𝒜*(U) over all constraints, which is Σ ⟨U, A₀⟩ if they are affine. */
  readonly offset: number;
  /** ‖h(x)‖. */
  readonly imbalance: number;
}

export function balanceOf(constraints: readonly Constraint[], x: Float64Array): Balance {
  const forces = allocate(x.length);
  let [complementarity, total, squares] = [0, 0, 0];
  for (const { map, equality, value, multiplier } of constraints) {
    map.addAdjoint(multiplier, forces);
    const product = inner(value, multiplier);
    total += product;
    if (equality) squares += value[0] * value[0];
    else complementarity += product;
  }
  return {
    forces,
    complementarity,
    offset: total - inner(x, forces),
    imbalance: Math.sqrt(squares),
  };
}

export const worstOf = (errors: readonly number[]): number =>
  errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);

/** The errors of an `Iterate`. */
export const summaryOf = ([first, , third, fourth, fifth, sixth]: readonly number[]) => ({
  infeasibility: Math.max(third, fourth),
  optimality: worstOf([first, fifth, sixth]),
});

/** The status of a solver that ended for the reason `otherwise`, with these errors. */
export function statusOf(errors: readonly number[], tolerance: number, otherwise: Status): Status {
  const worst = worstOf(errors);
  return worst <= Math.max(tolerance, 1e-6) ? 'optimal' : worst <= 1e-3 ? 'inaccurate' : otherwise;
}

/** The multipliers of constraints listed as a problem's blocks, inequalities, cones and equalities. */
export function multipliersOf(
  constraints: readonly Constraint[],
  { blocks: { length: blocks }, inequalities = [] }: Problem,
): Multipliers {
  const numbers = (list: readonly Constraint[]) =>
    Float64Array.from(list, ({ multiplier }) => multiplier[0]);
  return {
    blocks: constraints
      .slice(0, blocks)
      .map(({ map, multiplier }) => ({ rows: map.size, cols: map.size, data: copyOf(multiplier) })),
    inequalities: numbers(constraints.slice(blocks, blocks + inequalities.length)),
    equalities: numbers(constraints.filter(({ equality }) => equality)),
  };
}
