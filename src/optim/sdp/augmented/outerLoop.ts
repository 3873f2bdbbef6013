// The loop that PENNON and the spectral method share: minimise the augmented Lagrangian, then move the
// multipliers and lower the penalty.
import { along, difference, inner } from '../../vector';
import { balanceOf, multipliersOf, statusOf, summaryOf, violationOf, worstOf } from '../optimality';
import { hasAffineConstraints, isAffine } from '../problem';
import type { Iterate, Solution, Solving, Status } from '../solver';
import type { Lagrangian, Point } from './lagrangian';
import { NewtonSystem } from './newtonSystem';
import type { AugmentedOptions } from './options';
import { searchStep, TrustRegion } from './steps';
import { LogBarrier } from './terms';

/** The factor κ on the penalty, and the penalty below which it falls only when the error does not. */
const SHRINK = 0.4;
const SMALL_PENALTY = 1e-6;
const MOST_OUTER_STEPS = 100;
const MOST_INNER_STEPS = 100;
/** The outer steps without a new least error after which the method has stalled. */
const PATIENCE = 8;

/** How a minimisation ended: as asked, for want of a step, by taking too many, or with a verdict on the problem. */
type Ending = 'minimum' | 'no step' | 'slow' | Status;

export class OuterLoop {
  /** Newton steps, over all runs. */
  iteration = 0;
  /** The last point known to meet the inequalities. */
  feasible?: Float64Array;
  readonly affine: boolean;
  private readonly system: NewtonSystem;
  private readonly region: TrustRegion;
  private readonly tolerance: number;
  private trusting = false;
  /** The outer steps in a row at which the violation has kept the penalty from falling as it should. */
  private hindered = 0;
  private violation = 0;

  constructor(
    readonly F: Lagrangian,
    private readonly options: AugmentedOptions,
  ) {
    this.feasible = options.feasible;
    this.affine = hasAffineConstraints(F.problem);
    this.tolerance = options.tolerance ?? 1e-7;
    this.system = new NewtonSystem(F, options.linearSolver ?? 'auto');
    this.region = new TrustRegion(F, this.system);
  }

  /** One run from x, with the first multipliers times `scale`. It returns the outer iterate with the least error. */
  *run(x: Float64Array, scale: number): Solving {
    const { F, tolerance } = this;
    let point = this.begin(x, scale);
    let best = this.solutionAt(point, 'stalled');
    if (point.value === Infinity) return best;
    let [lastError, idle] = [Infinity, 0];
    let accuracy = this.seeksAnyPoint ? 0 : 1e-2;
    for (let outer = 0; outer < MOST_OUTER_STEPS && idle < PATIENCE; outer++) {
      const [reached, ending] = yield* this.minimise(point, accuracy);
      if (ending === 'infeasible' || ending === 'unbounded' || ending === 'optimal')
        return this.solutionAt(reached, ending);
      const solution = this.solutionAt(reached, 'stalled');
      const error = worstOf(solution.dimacs);
      idle = error < 0.9 * worstOf(best.dimacs) || F.p > 1e-4 ? 0 : idle + 1;
      if (outer === 0 || error < worstOf(best.dimacs)) best = solution;
      if (error <= tolerance) break;
      if (ending === 'iteration limit') return this.finished(best, ending);
      if (ending !== 'minimum' && this.options.newton === 'auto') this.trusting = !this.trusting;
      const gap = Math.max(solution.infeasibility, Math.abs(solution.dimacs[5]));
      accuracy = Math.min(accuracy, Math.max(0.3 * gap, tolerance / 3));
      for (const term of F.terms) {
        if (term instanceof LogBarrier)
          term.floor =
            (tolerance * (1 + Math.abs(reached.f))) / (3 * F.terms.length * term.map.size);
        term.update(gap < 1e-3 ? 0.9 : 0.5);
      }
      const next = this.lowerPenalty(reached.x, error > 0.7 * lastError);
      if (!next) break;
      point = F.pointAt(next);
      if (point.value === Infinity) break;
      lastError = error;
    }
    return this.finished(best, 'stalled');
  }

  private get seeksAnyPoint(): boolean {
    const { objective } = this.F;
    return isAffine(objective) && objective.coefficients.every((coefficient) => coefficient === 0);
  }

  private get confining() {
    return this.F.terms.filter(({ confines }) => confines);
  }

