import { allocate, copyOf } from '../../linalg/allocate';
import { addInto } from '../../linalg/definite';
import { range, type Matrix } from '../../linalg/matrix';
import { along, largestEntry } from '../vector';
import { BlockMap, norm, triangleNorm } from './blockMap';
import { createHessian, DenseHessian, factorSemidefinite, metricOf, type Hessian } from './hessian';
import { requireMemory } from './memory';
import { balanceOf, type Constraint } from './optimality';
import { NesterovToddPair, Pair } from './pair';
import { hasAffineConstraints, type Problem } from './problem';
import { SaddleSystem, slope } from './saddle';
import { addDense, addHessianOf, arrowBlock, gradientOf, scalarBlock } from './scalar';
import { addSchur } from './schur';

export interface PrimalDualOptions {
  readonly start?: Float64Array;
  /** The search direction: Helmberg–Kojima–Monteiro, which is cheaper and the default, or Nesterov–Todd. */
  readonly scaling?: 'hkm' | 'nt';
}

/** A change of x and of the equalities' multipliers. The pairs hold the rest. */
interface Direction {
  readonly d: Float64Array;
  readonly w: Float64Array;
}

const ONE = Float64Array.of(1);

/**
 * The core of the infeasible primal-dual interior-point methods: Mehrotra's predictor and corrector on a
 * problem's affine constraints, for whatever gradient and Hessian the caller gives the objective.
 */
export class PrimalDual {
  /** Replaced, not changed, by a step. */
  x: Float64Array;
  /** The problem's blocks, inequalities, cones and equalities at x, with their multipliers. */
  readonly constraints: readonly Constraint[];
  private readonly pairs: readonly Pair[];
  private readonly equalities: readonly Constraint[];
  private readonly order: number;
  private H: Hessian;
  private saddle?: SaddleSystem;
  /** The weights ρ with which Eᵀ diag(ρ) E makes H definite. */
  private weights: number[] = [];
  private shift = 0;

  constructor(
    private readonly problem: Problem,
    { start, scaling }: PrimalDualOptions = {},
  ) {
    if (!hasAffineConstraints(problem)) throw new RangeError('The constraints must be affine.');
    requireMemory(problem);
    const {
      variables,
      objective,
      blocks,
      inequalities = [],
      equalities = [],
      cones = [],
    } = problem;
    this.x = start ? copyOf(start) : allocate(variables);
    const gradient = gradientOf(objective, this.x);
    this.pairs = [...blocks, ...inequalities.map(scalarBlock), ...cones.map(arrowBlock)].map(
      (block) => {
        const map = new BlockMap(block);
        const Kind = scaling === 'nt' && map.size > 1 ? NesterovToddPair : Pair;
        return new Kind(map, ...startingSizes(map, gradient));
      },
    );
    this.equalities = equalities.map((equality) => ({
      map: new BlockMap(scalarBlock(equality)),
      equality: true,
      value: allocate(1),
      multiplier: allocate(1),
    }));
    this.constraints = [...this.pairs, ...this.equalities];
    this.order = this.pairs.reduce((sum, { map }) => sum + map.size, 0);
    this.H = createHessian(
      problem,
      this.constraints.map(({ map }) => map),
    );
    this.evaluate();
  }

  /** The mean of the products of slacks and multipliers. */
  get mu(): number {
    return this.muAfter(0, 0);
  }

  /** A bound on the largest eigenvalue of any block. */
  get violation(): number {
    return this.pairs.reduce((most, { residualNorm }) => Math.max(most, residualNorm), 0);
  }

  /** The norms of the residuals of the constraints and of the gradient of the Lagrangian. */
  residuals(gradient: Float64Array): { primal: number; dual: number } {
    const { forces, imbalance } = balanceOf(this.constraints, this.x);
    return { primal: Math.max(this.violation, imbalance), dual: norm(along(forces, gradient, 1)) };
  }

  /**
   * Takes one step, and returns the shorter of its two lengths: zero if none could be taken. The
   * semidefinite `hessian` stands in for that of the problem's objective.
   */
  step(gradient: Float64Array, hessian?: Matrix): number {
    if (!this.factor(hessian)) return 0;
    const curved = hessian !== undefined || Boolean(this.problem.objective.products?.values.length);
    this.direction(gradient);
    const [slackReach, dualReach] = this.lengths(1, curved);
    const reach = Math.min(slackReach, dualReach);
    const { mu } = this;
    const fall = Math.min(1, Math.max(0, this.muAfter(slackReach, dualReach) / mu));
    const centring = fall ** Math.max(1, 3 * reach * reach);
    for (const pair of this.pairs) pair.aim(centring * mu);
    const direction = this.direction(gradient);
    if (!curved) this.refine(direction, gradient);
    const [slackLength, dualLength] = this.lengths(0.9 + 0.09 * reach, curved);
    return this.advance(direction, slackLength, dualLength);
  }

  private evaluate(): void {
    for (const pair of this.pairs) pair.moveTo(this.x);
    for (const { map, value } of this.equalities) map.evaluate(this.x, value);
  }

  private muAfter(slackLength: number, dualLength: number): number {
    let gap = 0;
    for (const pair of this.pairs) gap += pair.gapAfter(slackLength, dualLength);
    return gap / (this.order || 1);
  }

