import { along, inner } from '../../vector';
import { norm } from '../blockMap';
import {
  createHessian,
  DenseHessian,
  factorSemidefinite,
  metricOf,
  type Hessian,
} from '../hessian';
import { hasAffineConstraints, isAffine } from '../problem';
import { SaddleSystem } from '../saddle';
import {
  conjugateGradients,
  limitedMemory,
  type LinearMap,
  type Secant,
} from './conjugateGradients';
import type { Lagrangian, Point } from './lagrangian';
import type { LinearSolver } from '../choices';
import { lengthIn, nearlyExactStep, weakestDirection, type Region } from './trustRegion';

/** The steps of conjugate gradients after which the hybrid factors the Hessian, and how often in a row it tries. */
const HYBRID_STEPS = 100;
const HYBRID_FAILURES = 3;

/** A direction of descent. */
interface Direction {
  readonly d: Float64Array;
  /** If d also solves the linearised equalities, the change of their multipliers. */
  readonly w?: Float64Array;
  /** The change of F that negative curvature adds to that of the slope. */
  readonly bend?: number;
}

const negated = (v: Float64Array) => v.map((entry) => -entry);

/** Finds Newton directions for an augmented Lagrangian: by Cholesky, by conjugate gradients, or by both. */
export class NewtonSystem {
  /** None if conjugate gradients do all the work. */
  private readonly H?: Hessian;
  private readonly convex: boolean;
  private readonly remembers: boolean;
  private failures: number;
  /** The point whose Hessian H holds, and whether H has a factor from any point. */
  private assembled?: Point;
  private factored = false;
  private shift = 0;
  /** The weakest direction of an indefinite H, of length 1 in its metric. */
  private downhill?: { readonly z: Float64Array; readonly metric: Float64Array };
  private secants: readonly Secant[] = [];

  constructor(
    private readonly F: Lagrangian,
    solver: LinearSolver,
  ) {
    const { problem } = F;
    const maps = F.terms.map(({ map }) => map);
    if (solver !== 'cg' && solver !== 'cg-lbfgs') this.H = createHessian(problem, maps);
    this.convex = hasAffineConstraints(problem) && isAffine(problem.objective);
    this.remembers = solver === 'cg-lbfgs';
    // A factorisation costs n³ / 3, and a step of conjugate gradients 4 m³ for each block.
    const product = maps.reduce(
      (sum, { size, derivatives }) => sum + 4 * size ** 3 + 30 * derivatives.at.length,
      0,
    );
    const pays =
      this.H instanceof DenseHessian && problem.variables ** 3 / 3 > HYBRID_STEPS * product;
    this.failures = solver === 'hybrid' || (solver === 'auto' && pays) ? 0 : HYBRID_FAILURES;
  }

  direction(point: Point): Direction | null {
    const rough = this.iterate(point);
    if (rough) return { d: rough };
    const H = this.assemble(point);
    if (!H) return null;
    this.downhill = undefined;
    this.factored = this.convex ? factorSemidefinite(H) < Infinity : this.factorShifted(H, point);
    if (!this.factored) return null;
    const { equalities } = this.F;
    if (equalities.length === 0) return this.offSaddle(H, negated(H.solve(point.gradient)), point);
    const saddle = new SaddleSystem(
      H,
      equalities.map(({ map }) => map),
      point.x.length,
    );
    const { d, w } = saddle.solve(
      negated(point.gradient),
      Float64Array.from(equalities, ({ value }) => -value[0]),
    );
    return { ...this.offSaddle(H, d, point), w };
  }

  /** Weights for the variables, from the diagonal of the Hessian. */
  metric(point: Point): Float64Array {
    const direct = this.failures >= HYBRID_FAILURES ? this.assemble(point) : undefined;
    return metricOf(direct?.diagonal() ?? this.F.diagonal(point.x));
  }