  private begin(x: Float64Array, scale: number): Point {
    const { F } = this;
    F.moveTo(x);
    F.p = Math.max(this.options.penalty ?? 1, 2 * violationOf(this.confining));
    F.resetMultipliers(x, scale);
    this.trusting = this.options.newton === 'trust-region';
    this.hindered = 0;
    return F.pointAt(x);
  }

  /** Newton's method, until the gradient of F adds at most `accuracy` to any DIMACS error. */
  private *minimise(point: Point, accuracy: number): Generator<Iterate, [Point, Ending], void> {
    const { F } = this;
    this.region.reset();
    for (let step = 0; ; step++) {
      const errors = this.errorsAt(point, this.violation);
      if (step > 0)
        yield { iteration: this.iteration, x: point.x, objective: point.f, ...summaryOf(errors) };
      const verdict = this.verdictAt(point, errors);
      if (verdict) return [point, verdict];
      const drift = Math.abs(inner(point.x, point.gradient)) / (1 + 2 * Math.abs(point.f));
      if (step > 0 && Math.max(errors[0], drift) <= accuracy) return [point, 'minimum'];
      if (this.iteration >= (this.options.maxIterations ?? 2000)) return [point, 'iteration limit'];
      if (step >= MOST_INNER_STEPS) return [point, 'slow'];
      this.iteration++;
      const next = this.trusting ? this.region.step(point) : searchStep(F, this.system, point);
      if (!next)
        return [
          F.pointAt(point.x),
          errors[0] <= Math.max(accuracy, this.tolerance) ? 'minimum' : 'no step',
        ];
      point = next;
    }
  }

  private errorsAt({ x, f, objectiveGradient, balance }: Point, violation: number): number[] {
    return this.F.judge.dimacs(x, f, objectiveGradient, balance, violation);
  }

  private verdictAt(
    { x, objectiveGradient, balance }: Point,
    errors: readonly number[],
  ): Status | undefined {
    const { judge, terms, objective } = this.F;
    if (this.seeksAnyPoint && errors[2] <= this.tolerance && violationOf(terms) === 0)
      return 'optimal';
    if (!this.affine) return undefined;
    if (!this.F.problem.cones?.length && judge.provesInfeasible(balance, terms))
      return 'infeasible';
    const endless = (violation: number) =>
      judge.provesUnbounded(x, objectiveGradient, violation + balance.imbalance);
    return isAffine(objective) && endless(0) && endless(violationOf(terms))
      ? 'unbounded'
      : undefined;
  }

  private solutionAt(point: Point, status: Status): Solution {
    const { terms, problem } = this.F;
    // Any feasible point is optimal for a constant objective, with multipliers of zero.
    if (status === 'optimal') for (const { multiplier } of terms) multiplier.fill(0);
    const last = this.violation;
    this.violation = violationOf(terms);
    this.improving = this.violation <= last / 2;
    if (this.violation === 0) this.feasible = point.x;
    const dimacs = this.errorsAt({ ...point, balance: balanceOf(terms, point.x) }, this.violation);
    const multipliers = multipliersOf(
      terms,
      problem.blocks.length,
      problem.inequalities?.length ?? 0,
    );
    return {
      status,
      iteration: this.iteration,
      x: point.x,
      objective: point.f,
      ...summaryOf(dimacs),
      dimacs,
      multipliers,
    };
  }
  private improving = false;

  private finished(best: Solution, otherwise: Status): Solution {
    return {
      ...best,
      iteration: this.iteration,
      status: statusOf(best.dimacs, this.tolerance, otherwise),
    };
  }

  /** Lowers p as far as the barriers allow, and returns the x to go on from: none if p is stuck. */
  private lowerPenalty(x: Float64Array, errorStands: boolean): Float64Array | null {
    const { F, confining, feasible } = this;
    if (F.p < SMALL_PENALTY && !errorStands) return x;
    const lower = SHRINK * F.p;
    const reach = this.violation === 0 ? 0 : violationOf(confining);
    if (reach >= 0.9 * lower && this.hindered++ < 3) {
      F.p = (reach + F.p) / 2;
      return x;
    }
    this.hindered = 0;
    F.p = lower;
    if (reach < 0.9 * lower) return x;
    for (let share = 0.5; feasible && share > 1e-6; share /= 2) {
      const nearer = along(feasible, difference(x, feasible), share);
      F.moveTo(nearer);
      if (violationOf(confining) < 0.9 * lower) return nearer;
    }
    return feasible ?? null;
  }
}
