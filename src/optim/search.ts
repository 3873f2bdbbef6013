import type { Matrix } from '../linalg/matrix';
import { Metric } from './metric';
import { highest, successor, type Piece } from './pieces';
import { isInside, type Point, type Program, type StepResult } from './program';
import { solveTangentProgram, type Plane } from './tangentProgram';
import { accumulate, difference, inner, largestEntry } from './vector';

/** The share of the gap to a wall that one step may close. */
const TOWARDS_WALL = 0.9;
/** The share of a step's promise that may be spent on keeping away from walls. */
const GAP_SHARE = 0.3;
/** The model's promise, relative to the objective, below which a point counts as critical. */
const CRITICAL = 1e-8;
/** No step changes a variable by more than this, or than the distance come so far. */
const REACH = 30;

/** A plane of the local model, with the piece at the iterate that it stands for, if any. */
export interface Facet extends Plane {
  readonly piece?: Piece;
}

export const PARTS = ['objective', 'constraints', 'walls'] as const;
export type LocalModel = Readonly<Record<(typeof PARTS)[number], readonly Facet[]>>;

export interface Proposal {
  readonly model: LocalModel;
  readonly direction: Float64Array;
  /** For the model's objective, then its constraints, then its walls. */
  readonly multipliers: Float64Array;
  /** The decrease of the merit that the planes predict. */
  readonly promise: number;
  /** The part of that which the metric, not a kink, limits: directionᵀ·B·direction. */
  readonly bending: number;
}

export interface Visit {
  readonly x: Float64Array;
  readonly point: Point;
}

const piecesOf = (point: Point, part: keyof LocalModel) =>
  part === 'walls' ? point.walls() : point[part];

const modelAt = (planes: readonly Plane[], step: Float64Array) =>
  planes.reduce((top, { value, slope }) => Math.max(top, value + inner(slope, step)), -Infinity);

/**
 * What the nonsmooth solvers share: an iterate, a BFGS metric, and the tangent program over the
 * nearly active pieces. Constraints enter through an exact penalty that follows their multipliers.
 */
export abstract class Search {
  protected metric: Metric;
  protected penalty: number;
  /** Walls cost eigenvectors, so they join the model only for a while after a trial has left the domain. */
  private wary = 0;

