import type { Matrix } from '../../linalg/matrix';

/**
 * - `optimal`: the optimality conditions hold to the tolerance. On a nonconvex problem the optimum is local.
 * - `inaccurate`: progress ended with errors above the tolerance but below 10⁻³.
 * - `infeasible`: no x meets the constraints; the multipliers prove it. Convex problems only.
 * - `locally infeasible`: no feasible point was found for a nonconvex problem, which proves nothing.
 * - `unbounded`: the objective falls without limit, so the dual problem is infeasible.
 * - `stalled`, `iteration limit`: x is only the best point seen.
 */
export type Status =
  | 'optimal'
  | 'inaccurate'
  | 'infeasible'
  | 'locally infeasible'
  | 'unbounded'
  | 'stalled'
  | 'iteration limit';

export interface Iterate {
  /** Newton steps so far. */
  readonly iteration: number;
  /** Never changed afterwards. */
  readonly x: Float64Array;
  readonly objective: number;
  /** How far the constraints are from holding: a bound, or for PENNON the figure of the last outer step. */
  readonly infeasibility: number;
  /** The larger of the relative duality gap and the relative gradient of the Lagrangian. */
  readonly optimality: number;
}

/** The multipliers in the Lagrangian f + Σ ⟨Uⱼ, 𝒜ⱼ⟩ + uᵀg + vᵀh. */
export interface Multipliers {
  readonly blocks: readonly Matrix[];
  readonly inequalities: Float64Array;
  readonly equalities: Float64Array;
}

export interface Solution extends Iterate {
  readonly status: Status;
  readonly multipliers: Multipliers;
  /** The six DIMACS errors, recomputed from x and the multipliers. */
  readonly dimacs: readonly number[];
}

export interface Options {
  /** The relative error at which to stop: 10⁻⁷ unless given. */
  readonly tolerance?: number;
  /** The most Newton steps. */
  readonly maxIterations?: number;
  /** The first x, which need not be feasible: zero unless given. */
  readonly start?: Float64Array;
}

/** A solver at work. It yields after every Newton step; to cancel it, stop asking. */
export type Solving = Generator<Iterate, Solution, void>;

/** Runs a solver to its end. */
export function finish<Result>(solving: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = solving.next();
    if (step.done) return step.value;
  }
}
