import { allocate } from '../linalg/allocate';
import { cholesky } from '../linalg/cholesky';
import { inverse as invert } from '../linalg/lu';
import { identity, transpose, type Matrix } from '../linalg/matrix';
import { inner } from './vector';

const DAMPING = 0.3;

/**
 * A positive definite estimate B of the Hessian, kept as a factor J of its inverse, B⁻¹ = J Jᵀ,
 * with J⁻¹ beside it. The product form of the BFGS update (Brodlie, Gourlay and Greenstadt) costs
 * O(n²), and B stays positive definite however ill-conditioned a kink makes it.
 */
export class Metric {
  private readonly factor: Float64Array;
  private readonly inverse: Float64Array;

  /** Starts as `curvature` times `shape`, or times the identity if that is not positive definite. */
  constructor(
    private readonly size: number,
    curvature: number,
    shape?: Matrix,
  ) {
    const root = transpose((shape && cholesky(shape)) ?? identity(size));
    this.inverse = root.data;
    this.factor = invert(root).data;
    this.stiffen(curvature);
  }

  /** Jᵀg: a gradient in coordinates in which B is the identity. */
  whiten(gradient: Float64Array): Float64Array {
    return this.timesTransposed(this.factor, gradient);
  }

  /** Jz: a step back from those coordinates. */
  unwhiten(step: Float64Array): Float64Array {
    return this.times(this.factor, step);
  }

  /** Multiplies B by a positive number. */
  stiffen(by: number): void {
    const root = Math.sqrt(by);
    for (let k = 0; k < this.factor.length; k++) {
      this.factor[k] /= root;
      this.inverse[k] *= root;
    }
  }

  /**
   * Makes B·step equal the change of the gradient. Where that shows less than `DAMPING` times the
   * curvature assumed so far, it is blended with the old one (Powell's damping).
   */
  update(step: Float64Array, change: Float64Array): void {
    const { size: n, factor, inverse } = this;
    const s = this.times(inverse, step);
    const y = this.whiten(change);
    const assumed = inner(s, s);
    let seen = inner(s, y);
    if (seen < DAMPING * assumed) {
      const share = ((1 - DAMPING) * assumed) / (assumed - seen);
      for (let i = 0; i < n; i++) y[i] = share * y[i] + (1 - share) * s[i];
      seen = DAMPING * assumed;
    }
    if (!(seen > 1e-10 * Math.sqrt(assumed * inner(y, y)))) return;
    // J ← J (I + s qᵀ), and so J⁻¹ ← (I − s qᵀ / (1 + qᵀs)) J⁻¹.
    const q = s.map((value, i) => value / Math.sqrt(assumed * seen) - y[i] / seen);
    const row = this.timesTransposed(inverse, q);
    const stretch = Math.sqrt(assumed / seen);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        factor[i * n + j] += step[i] * q[j];
        inverse[i * n + j] -= (s[i] * row[j]) / stretch;
      }
    }
  }

  private times(M: Float64Array, x: Float64Array): Float64Array {
    const n = this.size;
    const product = allocate(n);
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += M[i * n + j] * x[j];
      product[i] = sum;
    }
    return product;
  }

  private timesTransposed(M: Float64Array, x: Float64Array): Float64Array {
    const n = this.size;
    const product = allocate(n);
    for (let i = 0; i < n; i++) {
      if (x[i] === 0) continue;
      for (let j = 0; j < n; j++) product[j] += M[i * n + j] * x[i];
    }
    return product;
  }
}
