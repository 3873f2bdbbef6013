import { inner, largestEntry } from '../../vector';
import { norm } from '../blockMap';
import { isBelow, summaryOf, type Constraint } from '../optimality';
import { hasAffineConstraints, isAffine } from '../problem';
import type { Iterate } from '../solver';
import type { Lagrangian, Point } from './lagrangian';
import { NewtonSystem } from './newtonSystem';
import type { Settings } from './options';
import { searchStep, TrustRegion } from './steps';

const MOST_STEPS = 50;

/** What a single point can settle about the whole problem. */
const VERDICTS = ['optimal', 'infeasible', 'unbounded'] as const;
type Verdict = (typeof VERDICTS)[number];

/** How a minimisation ended: as asked, for want of a step, by taking too many, or with a verdict. */
export type Ending = 'minimum' | 'no step' | 'slow' | 'iteration limit' | Verdict;

export const isVerdict = (ending: string): ending is Verdict =>
  VERDICTS.some((verdict) => verdict === ending);

const holdsStrictly = ({ map, equality, value }: Constraint) =>
  equality || isBelow(0, map.size, value, map.zeros());

/** The inner loop: Newton's method on the augmented Lagrangian. */
export class Minimiser {
  /** Whether any feasible point will do. */
  readonly indifferent: boolean;
  readonly affine: boolean;
  private readonly system: NewtonSystem;
  private trusting: boolean;

  constructor(
    private readonly F: Lagrangian,
    private readonly settings: Settings,
    /** Newton steps so far, those of earlier runs included. */
    public iteration: number,
  ) {
    const { objective } = F.problem;
    this.indifferent =
      isAffine(objective) && objective.coefficients.every((coefficient) => coefficient === 0);
    this.affine = hasAffineConstraints(F.problem);
    this.system = new NewtonSystem(F, settings.linearSolver);
    this.trusting = settings.newton === 'trust-region';
  }

  /**
   * Steps until the gradient adds at most `accuracy` to any DIMACS error. The iterates report the `violation`
   * given, since a fresh one would cost eigenvalues. After trouble, `auto` changes to the other kind of step.
   */
  *minimise(
    point: Point,
    accuracy: number,
    violation: number,
  ): Generator<Iterate, [Point, Ending], void> {
    const [reached, ending] = yield* this.descend(point, accuracy, violation);
    if (ending !== 'minimum' && this.settings.newton === 'auto') this.trusting = !this.trusting;
    return [reached, ending];
  }

  private *descend(
    point: Point,
    accuracy: number,
    violation: number,
  ): Generator<Iterate, [Point, Ending], void> {
    const { F, system, settings } = this;
    const region = new TrustRegion(F, system);
    for (let step = 0; ; step++) {
      const { x, f, gradient, objectiveGradient, balance } = point;
      const errors = F.judge.dimacs(x, f, objectiveGradient, balance, violation);
      if (step > 0) yield { iteration: this.iteration, x, objective: f, ...summaryOf(errors) };
      const verdict = this.verdictAt(point, errors[2] <= settings.tolerance);
      if (verdict) return [point, verdict];
      const slope = norm(gradient) / (1 + largestEntry(objectiveGradient));
      const drift = Math.abs(inner(x, gradient)) / (1 + 2 * Math.abs(f));
      if (step > 0 && Math.max(slope, drift) <= accuracy) return [point, 'minimum'];
      if (this.iteration >= settings.maxIterations) return [point, 'iteration limit'];
      if (step >= MOST_STEPS) return [point, 'slow'];
      const next = this.trusting ? region.step(point) : searchStep(F, system, point);
      if (!next)
        return [
          F.pointAt(x),
          slope <= Math.max(accuracy, settings.tolerance) ? 'minimum' : 'no step',
        ];
      this.iteration++;
      point = next;
    }
  }

  private verdictAt(
    { x, objectiveGradient, balance }: Point,
    balanced: boolean,
  ): Verdict | undefined {
    const { judge, terms, problem } = this.F;
    if (this.indifferent && balanced && terms.every(holdsStrictly)) return 'optimal';
    if (!this.affine) return undefined;
    if (judge.provesInfeasible(balance, terms)) return 'infeasible';
    return isAffine(problem.objective) && judge.provesUnbounded(x, objectiveGradient, terms)
      ? 'unbounded'
      : undefined;
  }
}
