import { allocate } from '../../linalg/allocate';
import { inner, largestEntry } from '../vector';
import { norm, triangleNorm, type BlockMap } from './blockMap';
import { isBelow, type Balance, type Constraint } from './optimality';

/** The relative error up to which a proof of infeasibility is accepted. */
const CERTAINTY = 1e-9;

/** Measures errors and proofs against the size of a problem's data. Constraints come in the order of `maps`. */
export class Judge {
  /** The largest entry of any A₀, but at most 1000 times that of another, lest one huge bound hide every violation. */
  private readonly largestConstant: number;
  /** For each block, the norm of A₀ and the largest norm of its other matrices. */
  private readonly constants: readonly number[];
  private readonly units: readonly number[];
  /** For each variable, the norm of its matrices, each in its block's unit. */
  private readonly columns: Float64Array;

  constructor(maps: readonly BlockMap[], variables: number) {
    const squares = allocate(variables);
    this.constants = maps.map(({ block }) => triangleNorm(block.constant));
    this.units = maps.map((map, j) => {
      const norms = map.derivatives.variables.map((_, i) => map.normOf(i));
      const unit = norms.reduce((most, size) => Math.max(most, size), 0) || this.constants[j] || 1;
      map.derivatives.variables.forEach(
        (variable, i) => (squares[variable] += (norms[i] / unit) ** 2),
      );
      return unit;
    });
    const entries = maps.map(({ block }) =>
      block.constant.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    );
    const cap =
      1000 *
      Math.max(
        1,
        entries.reduce((least, entry) => Math.min(least, entry || Infinity), Infinity),
      );
    this.largestConstant = entries.reduce((most, entry) => Math.max(most, Math.min(entry, cap)), 0);
    this.columns = squares.map((square) => Math.sqrt(square) || 1);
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
   * Whether multipliers of convex constraints have Σ 𝒜*(U) ≈ 0 and Σ ⟨U, A₀⟩ > 0. By Farkas's lemma a feasible x
   * would then need terms xₖ Aₖ that are 1 / CERTAINTY times as large as the constants that these multipliers weigh.
   */
  provesInfeasible({ forces, offset }: Balance, constraints: readonly Constraint[]): boolean {
    if (!(offset > 0)) return false;
    let [weighed, weight, rounding] = [0, 0, 0];
    constraints.forEach(({ value, multiplier }, j) => {
      const size = norm(multiplier);
      weighed += size * this.constants[j];
      weight += size * this.units[j];
      rounding += 1e-13 * size * (norm(value) + this.constants[j]);
    });
    return (
      offset > rounding &&
      this.scaledNorm(forces) * Math.max(weighed, offset) < CERTAINTY * offset * weight
    );
  }

  /**
   * Whether x is a direction of endless descent for a linear objective c: cᵀx < 0 and Σ xₖ Aₖ ⪯ 0, so nearly that the
   * multipliers of a solution would have to be 1 / CERTAINTY times as large as c suggests.
   */
  provesUnbounded(x: Float64Array, c: Float64Array, constraints: readonly Constraint[]): boolean {
    const fall = -inner(c, x);
    if (!(fall > CERTAINTY * c.reduce((sum, entry, i) => sum + Math.abs(entry * x[i]), 0)))
      return false;
    const share = (CERTAINTY * fall) / this.scaledNorm(c);
    return constraints.every(({ map, equality, value }, j) => {
      const allowed = share * this.units[j];
      // A rounded cone is not linear, but far out its constant parts no longer count.
      if (!map.affine) return value[0] + (this.constants[j] || 1) < allowed;
      const A = map.zeros();
      map.apply(x, A);
      return equality ? Math.abs(A[0]) < allowed : isBelow(allowed, map.size, A, A);
    });
  }

  private scaledNorm(gradient: Float64Array): number {
    let squares = 0;
    for (let i = 0; i < gradient.length; i++) squares += (gradient[i] / this.columns[i]) ** 2;
    return Math.sqrt(squares);
  }
}
