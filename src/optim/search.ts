import { Metric } from './metric';
import { highest, successor, type Piece } from './pieces';
import type { Point, Program, StepResult } from './program';
import { solveTangentProgram, type Plane } from './tangentProgram';
import { accumulate, difference, inner, largestEntry } from './vector';

/** The share of the gap to a wall that one step may close. */
const TOWARDS_WALL = 0.9;
/** The model's promise, relative to the objective, below which a point counts as critical. */
const CRITICAL = 1e-9;

/** A plane of the local model, with the piece that it is tangent to, if any. */
export interface Facet extends Plane {
  readonly piece?: Piece;
}

export interface LocalModel {
  readonly objective: readonly Facet[];
  readonly constraints: readonly Facet[];
}

export interface Proposal {
  readonly model: LocalModel;
  readonly direction: Float64Array;
  /** For the model's objective and then its constraints. */
  readonly multipliers: Float64Array;
  /** The decrease of the merit that the planes predict. */
  readonly promise: number;
  /** The part of that which the metric, not a kink, limits: directionᵀ·B·direction. */
  readonly bending: number;
}

const modelAt = (planes: readonly Plane[], step: Float64Array) =>
  planes.reduce((top, { value, slope }) => Math.max(top, value + inner(slope, step)), -Infinity);

/**
 * What the nonsmooth solvers share: an iterate, a BFGS metric, and the tangent program over the
 * nearly active pieces. Constraints enter through an exact penalty that follows their multipliers.
 */
export abstract class Search {
  protected metric: Metric;
  protected penalty: number;
  /** Walls cost eigenvectors, so they join the model only once a trial has left the domain. */
  private wary = false;
  private updates = 0;

  constructor(
    protected program: Program,
    public x: Float64Array,
    public point: Point,
  ) {
    const { slope } = this.facets(point.objective)[0];
    this.metric = new Metric(
      x.length,
      Math.max(3 * Math.sqrt(inner(slope, slope)), 1e-4 * this.size),
    );
    this.penalty = 10 * this.size;
  }

  /** One iteration. The iterate changes only if the result is `moved`. */
  abstract step(): StepResult;

  /** Carries on, with all that was learnt, on a slightly different program. */
  continueOn(program: Program, point: Point): void {
    [this.program, this.point] = [program, point];
  }

  /** The scale against which changes of the objective are judged. */
  get size(): number {
    return Math.max(Math.abs(highest(this.point.objective)), this.program.floor, 1e-300);
  }

  merit({ objective, constraints }: Point = this.point): number {
    return highest(objective) + this.penalty * Math.max(highest(constraints), 0);
  }

  /**
   * −θ/|f| for Apkarian and Noll's optimality function θ, with the metric |f|·I: the relative
   * decrease that the first-order model still promises. It is 0 exactly at a critical point.
   */
  criticality(): number {
    const { promise, bending } = this.solve(this.model(), 1, new Metric(this.x.length, this.size));
    return Math.max(promise - bending / 2, 0) / this.size;
  }

  protected model(): LocalModel {
    return {
      objective: this.facets(this.point.objective),
      constraints: this.facets(this.point.constraints),
    };
  }

  /** Tangents to the highest pieces. */
  protected facets(pieces: readonly Piece[], most = Math.min(20 + 2 * this.x.length, 80)): Facet[] {
    return pieces
      .toSorted((a, b) => b.value - a.value)
      .slice(0, most)
      .map((piece) => {
        const slope = piece.gradient();
        return {
          piece,
          value: piece.value,
          slope: largestEntry(slope) < 1e150 ? slope : slope.map(() => 0),
        };
      });
  }

