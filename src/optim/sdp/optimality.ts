// How good a point and its multipliers are, judged from them alone.
import { allocate, copyOf } from '../../linalg/allocate';
import { factorInPlace } from '../../linalg/definite';
import { symmetricEigenvalues } from '../../linalg/hermitian';
import { inner, largestEntry } from '../vector';
import { norm, triangleNorm, type BlockMap } from './blockMap';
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

/** The largest of `floor` and the eigenvalues of the symmetric n×n matrix A. */
export function eigenvalueAbove(floor: number, n: number, A: Float64Array): number {
  if (n === 1) return Math.max(floor, A[0]);
  const gap = allocate(n * n);
  for (let k = 0; k < gap.length; k++) gap[k] = -A[k];
  for (let i = 0; i < n; i++) gap[i * n + i] += floor;
  if (factorInPlace(n, gap)) return floor;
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

/** Measures errors and certificates against the size of a problem's data. */
export class Judge {
  /** The largest entry of any A₀, and the norm of them all. */
  private readonly largestConstant: number;
  private readonly constantNorm: number;
  /** For each variable, the norm of all its matrices. */
  private readonly columnNorms: Float64Array;

  constructor(maps: readonly BlockMap[], variables: number) {
    const squares = allocate(variables);
    let [largest, total] = [0, 0];
    for (const map of maps) {
      for (const value of map.block.constant.values) largest = Math.max(largest, Math.abs(value));
      total += triangleNorm(map.block.constant) ** 2;
      map.derivatives.variables.forEach((variable, i) => (squares[variable] += map.normOf(i) ** 2));
    }
    this.largestConstant = largest;
    this.constantNorm = Math.sqrt(total);
    this.columnNorms = squares.map(Math.sqrt);
  }

  /**
   * The six DIMACS errors (Mittelmann 2003), with Wolfe's dual for what is not linear. Multipliers are
   * semidefinite by construction, so the second is zero. The slack is −𝒜(x), which leaves the third to equalities.
   */
  dimacs(
    x: Float64Array,
    f: number,
    gradient: Float64Array,
    balance: Balance,
    violation: number,
  ): number[] {
    const { forces, complementarity, offset, imbalance } = balance;
    let squares = 0;
    for (let i = 0; i < x.length; i++) squares += (gradient[i] + forces[i]) ** 2;
    const gap = inner(x, gradient) - offset;
    const size = 1 + Math.abs(f) + Math.abs(f - gap);
    return [
      Math.sqrt(squares) / (1 + largestEntry(gradient)),
      0,
      imbalance / (1 + this.largestConstant),
      violation / (1 + this.largestConstant),
      gap / size,
      -complementarity / size,
    ];
  }

  /**
   * Whether multipliers of affine constraints have Σ 𝒜*(U) ≈ 0 and Σ ⟨U, A₀⟩ > 0. By Farkas's lemma a feasible
   * x would then need terms xₖAₖ that are 1 / CERTAINTY times as large as A₀.
   */
  provesInfeasible({ forces, offset }: Balance, constraints: readonly Constraint[]): boolean {
    let squares = 0;
    for (let i = 0; i < forces.length; i++)
      squares += (forces[i] / (this.columnNorms[i] || 1)) ** 2;
    if (!(Math.sqrt(squares) * this.constantNorm < CERTAINTY * offset)) return false;
    // The offset must also stand clear of its own rounding.
    const size = constraints.reduce(
      (sum, { value, multiplier }) => sum + norm(value) * norm(multiplier),
      0,
    );
    return offset > 1e-13 * size;
  }

  /**
   * Whether x, at which affine constraints are missed by `violation` at most, is so far out that it is a
   * direction of endless descent for a linear objective with this gradient.
   */
  provesUnbounded(x: Float64Array, gradient: Float64Array, violation: number): boolean {
    let squares = 0;
    for (let i = 0; i < x.length; i++) squares += (gradient[i] / (this.columnNorms[i] || 1)) ** 2;
    return (
      Math.sqrt(squares) * (violation + (this.constantNorm || 1)) < -CERTAINTY * inner(x, gradient)
    );
  }
}

const CERTAINTY = 1e-9;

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