  /** `shape` is a positive definite guess at the Hessian, up to a factor. */
  constructor(
    private program: Program,
    public x: Float64Array,
    public point: Point,
    shape?: Matrix,
  ) {
    const { slope } = this.facets(point.objective, 1)[0];
    this.metric = new Metric(x.length, 1, shape);
    const whitened = this.metric.whiten(slope);
    this.metric.stiffen(Math.max(Math.sqrt(inner(whitened, whitened)), 1e-4 * this.size));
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

  merit(point = this.point): number {
    if (!isInside(point)) return Infinity;
    return highest(point.objective) + this.penalty * Math.max(highest(point.constraints), 0);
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
    const walls = this.wary > 0 ? this.facets(this.point.walls()) : [];
    return {
      objective: this.facets(this.point.objective),
      constraints: this.facets(this.point.constraints),
      walls: walls.map((wall) => ({ ...wall, value: TOWARDS_WALL * Math.min(wall.value, 0) })),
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

  /** The decrease of the merit that a model predicts for a step. */
  protected promise({ objective, constraints }: LocalModel, step: Float64Array): number {
    return (
      this.merit() -
      modelAt(objective, step) -
      this.penalty * Math.max(modelAt(constraints, step), 0)
    );
  }

  /**
   * Solves the tangent program. Hugging a curved wall would allow only tiny steps, so, as in an
   * interior-point method, the step keeps as wide a gap as a small share of its promise pays for.
   */
  protected propose(model: LocalModel, stiffness = 1): Proposal {
    const proposal = this.withPenalty(model, stiffness);
    const first = model.objective.length + model.constraints.length;
    const pressure = proposal.multipliers.subarray(first).reduce((a, b) => a + b, 0);
    if (!(pressure > 0 && proposal.promise > 0)) return proposal;
    const gap = (GAP_SHARE * proposal.promise) / pressure;
    const walls = model.walls.map((wall, k) =>
      proposal.multipliers[first + k] > 0 ? { ...wall, value: wall.value + gap } : wall,
    );
    const roomier = this.solve({ ...model, walls }, stiffness);
    return roomier.promise > 0.3 * proposal.promise ? roomier : proposal;
  }

  /** Sets the penalty high enough for the step to honour the constraints, and no higher. */
  private withPenalty(model: LocalModel, stiffness: number): Proposal {
    let proposal = this.solve(model, stiffness);
    if (model.constraints.length === 0) return proposal;
    const first = model.objective.length;
    const pull = () =>
      proposal.multipliers
        .subarray(first, first + model.constraints.length)
        .reduce((a, b) => a + b);
    const violation = ({ direction }: Proposal) =>
      Math.max(modelAt(model.constraints, direction), 0);
    for (let i = 0; i < 6 && pull() > 0.999 * this.penalty && this.penalty < 1e8 * this.size; i++) {
      const before = violation(proposal);
      this.penalty *= 4;
      proposal = this.solve(model, stiffness);
      if (violation(proposal) > 0.9 * before) break;
    }
    if (violation(proposal) > 1e-12) return proposal;
    this.penalty = Math.max(2 * pull(), 0.5 * this.penalty, 0.1 * this.size);
    return { ...proposal, promise: this.promise(model, proposal.direction) };
  }

  protected solve(model: LocalModel, stiffness: number, metric = this.metric): Proposal {
    const whiten = ({ value, slope }: Plane) => ({ value, slope: metric.whiten(slope) });
    const { step, multipliers } = solveTangentProgram({
      objective: model.objective.map(whiten),
      constraints: model.constraints.map(whiten),
      walls: [...model.walls, ...this.bounds()].map(whiten),
      penalty: this.penalty,
      stiffness,
    });
    const direction = metric.unwhiten(step);
    return {
      model,
      direction,
      multipliers: multipliers.subarray(
        0,
        PARTS.reduce((count, part) => count + model[part].length, 0),
      ),
      promise: this.promise(model, direction),
      bending: stiffness * inner(step, step),
    };
  }

  /**
   * The second-order correction (Fletcher) of a rejected step: what to add to it to follow a curved
   * kink or wall, from the pieces' values at its end. Undefined if that would not help.
   */
  protected correction(
    proposal: Proposal,
    length: number,
    end: Point,
    stiffness = 1,
  ): Float64Array | undefined {
    const { model, direction, multipliers, promise } = proposal;
    if (multipliers.filter((weight) => weight > 0).length < 2) return undefined;
    const bent = (part: keyof LocalModel) =>
      model[part].map((facet) => {
        const next = facet.piece && successor(facet.piece, piecesOf(end, part));
        if (!facet.piece || !next) return facet;
        const error =
          (next.value - facet.piece.value - length * inner(facet.piece.gradient(), direction)) /
          length ** 2;
        // Towards a wall it overcorrects, since the smallest miss there loses the whole step.
        return {
          ...facet,
          value: facet.value + (part === 'walls' ? 1.5 * Math.max(error, 0) : error),
        };
      });
    const second = this.solve(
      { objective: bent('objective'), constraints: bent('constraints'), walls: bent('walls') },
      stiffness,
    );
    const change = difference(second.direction, direction);
    const worthwhile = !isInside(end) || second.promise > 0.1 * promise;
    return worthwhile &&
      largestEntry(change) > 1e-12 * largestEntry(direction) &&
      largestEntry(change) < largestEntry(direction)
      ? change
      : undefined;
  }

  protected isCritical({ promise }: Proposal): boolean {
    return !(promise > CRITICAL * this.size);
  }

  /** The longest multiple of a direction that stays within a sensible distance. */
  protected reach(direction: Float64Array): number {
    return Math.max(REACH, largestEntry(this.x)) / largestEntry(direction);
  }

  /** The program at x + step, moved into the bounds. */
  protected visit(step: Float64Array): Visit {
    const { lower, upper } = this.program;
    const x = this.x.map((value, i) => Math.min(Math.max(value + step[i], lower[i]), upper[i]));
    const point = this.program.evaluate(x);
    if (!isInside(point)) this.wary = 10;
    return { x, point };
  }

  /** How the gradient of the Lagrangian changes on the way to `point`, following each piece there. */
  protected gradientChange({ model, multipliers }: Proposal, point: Point): Float64Array {
    const change = new Float64Array(this.x.length);
    let index = 0;
    for (const part of PARTS) {
      for (const { piece } of model[part]) {
        const weight = multipliers[index++];
        const next = piece && weight > 0 && successor(piece, piecesOf(point, part));
        if (!next) continue;
        accumulate(accumulate(change, next.gradient(), weight), piece.gradient(), -weight);
        if (part === 'walls') this.wary = 10;
      }
    }
    return change;
  }

  protected moveTo({ x, point }: Visit, change: Float64Array): void {
    this.metric.update(difference(x, this.x), change);
    [this.x, this.point] = [x, point];
    this.wary--;
  }

  protected bounds(): Plane[] {
    const { lower, upper } = this.program;
    const planes: Plane[] = [];
    this.x.forEach((value, i) => {
      const axis = (sign: number) => this.x.map((_, k) => (k === i ? sign : 0));
      if (lower[i] > -Infinity) planes.push({ value: lower[i] - value, slope: axis(-1) });
      if (upper[i] < Infinity) planes.push({ value: value - upper[i], slope: axis(1) });
    });
    return planes;
  }
}
