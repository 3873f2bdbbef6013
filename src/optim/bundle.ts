import { highest, successor, type Piece } from './pieces';
import { isInside, type Point, type Program, type StepResult } from './program';
import { Search, type Facet, type LocalModel, type Proposal, type Visit } from './search';
import { along, difference, inner } from './vector';

/** The paper's γ, γ̃ and Γ: thresholds on the share of the promise that a step keeps. */
const ACCEPT = 0.01;
const MODEL_AT_FAULT = 0.4;
const TRUST = 0.6;
const MAX_NULL_STEPS = 40;

/** A tangent taken at another point. */
interface Cut {
  readonly at: Float64Array;
  readonly tangent: Facet;
  readonly of: 'objective' | 'constraints';
}

/**
 * The proximity-control bundle method (Apkarian, Noll and Prot), with a BFGS metric. A rejected
 * trial adds its tangents to the model as cutting planes, shifted down so that they stay below the
 * function at the iterate. Only if they would not have prevented that trial is the step shortened.
 */
export class Bundle extends Search {
  private cuts: Cut[] = [];
  private proximity = 1;

  override continueOn(program: Program, point: Point): void {
    super.continueOn(program, point);
    this.cuts = [];
  }

  step(): StepResult {
    for (let nullSteps = 0; nullSteps < MAX_NULL_STEPS; nullSteps++) {
      const proposal = this.proposeStep();
      const { direction, promise } = proposal;
      if (this.isCritical(proposal)) {
        // Where the function is not convex, a cut from an earlier iterate may bar a good step.
        if (nullSteps > 0 || this.cuts.length === 0) return 'critical';
        this.cuts = [];
        continue;
      }
      const reach = this.reach(direction);
      if (reach < 1) {
        this.shorten(direction, Math.max(2, 1 / reach));
        continue;
      }
      const kept = ({ point }: Visit) => (this.merit() - this.merit(point)) / promise;
      const straight = this.visit(direction);
      const bend =
        kept(straight) < ACCEPT &&
        nullSteps < 2 &&
        this.correction(proposal, 1, straight.point, this.proximity);
      const visit = bend ? this.visit(along(direction, bend, 1)) : straight;
      if (kept(visit) >= ACCEPT) {
        this.accept(direction, kept(visit) > TRUST);
        this.cuts = this.cuts.slice(-2);
        this.moveTo(visit, this.gradientChange(proposal, visit.point));
        return 'moved';
      }
      this.learn(straight, direction);
      if (this.promise(this.model(), direction) >= MODEL_AT_FAULT * promise)
        this.shorten(direction);
    }
    return 'stalled';
  }

  protected proposeStep(): Proposal {
    return this.propose(this.model(), this.proximity);
  }

  /** Makes the next step shorter than one that failed. */
  protected shorten(_: Float64Array, factor = 2): void {
    this.proximity *= factor;
  }

  /** The proximity that a step needed passes into the metric, which then measures it. */
  protected accept(_: Float64Array, trusted: boolean): void {
    this.metric.stiffen(Math.sqrt(this.proximity));
    this.proximity = trusted ? 0.5 : 1;
  }

  /** Learns from a rejected trial. */
  protected learn(visit: Visit, direction: Float64Array): void {
    if (isInside(visit.point)) this.addCuts(visit);
    else this.shorten(direction);
  }

  protected override model(): LocalModel {
    const own = super.model();
    const planes = (of: Cut['of']) => [
      ...own[of],
      ...this.cuts
        .filter((cut) => cut.of === of)
        .map((cut) => this.shiftedDown(cut, this.point[of])),
    ];
    return { ...own, objective: planes('objective'), constraints: planes('constraints') };
  }

  protected addCuts({ x: at, point }: Visit): void {
    for (const of of ['objective', 'constraints'] as const) {
      if (of === 'constraints' && highest(point[of]) <= 0) continue;
      for (const tangent of this.facets(point[of], 1)) this.cuts.push({ at, tangent, of });
    }
  }

  private shiftedDown(
    { at, tangent: { value, slope, piece } }: Cut,
    pieces: readonly Piece[],
  ): Facet {
    const away = difference(at, this.x);
    const here = value - inner(slope, away);
    const top = highest(pieces);
    return {
      piece: piece && successor(piece, pieces),
      slope,
      value: top - Math.max(Math.abs(top - here), 1e-3 * this.size * inner(away, away)),
    };
  }
}
