// The terms that constraints add to an augmented Lagrangian. Each is a function of the block's value 𝒜,
// whose derivative W is the next multiplier.
import { addInto, invertInto, multiplyInto, symmetriseInPlace } from '../../../linalg/definite';
import { inner } from '../../vector';
import { norm, type BlockMap } from '../blockMap';
import type { Sink } from '../hessian';
import { isBelow, type Constraint } from '../optimality';
import { addOuterProduct, addSchur } from '../schur';

export abstract class Term implements Constraint {
  readonly equality: boolean = false;
  /** Whether the term is infinite unless 𝒜 ≺ p I. */
  readonly confines: boolean = false;
  readonly value: Float64Array;
  /** W, as of the last `differentiate`. */
  readonly multiplier: Float64Array;
  protected readonly n: number;

  constructor(readonly map: BlockMap) {
    this.n = map.size;
    this.value = map.zeros();
    this.multiplier = map.zeros();
  }

  /** Starts again from the multiplier `size` · I. */
  abstract reset(size: number, p: number): void;
  /** The term at `value`, for the penalty p. */
  abstract evaluate(p: number): number;
  /** Finds W at the point last evaluated. */
  abstract differentiate(p: number): void;
  /** Hᵢⱼ ← Hᵢⱼ + ⟨𝒜ᵢ, dW(𝒜ⱼ)⟩. */
  abstract addHessian(H: Sink): void;
  /** D ← dW(D). */
  abstract respond(D: Float64Array): void;
  /** Moves the multiplier towards W, the further the nearer `pace` is to 1. The term may leave a gap of `allowance`. */
  abstract update(pace: number, allowance: number): void;

  protected setIdentity(A: Float64Array, size: number): void {
    A.fill(0);
    for (let i = 0; i < this.n; i++) A[i * this.n + i] = size;
  }
}

/** A term made of Z = (shift · I − 𝒜)⁻¹, with dW(D) = order · sym(W D Z). */
abstract class Barrier extends Term {
  protected readonly Z = this.map.zeros();
  protected readonly factor = this.map.zeros();
  protected readonly scratch = this.map.zeros();
  protected abstract readonly order: number;

  protected admits(shift: number): boolean {
    return isBelow(shift, this.n, this.value, this.factor);
  }

  addHessian(H: Sink): void {
    addSchur(this.map, this.multiplier, this.Z, this.order, H);
  }

  respond(D: Float64Array): void {
    multiplyInto(this.n, D, this.Z, this.scratch);
    multiplyInto(this.n, this.multiplier, this.scratch, D);
    symmetriseInPlace(this.n, D);
    for (let k = 0; k < D.length; k++) D[k] *= this.order;
  }
}

/** PENNON's reciprocal barrier ⟨U, p² Z − p I⟩ with Z = (p I − 𝒜)⁻¹, for which W = p² Z U Z. */
export class ReciprocalBarrier extends Barrier {
  override readonly confines = true;
  protected readonly order = 2;
  private readonly U = this.map.zeros();

  reset(size: number): void {
    this.setIdentity(this.U, size);
  }

  evaluate(p: number): number {
    const { n, U, Z } = this;
    if (!this.admits(p)) return Infinity;
    invertInto(n, this.factor, Z);
    let trace = 0;
    for (let i = 0; i < n; i++) trace += U[i * n + i];
    return p * (p * inner(U, Z) - trace);
  }

  differentiate(p: number): void {
    const W = this.multiplier;
    multiplyInto(this.n, this.U, this.Z, this.scratch);
    multiplyInto(this.n, this.Z, this.scratch, W);
    symmetriseInPlace(this.n, W);
    for (let k = 0; k < W.length; k++) W[k] *= p * p;
  }

  update(pace: number): void {
    const { U, scratch: change } = this;
    change.set(this.multiplier);
    addInto(change, U, -1);
    addInto(U, change, pace * Math.min(1, norm(U) / norm(change) || 1));
  }
}

/** −s log det(−𝒜), which keeps a block strictly feasible. Its weight s falls to zero with the gap. */
export class LogBarrier extends Barrier {
  protected readonly order = 1;
  private weight = 1;

  reset(size: number, p: number): void {
    this.weight = size * p;
  }

  evaluate(): number {
    if (!this.admits(0)) return Infinity;
    let sum = 0;
    for (let i = 0; i < this.n; i++) sum += Math.log(this.factor[i * this.n + i]);
    return -2 * this.weight * sum;
  }

  differentiate(): void {
    invertInto(this.n, this.factor, this.Z);
    for (let k = 0; k < this.Z.length; k++) this.multiplier[k] = this.weight * this.Z[k];
  }

  update(_: number, allowance: number): void {
    this.weight = Math.max(this.weight / 4, Math.min(this.weight, allowance / this.n));
  }
}

/** The penalty of Ben-Tal and Zibulevsky: quadratic from −½ on, and logarithmic below. */
export const logQuadratic = {
  value: (t: number) => (t >= -0.5 ? t + (t * t) / 2 : -Math.log(-2 * t) / 4 - 3 / 8),
  slope: (t: number) => (t >= -0.5 ? 1 + t : -1 / (4 * t)),
  bend: (t: number) => (t >= -0.5 ? 1 : 1 / (4 * t * t)),
};

/** The factor by which a scalar multiplier may change: from ½ to 2 at the pace ½. */
export const restrained = (ratio: number, pace: number): number =>
  Math.min(Math.max(ratio, 1 - pace), 1 / (1 - pace));

/** The term of a 1×1 block, whose second derivative is one number. */
abstract class ScalarTerm extends Term {
  protected bend = 0;

  addHessian(H: Sink): void {
    addOuterProduct(this.map, this.bend, H);
  }

  respond(D: Float64Array): void {
    D[0] *= this.bend;
  }
}

/** u p φ(g / p), for the inequality g ≤ 0. */
export class ScalarPenalty extends ScalarTerm {
  private u = 1;

  reset(size: number): void {
    this.u = size;
  }

  evaluate(p: number): number {
    return this.u * p * logQuadratic.value(this.value[0] / p);
  }

  differentiate(p: number): void {
    this.multiplier[0] = this.u * logQuadratic.slope(this.value[0] / p);
    this.bend = (this.u * logQuadratic.bend(this.value[0] / p)) / p;
  }

  update(pace: number): void {
    this.u *= restrained(this.multiplier[0] / this.u, pace);
  }
}

/** v h + h² / 2μ, for the equality h = 0, where μ falls with p. */
export class EqualityPenalty extends ScalarTerm {
  override readonly equality = true;
  /** Newton's method on the equalities moves it between updates. */
  v = 0;
  private stiffness = 1;

  reset(size: number): void {
    this.v = 0;
    this.stiffness = 10 * size;
  }

  evaluate(p: number): number {
    const h = this.value[0];
    return h * (this.v + (this.weight(p) * h) / 2);
  }

  differentiate(p: number): void {
    this.bend = this.weight(p);
    this.multiplier[0] = this.v + this.bend * this.value[0];
  }

  update(): void {
    this.v = this.multiplier[0];
  }

  /** 1 / μ. It need not grow without limit, and would only magnify the rounding of h. */
  private weight(p: number): number {
    return this.stiffness / Math.max(p, 1e-4);
  }
}