  private factor(hessian?: Matrix): boolean {
    const n = this.x.length;
    if (hessian && !(this.H instanceof DenseHessian)) this.H = new DenseHessian(n);
    const { H, equalities } = this;
    H.clear();
    if (hessian) addDense(range(n), hessian, H);
    else addHessianOf(this.problem.objective, this.x, H);
    for (const pair of this.pairs) pair.linearise(H);
    if (equalities.length > 0) this.addEqualities();
    this.shift = factorSemidefinite(H, this.shift > 1e-15 ? this.shift / 10 : 0);
    if (this.shift === Infinity) return false;
    if (equalities.length > 0)
      this.saddle = new SaddleSystem(
        H,
        equalities.map(({ map }) => map),
        n,
      );
    return true;
  }

  /** Adds each equality's outer product, as heavily as the diagonal of H can bear without losing digits. */
  private addEqualities(): void {
    const metric = metricOf(this.H.diagonal());
    this.weights = this.equalities.map(({ map }) => {
      const { variables, values } = map.derivatives;
      const weight =
        1 / (variables.reduce((sum, k, i) => sum + values[i] ** 2 / metric[k], 0) || 1);
      addSchur(map, ONE, ONE, weight, this.H);
      return weight;
    });
  }

  /** Solves the Newton system that removes a gradient of the Lagrangian and residuals of the equalities. */
  private solve(gradient: Float64Array, residuals: Float64Array): Direction {
    this.equalities.forEach(({ map }, i) =>
      map.addAdjoint(Float64Array.of(this.weights[i] * residuals[i]), gradient),
    );
    for (let i = 0; i < gradient.length; i++) gradient[i] = -gradient[i];
    if (!this.saddle) return { d: this.H.solve(gradient), w: residuals };
    return this.saddle.solve(
      gradient,
      residuals.map((value) => -value),
    );
  }

  private direction(gradient: Float64Array): Direction {
    const forces = copyOf(gradient);
    const residuals = allocate(this.equalities.length);
    for (const pair of this.pairs) pair.addForces(forces);
    this.equalities.forEach(({ map, value, multiplier }, i) => {
      map.addAdjoint(multiplier, forces);
      residuals[i] = value[0];
    });
    const direction = this.solve(forces, residuals);
    for (const pair of this.pairs) pair.follow(direction.d);
    return direction;
  }

  /** Iterative refinement, for when the Schur complement has lost the digits that keep U feasible. */
  private refine({ d, w }: Direction, gradient: Float64Array): void {
    const enough = 1e-11 * (1 + largestEntry(gradient));
    for (let round = 0, last = Infinity; round < 3; round++) {
      const forces = copyOf(gradient);
      for (const { map, dual } of this.pairs) map.addAdjoint(dual.matrix, forces);
      for (const { map, multiplier } of this.equalities) map.addAdjoint(multiplier, forces);
      const before = norm(forces);
      for (const { map, dual } of this.pairs) map.addAdjoint(dual.change, forces);
      this.equalities.forEach(({ map }, i) => map.addAdjoint(w.subarray(i, i + 1), forces));
      const error = norm(forces);
      if (error < Math.max(enough, 0.01 * before) || error > last / 2) return;
      last = error;
      const change = this.solve(
        forces,
        w.map((_, i) => this.equalities[i].value[0] + slope(this.equalities[i].map, d)),
      );
      addInto(d, change.d, 1);
      addInto(w, change.w, 1);
      for (const pair of this.pairs) pair.refine(change.d);
    }
  }

  /** The steps of S and U that go a `share` of the way to the boundary. Curvature ties them together. */
  private lengths(share: number, tied: boolean): [number, number] {
    let [slack, dual] = [1 / share, 1 / share];
    for (const pair of this.pairs) {
      slack = pair.slack.reach(slack, pair.scratch);
      dual = pair.dual.reach(dual, pair.scratch);
    }
    if (tied) slack = dual = Math.min(slack, dual);
    return [share * slack, share * dual];
  }

  private advance({ d, w }: Direction, slackLength: number, dualLength: number): number {
    const { pairs } = this;
    const inside = (side: 'slack' | 'dual', length: number) => {
      while (length > 1e-10 && !pairs.every((pair) => pair[side].admits(length))) length *= 0.8;
      return length;
    };
    const [primal, dual] = [inside('slack', slackLength), inside('dual', dualLength)];
    if (!(Math.min(primal, dual) > 1e-10 && norm(d) < Infinity)) return 0;
    for (const pair of pairs) {
      addInto(pair.slack.matrix, pair.slack.change, primal);
      addInto(pair.dual.matrix, pair.dual.change, dual);
    }
    this.equalities.forEach(({ multiplier }, i) => (multiplier[0] += dual * w[i]));
    this.x = along(this.x, d, primal);
    this.evaluate();
    return Math.min(primal, dual);
  }
}

/** The multiples of I at which S and U start: those of SDPT3 (Toh, Todd and Tütüncü 1999). */
function startingSizes(map: BlockMap, gradient: Float64Array): [number, number] {
  const least = Math.max(10, Math.sqrt(map.size));
  let slack = Math.max(least, triangleNorm(map.block.constant));
  let multiplier = least;
  map.derivatives.variables.forEach((variable, i) => {
    const size = map.normOf(i);
    slack = Math.max(slack, size);
    multiplier = Math.max(multiplier, (map.size * (1 + Math.abs(gradient[variable]))) / (1 + size));
  });
  return [slack, multiplier];
}
