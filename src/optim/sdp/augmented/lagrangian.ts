import { allocate } from '../../../linalg/allocate';
import { along } from '../../vector';
import { BlockMap } from '../blockMap';
import type { Sink } from '../hessian';
import { Judge } from '../judge';
import { balanceOf, type Balance } from '../optimality';
import type { Problem, Scalar } from '../problem';
import { addHessianOf, gradientOf, scalarBlock, valueOf } from '../scalar';
import { smoothedCone } from './cone';
import { EqualityPenalty, LogBarrier, ScalarPenalty, type Term } from './terms';

/** The kind of term that a method gives to matrix inequalities. */
export type MatrixTerm = new (map: BlockMap) => Term;

/** A point with the augmented Lagrangian F and its first derivatives there. */
export interface Point {
  readonly x: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
  readonly f: number;
  readonly objectiveGradient: Float64Array;
  readonly balance: Balance;
}

/**
 * The augmented Lagrangian F = f + Σ terms. The terms remember the last x evaluated: second derivatives
 * belong to the last `pointAt`, and last until another x is evaluated.
 */
export class Lagrangian {
  /** The penalty. */
  p = 1;
  /** Those of the problem's blocks, inequalities, cones and equalities. */
  readonly terms: readonly Term[];
  readonly equalities: readonly EqualityPenalty[];
  readonly judge: Judge;
  private readonly cones: readonly Term[];
  private proximal?: { readonly centre: Float64Array; readonly weights: Float64Array };

  constructor(
    readonly problem: Problem,
    Kind: MatrixTerm,
  ) {
    const { blocks, inequalities = [], equalities = [], cones = [] } = problem;
    const mapOf = (scalar: Scalar) => new BlockMap(scalarBlock(scalar));
    const smoothed = cones.map((cone) => smoothedCone(cone, () => this.rounding ** 2));
    this.equalities = equalities.map((equality) => new EqualityPenalty(mapOf(equality)));
    this.cones = smoothed.map((cone) => new ScalarPenalty(mapOf(cone)));
    this.terms = [
      ...blocks.map((block) => new (block.strict ? LogBarrier : Kind)(new BlockMap(block))),
      ...inequalities.map((inequality) => new ScalarPenalty(mapOf(inequality))),
      ...this.cones,
      ...this.equalities,
    ];
    this.judge = new Judge(
      this.terms.map(({ map }) => map),
      problem.variables,
    );
  }

  /** The most by which rounding its tip raises a cone's constraint. */
  private get rounding(): number {
    return 1e-3 * this.p;
  }

  /** Adds a proximal term, which charges `cost` / 2 for a change of any xᵢ by 1 + |centreᵢ|. */
  tether(centre: Float64Array, cost: number): void {
    const weights = centre.map((entry) => cost / (1 + Math.abs(entry)) ** 2);
    this.proximal = cost > 0 ? { centre, weights } : undefined;
  }

  /** Evaluates the constraints alone. */
  moveTo(x: Float64Array): void {
    for (const { map, value } of this.terms) map.evaluate(x, value);
  }

  /** F(x), which is infinite outside its domain. The objective is not called there. */
  valueAt(x: Float64Array): number {
    let sum = 0;
    for (const term of this.terms) {
      term.map.evaluate(x, term.value);
      sum += term.evaluate(this.p);
      if (!Number.isFinite(sum)) return Infinity;
    }
    sum += valueOf(this.problem.objective, x);
    if (this.proximal) {
      const { centre, weights } = this.proximal;
      for (let i = 0; i < x.length; i++) sum += (weights[i] * (x[i] - centre[i]) ** 2) / 2;
    }
    return Number.isFinite(sum) ? sum : Infinity;
  }

  /** Give `value` only if x was the last point evaluated. */
  pointAt(x: Float64Array, value = this.valueAt(x)): Point {
    for (const term of this.terms) {
      term.map.linearise(x);
      term.differentiate(this.p);
    }
    const objectiveGradient = gradientOf(this.problem.objective, x);
    const balance = this.balanceAt(x);
    const gradient = along(objectiveGradient, balance.forces, 1);
    if (this.proximal) {
      const { centre, weights } = this.proximal;
      for (let i = 0; i < x.length; i++) gradient[i] += weights[i] * (x[i] - centre[i]);
    }
    return {
      x,
      value,
      gradient,
      f: valueOf(this.problem.objective, x),
      objectiveGradient,
      balance,
    };
  }

  /** At the point last differentiated. Rounded cones are too tight, which counts as a gap and against any proof. */
  balanceAt(x: Float64Array): Balance {
    const balance = balanceOf(this.terms, x);
    const bias = this.rounding * this.cones.reduce((sum, { multiplier }) => sum + multiplier[0], 0);
    return {
      ...balance,
      complementarity: balance.complementarity - bias,
      offset: balance.offset - bias,
    };
  }

  addHessian(x: Float64Array, H: Sink): void {
    this.addCurvature(x, H);
    for (const term of this.terms) term.addHessian(H);
  }

  diagonal(x: Float64Array): Float64Array {
    const diagonal = allocate(x.length);
    this.addHessian(x, {
      diagonalOnly: true,
      add: (i, j, value) => (diagonal[i] += i === j ? value : 0),
    });
    return diagonal;
  }

  /** The Hessian times v, without forming the Hessian. */
  times(x: Float64Array, v: Float64Array): Float64Array {
    const product = allocate(x.length);
    const add = (i: number, j: number, value: number) => {
      product[i] += value * v[j];
      if (i !== j) product[j] += value * v[i];
    };
    this.addCurvature(x, { diagonalOnly: false, add });
    for (const term of this.terms) {
      const D = term.map.zeros();
      term.map.apply(v, D);
      term.respond(D);
      term.map.addAdjoint(D, product);
    }
    return product;
  }

  /** Gives a block of order m the multiplier scale · m · max (1 + |∂ₖf|) / (1 + ‖𝒜ₖ‖) · I. */
  resetMultipliers(x: Float64Array, scale: number): void {
    const gradient = gradientOf(this.problem.objective, x);
    for (const term of this.terms) {
      const { map } = term;
      map.linearise(x);
      const size = map.derivatives.variables.reduce(
        (most, variable, i) =>
          Math.max(most, (1 + Math.abs(gradient[variable])) / (1 + map.normOf(i))),
        0,
      );
      term.reset(scale * map.size * (size || 1), this.p);
    }
  }

  /** The part of the Hessian that comes from the second derivatives of f and the constraints. */
  private addCurvature(x: Float64Array, H: Sink): void {
    addHessianOf(this.problem.objective, x, H);
    this.proximal?.weights.forEach((weight, i) => H.add(i, i, weight));
    for (const { map, multiplier } of this.terms)
      if (!map.affine) map.addCurvature(x, multiplier, H);
  }
}
