import { solveLowerInPlace, solveLowerTransposedInPlace } from '../../../linalg/cholesky';
import {
  addInto,
  factorInPlace,
  invertInto,
  multiplyInto,
  symmetriseInPlace,
} from '../../../linalg/definite';
import { symmetricEigen } from '../../../linalg/hermitian';
import { stepToBoundary } from '../../../linalg/lanczos';
import { multiply, product, transpose, type Matrix } from '../../../linalg/matrix';
import { inner } from '../../vector';
import { norm, type BlockMap } from '../blockMap';
import type { Sink } from '../hessian';
import type { Constraint } from '../optimality';
import { addSchur } from '../schur';

/** A positive definite matrix with its Cholesky factor and its search direction. */
class Interior {
  readonly matrix: Float64Array;
  readonly factor: Float64Array;
  readonly change: Float64Array;
  private readonly n: number;

  constructor(map: BlockMap, diagonal: number) {
    this.n = map.size;
    this.matrix = map.zeros();
    this.factor = map.zeros();
    this.change = map.zeros();
    for (let i = 0; i < this.n; i++) this.matrix[i * this.n + i] = diagonal;
    this.admits(0);
  }

  /** Whether a step of this length stays inside. If so, `factor` belongs to its end. */
  admits(length: number, factor = this.factor): boolean {
    const { matrix, change } = this;
    for (let k = 0; k < matrix.length; k++) factor[k] = matrix[k] + length * change[k];
    return factorInPlace(this.n, factor);
  }

  /** The longest step up to `limit`. Of many small blocks few shorten it, which one factorisation shows. */
  reach(limit: number, scratch: Float64Array): number {
    if (this.n < 30 && this.admits(limit, scratch)) return limit;
    return stepToBoundary(this.n, this.factor, this.change, limit);
  }
}

/**
 * The slack S and the multiplier U of one block in a primal-dual method. Linearising U S = μ I gives
 * ΔU = target − U − sym(U ΔS S⁻¹), the direction of Helmberg, Kojima and Monteiro.
 */
export class Pair implements Constraint {
  readonly equality = false;
  readonly value: Float64Array;
  readonly slack: Interior;
  readonly dual: Interior;
  readonly scratch: Float64Array;
  /** ‖𝒜(x) + S‖. */
  residualNorm = 0;
  protected readonly n: number;
  protected readonly target: Float64Array;
  /** The factors on either side of ΔS. */
  protected left: Float64Array;
  protected right: Float64Array;
  private readonly inverse: Float64Array;
  private readonly residual: Float64Array;
  /** The last matrix given to `respond`, times `right`. */
  private readonly half: Float64Array;
  /** The response to the residual. */
  private readonly pull: Float64Array;

  constructor(
    readonly map: BlockMap,
    slack: number,
    multiplier: number,
  ) {
    this.n = map.size;
    this.slack = new Interior(map, slack);
    this.dual = new Interior(map, multiplier);
    this.value = map.zeros();
    this.scratch = map.zeros();
    this.target = map.zeros();
    this.residual = map.zeros();
    this.half = map.zeros();
    this.pull = map.zeros();
    this.left = this.dual.matrix;
    this.right = this.inverse = map.zeros();
  }

  get multiplier(): Float64Array {
    return this.dual.matrix;
  }

  moveTo(x: Float64Array): void {
    const { value, residual } = this;
    const S = this.slack.matrix;
    this.map.evaluate(x, value);
    for (let k = 0; k < value.length; k++) residual[k] = value[k] + S[k];
    this.residualNorm = norm(residual);
    // A residual that is only rounding is not worth two matrix products.
    if (this.residualNorm > 1e-15 * norm(S)) return;
    for (let k = 0; k < value.length; k++) residual[k] = 0;
    this.residualNorm = 0;
  }

  /** Starts a step, and aims at U S = 0. */
  linearise(): void {
    invertInto(this.n, this.slack.factor, this.inverse);
    this.scale();
    for (let k = 0; k < this.target.length; k++) this.target[k] = this.pull[k] = 0;
    if (this.residualNorm > 0) this.respond(this.residual, this.pull);
  }

  addSchur(H: Sink): void {
    addSchur(this.map, this.left, this.right, 1, H);
  }

  /** Bᵢ = Rᵀ 𝒜ᵢ L⁻ᵀ, for U = R Rᵀ and S = L Lᵀ. The Schur complement is made of their inner products. */
  scaledDerivative(i: number): Float64Array {
    const { n } = this;
    const A = this.map.derivative(i, this.scratch);
    for (let row = 0; row < n * n; row += n)
      solveLowerInPlace(n, this.slack.factor, A.subarray(row, row + n));
    return multiply(transpose(this.square(this.dual.factor)), this.square(A)).data;
  }

