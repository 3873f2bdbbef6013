import { range, type Matrix } from '../../../linalg/matrix';
import {
  createHessian,
  DenseHessian,
  factorSemidefinite,
  metricOf,
  type Hessian,
} from '../hessian';
import type { BlockMap } from '../blockMap';
import type { Problem } from '../problem';
import { SaddleSystem } from '../saddle';
import { addDense, addHessianOf } from '../scalar';
import { addOuterProduct } from '../schur';
import type { Pair } from './pair';

/** A change of x and of the equalities' multipliers. The pairs hold the rest. */
export interface Direction {
  readonly d: Float64Array;
  readonly w: Float64Array;
}

/** The Newton equations of one step, factored. Both methods may overwrite `forces`. */
export interface Equations {
  /** The direction that removes a gradient of the Lagrangian and residuals of the equalities. */
  solve(forces: Float64Array, residuals: Float64Array): Direction;
  /** The same for small errors, with the pairs' directions changed to match. */
  correct(forces: Float64Array, residuals: Float64Array): Direction;
}

/** The equations in Δx alone, by Cholesky's factorisation of the Schur complement. */
export class NormalEquations implements Equations {
  private H: Hessian;
  private saddle?: SaddleSystem;
  /** The weights ρ with which Eᵀ diag(ρ) E makes H definite. */
  private weights: number[] = [];
  private shift = 0;

  constructor(
    private readonly problem: Problem,
    private readonly pairs: readonly Pair[],
    private readonly equalities: readonly BlockMap[],
  ) {
    this.H = createHessian(problem, [...pairs.map(({ map }) => map), ...equalities]);
  }

  /** Says whether it succeeded. `hessian` stands in for that of the objective. */
  factor(x: Float64Array, hessian?: Matrix): boolean {
    if (hessian && !(this.H instanceof DenseHessian)) this.H = new DenseHessian(x.length);
    const { H, equalities } = this;
    H.clear();
    if (hessian) addDense(range(x.length), hessian, H);
    else addHessianOf(this.problem.objective, x, H);
    for (const pair of this.pairs) pair.addSchur(H);
    if (equalities.length > 0) this.addEqualities();
    const shift = factorSemidefinite(H, this.shift > 1e-15 ? this.shift / 10 : 0);
    if (shift === Infinity) return false;
    this.shift = shift;
    if (equalities.length > 0) this.saddle = new SaddleSystem(H, equalities, x.length);
    return true;
  }

  solve(forces: Float64Array, residuals: Float64Array): Direction {
    this.equalities.forEach((map, i) =>
      map.addAdjoint(Float64Array.of(this.weights[i] * residuals[i]), forces),
    );
    for (let i = 0; i < forces.length; i++) forces[i] = -forces[i];
    if (!this.saddle) return { d: this.H.solve(forces), w: residuals };
    return this.saddle.solve(
      forces,
      residuals.map((value) => -value),
    );
  }

  correct(forces: Float64Array, residuals: Float64Array): Direction {
    const direction = this.solve(forces, residuals);
    for (const pair of this.pairs) pair.refine(direction.d);
    return direction;
  }

  /** Adds each equality's outer product, as heavily as the diagonal of H can bear without losing digits. */
  private addEqualities(): void {
    const metric = metricOf(this.H.diagonal());
    this.weights = this.equalities.map((map) => {
      const { variables, values } = map.derivatives;
      const weight =
        1 / (variables.reduce((sum, k, i) => sum + values[i] ** 2 / metric[k], 0) || 1);
      addOuterProduct(map, weight, this.H);
      return weight;
    });
  }
}