  /** Solves the tangent program, first setting the penalty high enough to honour the constraints. */
  protected propose(model: LocalModel, stiffness = 1): Proposal {
    let proposal = this.solve(model, stiffness);
    if (model.constraints.length === 0) return proposal;
    const pull = () =>
      proposal.multipliers.subarray(model.objective.length).reduce((a, b) => a + b);
    const violation = ({ direction }: Proposal) =>
      Math.max(modelAt(model.constraints, direction), 0);
    for (let i = 0; i < 6 && pull() > 0.999 * this.penalty && this.penalty < 1e8 * this.size; i++) {
      const before = violation(proposal);
      this.penalty *= 4;
      proposal = this.solve(model, stiffness);
      if (violation(proposal) > 0.9 * before) break;
    }
    if (violation(proposal) > 1e-12) return proposal;
    const relaxed = Math.max(2 * pull(), 0.5 * this.penalty, 0.1 * this.size);
    const promise =
      proposal.promise + (relaxed - this.penalty) * Math.max(highest(this.point.constraints), 0);
    this.penalty = relaxed;
    return { ...proposal, promise };
  }

  protected solve(model: LocalModel, stiffness: number, metric = this.metric): Proposal {
    const whiten = ({ value, slope }: Plane) => ({ value, slope: metric.whiten(slope) });
    const { step, multipliers } = solveTangentProgram({
      objective: model.objective.map(whiten),
      constraints: model.constraints.map(whiten),
      walls: this.walls().map(whiten),
      penalty: this.penalty,
      stiffness,
    });
    const direction = metric.unwhiten(step);
    const predicted =
      modelAt(model.objective, direction) +
      this.penalty * Math.max(modelAt(model.constraints, direction), 0);
    return {
      model,
      direction,
      multipliers: multipliers.subarray(0, model.objective.length + model.constraints.length),
      promise: this.merit() - predicted,
      bending: stiffness * inner(step, step),
    };
  }

  protected isCritical({ promise }: Proposal): boolean {
    return !(promise > CRITICAL * this.size);
  }

  /** The longest multiple of a direction that stays within a sensible distance. */
  protected reach(direction: Float64Array): number {
    return Math.max(2, largestEntry(this.x)) / largestEntry(direction);
  }

  /** The program at x + length · direction, moved into the bounds. */
  protected trial(direction: Float64Array, length = 1): { x: Float64Array; point?: Point } {
    const { lower, upper } = this.program;
    const x = this.x.map((value, i) =>
      Math.min(Math.max(value + length * direction[i], lower[i]), upper[i]),
    );
    const point = this.program.evaluate(x);
    this.wary ||= !point;
    return { x, point };
  }

  /** How the gradient of the Lagrangian changes on the way to `point`, following each piece there. */
  protected gradientChange({ model, multipliers }: Proposal, point: Point): Float64Array {
    const change = new Float64Array(this.x.length);
    [...model.objective, ...model.constraints].forEach(({ piece, slope }, i) => {
      if (!piece || multipliers[i] === 0) return;
      const next = successor(
        piece,
        i < model.objective.length ? point.objective : point.constraints,
      );
      if (next)
        accumulate(accumulate(change, next.gradient(), multipliers[i]), slope, -multipliers[i]);
    });
    return change;
  }

  protected moveTo(x: Float64Array, point: Point, change: Float64Array): void {
    this.metric.update(difference(x, this.x), change, TUNE.damping);
    this.updates++;
    [this.x, this.point] = [x, point];
  }

  private walls(): Plane[] {
    const { lower, upper } = this.program;
    const planes: Plane[] = (this.wary ? this.facets(this.point.walls()) : []).map(
      ({ value, slope }) => ({
        value: TOWARDS_WALL * Math.min(value, 0),
        slope,
      }),
    );
    this.x.forEach((value, i) => {
      const axis = (sign: number) => this.x.map((_, k) => (k === i ? sign : 0));
      if (lower[i] > -Infinity) planes.push({ value: lower[i] - value, slope: axis(-1) });
      if (upper[i] < Infinity) planes.push({ value: value - upper[i], slope: axis(1) });
    });
    return planes;
  }
}
export const TUNE: Record<string, number> = {
  damping: 0.2,
  soc: 1,
  wolfe: 0.9,
  ...JSON.parse(globalThis.process?.env?.TUNE ?? '{}'),
};
