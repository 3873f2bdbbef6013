import { allocate, copyOf } from '../../linalg/allocate';
import { addInto } from '../../linalg/definite';
import type { Matrix } from '../../linalg/matrix';
import { along, inner, largestEntry } from '../vector';
import { BlockMap, norm, triangleNorm } from './blockMap';
import { NormalEquations, type Direction, type Equations } from './interior/normalEquations';
import { OrthogonalEquations } from './interior/orthogonalEquations';
import { NesterovToddPair, Pair } from './interior/pair';
import { requireMemory } from './memory';
import { balanceOf, type Constraint } from './optimality';
import { hasAffineConstraints, isAffine, type Problem } from './problem';
import { slope } from './saddle';
import { arrowBlock, gradientOf, scalarBlock } from './scalar';

export interface PrimalDualOptions {
  readonly start?: Float64Array;
  /** The search direction: Helmberg–Kojima–Monteiro, which is cheaper and the default, or Nesterov–Todd. */
  readonly scaling?: 'hkm' | 'nt';
}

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
  private readonly normal: NormalEquations;
  /** Whether the orthogonal equations are not to be had, held in reserve, or in use. */
  private orthogonal: 'none' | 'reserve' | 'used';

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
    this.normal = new NormalEquations(
      problem,
      this.pairs,
      this.equalities.map(({ map }) => map),
    );
    const suits =
      scaling !== 'nt' &&
      equalities.length === 0 &&
      OrthogonalEquations.affordable(this.pairs, variables);
    this.orthogonal = suits ? 'reserve' : 'none';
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
    const { pairs, x, mu } = this;
    const curved = hessian !== undefined || !isAffine(this.problem.objective);
    for (const pair of pairs) pair.linearise();
    const precise = this.orthogonal === 'used' && !curved;
    if (!precise && !this.normal.factor(x, hessian)) return 0;
    const equations = precise ? new OrthogonalEquations(pairs, x.length) : this.normal;
    const residual = this.forces(gradient);
    const predictor = this.direction(equations, gradient);
    if (precise) this.refine(equations, predictor, gradient, residual);
    const [slackReach, dualReach] = this.lengths(1, curved);
    const reach = Math.min(slackReach, dualReach);
    const fall = Math.min(1, Math.max(0, this.muAfter(slackReach, dualReach) / mu));
    const aim = mu * fall ** Math.max(1, 3 * reach * reach);
    for (const pair of pairs) pair.aim(aim);
    const eased = curved
      ? gradient
      : along(gradient, residual, -this.shareToKeep(gradient, residual, aim));
    const direction = this.direction(equations, eased);
    const accurate = curved || this.refine(equations, direction, eased, residual);
    if (!accurate && this.orthogonal === 'reserve') this.orthogonal = 'used';
    const [slackLength, dualLength] = this.lengths(0.7 + 0.29 * reach, curved);
    return this.advance(direction, slackLength, dualLength);
  }

  /** The gradient of the Lagrangian, after a full step if one is given. */
  private forces(gradient: Float64Array, step?: Direction): Float64Array {
    const forces = copyOf(gradient);
    for (const { map, multiplier } of this.constraints) map.addAdjoint(multiplier, forces);
    if (!step) return forces;
    for (const { map, dual } of this.pairs) map.addAdjoint(dual.change, forces);
    this.equalities.forEach(({ map }, i) => map.addAdjoint(step.w.subarray(i, i + 1), forces));
    return forces;
  }

  /**
   * The share of the dual residual to leave, so that it stays a little below the gap aimed at. Where no
   * multiplier is strictly feasible, removing it sooner makes U singular and drives x to infinity.
   */
  private shareToKeep(gradient: Float64Array, residual: Float64Array, aim: number): number {
    const { x } = this;
    const size = (1 + Math.abs(inner(gradient, x))) / (1 + largestEntry(gradient));
    const effect = Math.max(Math.abs(inner(x, residual)), size * norm(residual));
    return Math.min(1, (3 * aim) / this.mu, (0.5 * aim * this.order) / effect) || 0;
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

  private direction(equations: Equations, gradient: Float64Array): Direction {
    const forces = copyOf(gradient);
    const residuals = allocate(this.equalities.length);
    for (const pair of this.pairs) pair.addForces(forces);
    this.equalities.forEach(({ map, value, multiplier }, i) => {
      map.addAdjoint(multiplier, forces);
      residuals[i] = value[0];
    });
    const direction = equations.solve(forces, residuals);
    for (const pair of this.pairs) pair.follow(direction.d);
    return direction;
  }

  /**
   * Iterative refinement, for when the equations have lost the digits that keep U feasible. It says whether the
   * error left is small beside the present `residual`.
   */
  private refine(
    equations: Equations,
    step: Direction,
    gradient: Float64Array,
    residual: Float64Array,
  ): boolean {
    const enough = Math.max(1e-11 * (1 + largestEntry(gradient)), 0.01 * norm(residual));
    for (let round = 0, last = Infinity; ; round++) {
      const forces = this.forces(gradient, step);
      const error = norm(forces);
      if (error <= enough) return true;
      if (round === 3 || !(error < last / 2)) return error <= 10 * enough;
      last = error;
      const residuals = Float64Array.from(
        this.equalities,
        ({ map, value }) => value[0] + slope(map, step.d),
      );
      const { d, w } = equations.correct(forces, residuals);
      addInto(step.d, d, 1);
      addInto(step.w, w, 1);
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
