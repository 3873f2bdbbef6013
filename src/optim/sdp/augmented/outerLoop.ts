// The loop that PENNON and the spectral method share: minimise the augmented Lagrangian, then move the
// multipliers and lower the penalty.
import { along, difference } from '../../vector';
import { multipliersOf, statusOf, summaryOf, violationOf, worstOf } from '../optimality';
import type { Solution, Solving, Status } from '../solver';
import type { Lagrangian, Point } from './lagrangian';
import { isVerdict, Minimiser, type Ending } from './minimiser';
import type { Settings } from './options';
import type { Term } from './terms';

/** The factor κ on the penalty, and the penalty below which it falls only when the error does not. */
const SHRINK = 0.4;
const SMALL_PENALTY = 1e-6;
/** How often a violation that does not fall may hold the penalty up, and how near the pole of a barrier x may be left. */
const MOST_HINDERED = 3;
const CLEARANCE = 0.9;
/** The shares of the way from a feasible point to x that a retreat tries. */
const RETREATS = [0.999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.1, 0.01];
/** The weight of the proximal term, relative to the gap. */
const TETHER = 0.01;
const MOST_STEPS = 100;
/** The steps without a new least error after which a run has stalled, once the penalty is small or in trouble. */
const PATIENCE = 8;

/** How far multipliers move towards their estimates: further near the end. */
const paceAt = (gap: number) => (gap < 1e-4 ? 0.8 : 0.6);

/** One run of an augmented Lagrangian method. */
export class OuterLoop {
  private readonly minimiser: Minimiser;
  /** The terms that are infinite unless 𝒜 ≺ p I. */
  private readonly confining: readonly Term[];
  /** The last point known to meet the inequalities. */
  private feasible?: Float64Array;
  private violation = 0;
  private hindered = 0;
  /** Whether the last step lowered the violation markedly. */
  private gaining = true;

  /** `iteration` counts the Newton steps of earlier runs. */
  constructor(
    private readonly F: Lagrangian,
    private readonly settings: Settings,
    iteration: number,
  ) {
    this.feasible = settings.feasible;
    this.minimiser = new Minimiser(F, settings, iteration);
    this.confining = F.terms.filter(({ confines }) => confines);
  }

  /** Returns the outer iterate with the least error. */
  *run(x: Float64Array): Solving {
    const { F, minimiser } = this;
    const { tolerance } = this.settings;
    let point = this.begin(x);
    let best = this.solutionAt(point, 'stalled');
    let [least, last, idle] = [Infinity, Infinity, 0];
    let accuracy = 1e-2;
    for (let step = 0; step < MOST_STEPS && idle < PATIENCE && point.value < Infinity; step++) {
      const [reached, ending] = yield* minimiser.minimise(
        point,
        this.proving ? 0 : accuracy,
        this.violation,
      );
      if (isVerdict(ending)) return this.solutionAt(reached, ending);
      const before = this.violation;
      const solution = this.solutionAt(reached, 'stalled');
      this.gaining = step === 0 || this.violation < 0.85 * before;
      const error = worstOf(solution.dimacs);
      idle = error < 0.9 * least ? 0 : F.p < 1e-4 || ending !== 'minimum' ? idle + 1 : idle;
      if (error < least) [best, least] = [solution, error];
      if (ending === 'iteration limit') return this.finished(best, ending);
      if (error <= tolerance) break;
      const gap = Math.max(solution.infeasibility, Math.abs(solution.dimacs[5]));
      accuracy = Math.min(accuracy, Math.max(0.3 * gap, tolerance / 3));
      const next = this.advance(solution, gap, ending, error > 0.7 * last);
      if (!next) break;
      [point, last] = [F.pointAt(next), error];
    }
    return this.finished(best, 'stalled');
  }

  /** Multipliers prove infeasibility only at an exact minimum, and without a proximal term. */
  private get proving(): boolean {
    return this.minimiser.indifferent && this.minimiser.affine && !this.gaining;
  }

  /** A proximal term keeps x from running down a nonconvex valley, or down a logarithm, without end. */
  private get tether(): number {
    const safe =
      this.minimiser.affine && this.F.terms.every(({ confines, equality }) => confines || equality);
    return safe || this.proving ? 0 : TETHER;
  }

  private begin(x: Float64Array): Point {
    const { F, settings } = this;
    F.moveTo(x);
    F.p = Math.max(settings.penalty, 2 * violationOf(this.confining));
    F.resetMultipliers(x, settings.multiplierScale);
    F.tether(x, this.tether);
    return F.pointAt(x);
  }

  /** Poses the next subproblem, and returns the x to start it from: none if the penalty is stuck. */
  private advance(
    { x, objective, optimality }: Solution,
    gap: number,
    ending: Ending,
    errorStands: boolean,
  ): Float64Array | null {
    const { F } = this;
    const size = 1 + Math.abs(objective);
    const allowance =
      (size * Math.max(this.settings.tolerance / 3, 0.1 * Math.min(1, gap))) / F.terms.length;
    for (const term of F.terms) term.update(paceAt(gap), allowance);
    let next: Float64Array | null = x;
    // A smaller p makes F stiffer and its gradient noisier, which is no help when the gradient is the largest error.
    if (ending === 'no step' && optimality > gap) F.p *= 2;
    else if (F.p >= SMALL_PENALTY || errorStands) next = this.lowerPenalty(x);
    if (next) F.tether(next, this.tether * size * Math.min(1, gap));
    return next;
  }

  /** Lowers p as far as the barriers allow. If they keep preventing it, x retreats towards a feasible point. */
  private lowerPenalty(x: Float64Array): Float64Array | null {
    const { F, confining, feasible } = this;
    const lower = SHRINK * F.p;
    const reach = this.violation < CLEARANCE * lower ? 0 : violationOf(confining);
    if (reach >= CLEARANCE * lower && (this.gaining || this.hindered++ < MOST_HINDERED)) {
      F.p = (reach + F.p) / 2;
      return x;
    }
    this.hindered = 0;
    F.p = lower;
    if (reach < CLEARANCE * lower) return x;
    if (!feasible) return null;
    for (const share of RETREATS) {
      const nearer = along(feasible, difference(x, feasible), share);
      F.moveTo(nearer);
      if (violationOf(confining) < CLEARANCE * lower) return nearer;
    }
    return feasible;
  }

  /** Judges the point last evaluated, and notes its violation. */
  private solutionAt({ x, f, objectiveGradient, value }: Point, status: Status): Solution {
    const { terms, problem, judge } = this.F;
    // Any feasible point is optimal for a constant objective, with multipliers of zero.
    if (status === 'optimal') for (const { multiplier } of terms) multiplier.fill(0);
    this.violation = value < Infinity ? violationOf(terms) : Infinity;
    if (this.violation === 0) this.feasible = x;
    const dimacs = judge.dimacs(x, f, objectiveGradient, this.F.balanceAt(x), this.violation);
    const multipliers = multipliersOf(terms, problem);
    return {
      status,
      iteration: this.minimiser.iteration,
      x,
      objective: f,
      ...summaryOf(dimacs),
      dimacs,
      multipliers,
    };
  }

  private finished(best: Solution, otherwise: Status): Solution {
    return {
      ...best,
      iteration: this.minimiser.iteration,
      status: statusOf(best.dimacs, this.settings.tolerance, otherwise),
    };
  }
}