  /** Aims at U S = μ I, less the second-order term of the direction last found. */
  aim(mu: number): void {
    const { target, inverse } = this;
    this.secondOrder();
    symmetriseInPlace(this.n, target);
    for (let k = 0; k < target.length; k++) target[k] = mu * inverse[k] - target[k];
  }

  /** Adds 𝒜*(U + ΔU) for Δx = 0. */
  addForces(forces: Float64Array): void {
    const { scratch, target, pull } = this;
    for (let k = 0; k < scratch.length; k++) scratch[k] = target[k] + pull[k];
    this.map.addAdjoint(scratch, forces);
  }

  /** Finds ΔS and ΔU from Δx. */
  follow(dx: Float64Array): void {
    const { residual, target } = this;
    const [dS, dU, U] = [this.slack.change, this.dual.change, this.dual.matrix];
    this.map.apply(dx, dS);
    for (let k = 0; k < dS.length; k++) dS[k] = -dS[k] - residual[k];
    this.respond(dS, dU);
    for (let k = 0; k < dU.length; k++) dU[k] = target[k] - U[k] - dU[k];
  }

  /** Changes ΔS and ΔU for a small change of Δx. `scaled`, if given, is Σ ddxᵢ Bᵢ, found more accurately. */
  refine(ddx: Float64Array, scaled?: Float64Array): void {
    const { n, scratch } = this;
    this.map.apply(ddx, scratch);
    addInto(this.slack.change, scratch, -1);
    if (scaled) {
      multiplyInto(n, this.dual.factor, scaled, scratch);
      for (let row = 0; row < n * n; row += n)
        solveLowerTransposedInPlace(n, this.slack.factor, scratch.subarray(row, row + n));
      symmetriseInPlace(n, scratch);
    } else this.respond(scratch, scratch);
    addInto(this.dual.change, scratch, 1);
  }

  /** ⟨S, U⟩ after steps of these lengths. */
  gapAfter(slackLength: number, dualLength: number): number {
    const { slack, dual } = this;
    if (slackLength === 0 && dualLength === 0) return inner(slack.matrix, dual.matrix);
    let sum = 0;
    for (let k = 0; k < slack.matrix.length; k++)
      sum +=
        (slack.matrix[k] + slackLength * slack.change[k]) *
        (dual.matrix[k] + dualLength * dual.change[k]);
    return sum;
  }

  protected square(data: Float64Array): Matrix {
    return { rows: this.n, cols: this.n, data };
  }

  /** Brings `left` and `right` up to date. */
  protected scale(): void {}

  /** target ← ΔU ΔS S⁻¹. */
  protected secondOrder(): void {
    multiplyInto(this.n, this.dual.change, this.half, this.target);
  }

  /** response ← sym(left · D · right). */
  private respond(D: Float64Array, response: Float64Array): void {
    multiplyInto(this.n, D, this.right, this.half);
    multiplyInto(this.n, this.left, this.half, response);
    symmetriseInPlace(this.n, response);
  }
}

/**
 * The direction of Nesterov and Todd, ΔU = target − U − W ΔS W with W S W = U, computed as by Todd, Toh
 * and Tütüncü (1998): W = G Gᵀ, where Gᵀ S G = G⁻¹ U G⁻ᵀ = diag(d).
 */
export class NesterovToddPair extends Pair {
  private G = this.square(this.target);
  private inverseG = this.G;
  private d: Float64Array = this.target;

  protected override scale(): void {
    const { n } = this;
    const L = this.square(this.slack.factor);
    const root = multiply(transpose(this.square(this.dual.factor)), L);
    const { values, vectors } = symmetricEigen(multiply(transpose(root), root));
    this.d = values.map((value) => Math.sqrt(Math.max(value, Number.EPSILON * values[0])));
    const rows = transpose(vectors);
    this.inverseG = multiply(rows, transpose(L));
    for (let i = 0; i < n; i++) {
      solveLowerTransposedInPlace(n, L.data, rows.data.subarray(i * n, (i + 1) * n));
      const factor = Math.sqrt(this.d[i]);
      for (let k = i * n; k < (i + 1) * n; k++) {
        rows.data[k] *= factor;
        this.inverseG.data[k] /= factor;
      }
    }
    this.G = transpose(rows);
    this.left = this.right = multiply(this.G, rows).data;
  }

  protected override secondOrder(): void {
    const { n, G, d } = this;
    const scaled = product(
      this.inverseG,
      this.square(this.dual.change),
      this.square(this.slack.change),
      G,
    );
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) scaled.data[i * n + j] *= 2 / (d[i] + d[j]);
    this.target.set(product(G, scaled, transpose(G)).data);
  }
}
