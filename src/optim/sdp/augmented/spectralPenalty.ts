import { multiplyInto, multiplyTransposedInto, symmetriseInPlace } from '../../../linalg/definite';
import { symmetricEigen } from '../../../linalg/hermitian';
import { transpose } from '../../../linalg/matrix';
import { norm } from '../blockMap';
import type { Sink } from '../hessian';
import { logQuadratic, restrained, Term } from './terms';

/**
 * Σ p φ(λᵢ / p) over the eigenvalues of Vᵀ 𝒜 V = S diag(λ) Sᵀ, where the multiplier is V Vᵀ (Thevenet, Noll and
 * Apkarian). It is finite everywhere. With T = V S, W = T diag(φ′) Tᵀ and dW(D) = T (Γ ∘ Tᵀ D T) Tᵀ, where Γ holds
 * the divided differences of φ′.
 */
export class SpectralPenalty extends Term {
  private readonly V = this.map.zeros();
  private readonly T = this.map.zeros();
  private transposedT = this.T;
  private readonly differences = this.map.zeros();
  private readonly scratch = this.map.zeros();
  /** λ / p. */
  private levels: Float64Array = new Float64Array(0);

  reset(size: number): void {
    this.setIdentity(this.V, Math.sqrt(size));
  }

  evaluate(p: number): number {
    const { n, V, T, scratch } = this;
    multiplyInto(n, this.value, V, scratch);
    multiplyInto(n, this.transposed(V), scratch, T);
    symmetriseInPlace(n, T);
    if (!(norm(T) < Infinity)) return Infinity;
    const { values, vectors } = symmetricEigen({ rows: n, cols: n, data: T });
    multiplyInto(n, V, vectors.data, T);
    this.levels = values.map((value) => value / p);
    return p * this.levels.reduce((sum, level) => sum + logQuadratic.value(level), 0);
  }

  differentiate(p: number): void {
    const { n, T, levels, scratch } = this;
    const slopes = levels.map(logQuadratic.slope);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        scratch[i * n + j] = T[i * n + j] * slopes[j];
        const apart = levels[i] - levels[j];
        const tied = Math.abs(apart) < 1e-6 * (1 + Math.abs(levels[i]));
        this.differences[i * n + j] =
          (tied ? logQuadratic.bend(levels[j] + apart / 2) : (slopes[i] - slopes[j]) / apart) / p;
      }
    }
    multiplyTransposedInto(n, n, scratch, T, this.multiplier);
    symmetriseInPlace(n, this.multiplier);
    this.transposedT = this.transposed(T);
  }

  addHessian(H: Sink): void {
    const { map } = this;
    const { variables } = map.derivatives;
    const D = map.zeros();
    for (let i = 0; i < variables.length; i++) {
      this.respond(map.derivative(i, D));
      for (let j = H.diagonalOnly ? i : 0; j <= i; j++)
        H.add(variables[i], variables[j], map.pairing(j, D));
    }
  }

  respond(D: Float64Array): void {
    const { n, T, scratch, differences } = this;
    multiplyInto(n, D, T, scratch);
    multiplyInto(n, this.transposedT, scratch, D);
    for (let k = 0; k < D.length; k++) D[k] *= differences[k];
    multiplyInto(n, T, D, scratch);
    multiplyTransposedInto(n, n, scratch, T, D);
  }

  /** Any factor of the new multiplier serves as V, and T diag(√φ′) is one. */
  update(pace: number): void {
    // The term's stiffness is the multiplier squared over p, so a multiplier may fall only half as fast as others.
    const least = Math.sqrt(1 - Math.min(pace, 0.6));
    const roots = this.levels.map((level) =>
      Math.sqrt(Math.max(restrained(logQuadratic.slope(level), pace), least)),
    );
    for (let k = 0; k < this.V.length; k++) this.V[k] = this.T[k] * roots[k % this.n];
  }

  private transposed(data: Float64Array): Float64Array {
    return transpose({ rows: this.n, cols: this.n, data }).data;
  }
}
