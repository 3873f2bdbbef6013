// Steps that lower an augmented Lagrangian. Each returns the new point, or null if it found none; the
// Lagrangian may then stand at another x.
import { along, inner } from '../../vector';
import { norm } from '../blockMap';
import type { Lagrangian, Point } from './lagrangian';
import type { NewtonSystem } from './newtonSystem';
import { lengthIn } from './trustRegion';

/** The change of F that rounding can hide. */
const noiseAt = ({ value, f }: Point) => 1e-12 * (Math.abs(value) + Math.abs(f));

/** Where F no longer tells better from worse, a step counts if it lowers the gradient. */
function ifFlatter(F: Lagrangian, from: Point, x: Float64Array, value: number): Point | null {
  if (!(value < from.value + 1e6 * noiseAt(from))) return null;
  const point = F.pointAt(x, value);
  return norm(point.gradient) < 0.9 * norm(from.gradient) ? point : null;
}

/** Newton's direction with Armijo's search, which uses values alone. */
export function searchStep(F: Lagrangian, system: NewtonSystem, start: Point): Point | null {
  const direction = system.direction(start);
  if (!direction) return null;
  const { d, w, bend = 0 } = direction;
  w?.forEach((change, i) => (F.equalities[i].v += change));
  const from = w ? F.pointAt(start.x) : start;
  const slope = inner(from.gradient, d) + bend;
  for (let t = 1; t > 1e-20 && -t * slope > noiseAt(from); t /= 2) {
    const x = along(from.x, d, t);
    const value = F.valueAt(x);
    if (value <= from.value + 1e-4 * t * slope) return improved(F, from, d, t, value, slope);
  }
  const x = along(from.x, d, 1);
  return ifFlatter(F, start, x, F.valueAt(x));
}

/**
 * Halves or doubles an acceptable step while F falls. Near the pole of a barrier the quadratic model is
 * poor: it either runs into the pole, or creeps away from it.
 */
function improved(
  F: Lagrangian,
  from: Point,
  d: Float64Array,
  t: number,
  value: number,
  slope: number,
): Point {
  const ratio = (value - from.value) / (t * slope);
  const factor = t === 1 && ratio > 0.57 ? 2 : t < 1 || ratio < 0.3 ? 0.5 : 1;
  if (factor === 1) return F.pointAt(along(from.x, d, t), value);
  for (let round = 0; round < 10; round++) {
    const next = F.valueAt(along(from.x, d, t * factor));
    if (!(next < value)) break;
    [t, value] = [t * factor, next];
  }
  return F.pointAt(along(from.x, d, t));
}

/** The trust-region method, which remembers its radius from step to step. */
export class TrustRegion {
  private radius = 0;

  constructor(
    private readonly F: Lagrangian,
    private readonly system: NewtonSystem,
  ) {}

  step(from: Point): Point | null {
    const { F, system } = this;
    const metric = system.metric(from);
    const scaledGradient = lengthIn(
      metric.map((weight) => 1 / weight),
      from.gradient,
    );
    this.radius ||= Math.max(scaledGradient, 0.1 * lengthIn(metric, from.x)) || 1;
    for (let round = 0; round < 40; round++) {
      if (round > 0 && !system.holds(from)) F.pointAt(from.x);
      const step = system.trustedStep(from, { radius: this.radius, metric });
      if (!step) return null;
      const x = along(from.x, step.d, 1);
      const value = F.valueAt(x);
      if (!(step.fall > noiseAt(from))) return ifFlatter(F, from, x, value);
      const ratio = (from.value - value) / step.fall;
      const length = lengthIn(metric, step.d);
      if (ratio < 0.25) this.radius = length / 3;
      else if (ratio > 0.75) this.radius = Math.max(this.radius, 2.5 * length);
      if (ratio > 0.01) return F.pointAt(x, value);
    }
    return null;
  }
}