  /** A step within the region, and the fall that the quadratic model predicts for it. */
  trustedStep(point: Point, region: Region): { d: Float64Array; fall: number } | null {
    const fallOf = (d: Float64Array, Hd: Float64Array) => ({
      d,
      fall: -inner(point.gradient, d) - inner(d, Hd) / 2,
    });
    const rough = this.iterate(point, region);
    if (rough) return fallOf(rough, this.F.times(point.x, rough));
    const H = this.assemble(point);
    if (!H) return null;
    const { d, shift } = nearlyExactStep(H, point.gradient, region, this.shift);
    this.shift = shift;
    this.factored =
      d !== null && this.failures < HYBRID_FAILURES && factorSemidefinite(H, shift) < Infinity;
    return d && fallOf(d, H.times(d));
  }

  /** Whether steps at this point need nothing more of the Lagrangian, which may then be evaluated elsewhere. */
  holds(point: Point): boolean {
    return this.assembled === point;
  }

  /** Adds the direction of negative curvature to a step that ignores it, as on a plane of symmetry. */
  private offSaddle(H: Hessian, d: Float64Array, { value }: Point): Direction {
    if (!this.downhill) return { d };
    const { z, metric } = this.downhill;
    const length = lengthIn(metric, d);
    const share = z.reduce((sum, entry, i) => sum + entry * metric[i] * d[i], 0);
    const curvature = inner(z, H.times(z));
    if (curvature > -1e-6 || Math.abs(share) > 0.01 * length) return { d };
    const reach = (share < 0 ? -1 : 1) * (length || 0.1 * Math.sqrt(1 + Math.abs(value)));
    return { d: along(d, z, reach), bend: (curvature * reach * reach) / 2 };
  }

  private assemble(point: Point): Hessian | undefined {
    if (this.H && !this.holds(point)) {
      this.H.clear();
      this.F.addHessian(point.x, this.H);
      this.assembled = point;
    }
    return this.H;
  }

  /** The answer of conjugate gradients, or null if it is Cholesky's turn. */
  private iterate(point: Point, region?: Region): Float64Array | null {
    const { F, H } = this;
    if (H && (this.failures >= HYBRID_FAILURES || this.holds(point))) return null;
    const precondition: LinearMap =
      H && this.factored ? (v) => H.solve(v) : this.simplePreconditioner(point);
    const most = H ? HYBRID_STEPS : Math.min(10 * point.x.length, 20 * HYBRID_STEPS);
    const { d, capped, secants } = conjugateGradients(
      (v) => F.times(point.x, v),
      point.gradient,
      precondition,
      most,
      region,
    );
    if (this.remembers) this.secants = secants;
    if (!H) return d;
    this.failures = capped ? this.failures + 1 : 0;
    return capped ? null : d;
  }

  private simplePreconditioner({ x }: Point): LinearMap {
    const metric = metricOf(this.F.diagonal(x));
    return limitedMemory(this.secants, (v) => v.map((entry, i) => entry / metric[i]));
  }

  /**
   * Factors H, or failing that H + β · metric with β between −λ and −2λ for the least eigenvalue λ, found by
   * doubling or halving the last β. If that leaves it nearly singular, β becomes −1.5 λ.
   */
  private factorShifted(H: Hessian, { gradient }: Point): boolean {
    const metric = metricOf(H.diagonal());
    if (H.factor(0, metric)) return true;
    if (!(norm(gradient) < Infinity)) return false;
    let shift = this.shift || 1e-4;
    if (H.factor(shift, metric)) {
      while (shift > 1e-15 && H.factor(shift / 2, metric)) shift /= 2;
      H.factor(shift, metric);
    } else {
      do shift *= 2;
      while (shift < 1e20 && !H.factor(shift, metric));
    }
    if (shift >= 1e20) return false;
    const { z, curvature } = weakestDirection(H, metric);
    this.downhill = { z, metric };
    const poor = curvature < 0.2 * shift;
    this.shift = poor ? 1.5 * (shift - curvature) : shift;
    return !poor || H.factor(this.shift, metric);
  }
}
