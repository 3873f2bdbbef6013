import { allocate } from '../../linalg/allocate';
import { addInto } from '../../linalg/definite';
import { dot } from '../../linalg/vectors';
import { compileDerivatives, type Derivatives } from './derivatives';
import type { Sink } from './hessian';
import { isAffineBlock, type Block, type Triangle } from './problem';
import { addDense } from './scalar';

/** The map x ↦ 𝒜(x) of one block, with its derivatives 𝒜ᵢ at the last point given to `linearise`. */
export class BlockMap {
  readonly size: number;
  readonly affine: boolean;
  readonly derivatives: Derivatives;

  constructor(readonly block: Block) {
    this.size = block.size;
    this.affine = isAffineBlock(block);
    this.derivatives = compileDerivatives(block);
  }

  /** A new matrix of zeros, of the block's size. */
  zeros(): Float64Array {
    return allocate(this.size * this.size);
  }

  /** A ← 𝒜(x). */
  evaluate(x: Float64Array, A: Float64Array): void {
    const { variables, start, at, linear, products } = this.derivatives;
    for (let k = 0; k < A.length; k++) A[k] = 0;
    const { rows, cols, values } = this.block.constant;
    for (let k = 0; k < values.length; k++) A[rows[k] * this.size + cols[k]] = values[k];
    for (let i = 0; i < variables.length; i++) {
      const factor = x[variables[i]];
      for (let k = start[i]; k < start[i + 1]; k++) A[at[k]] += factor * linear[k];
    }
    for (let k = 0; k < products.values.length; k++) {
      A[at[products.firstSlots[k]]] +=
        products.values[k] * x[products.first[k]] * x[products.second[k]];
    }
    mirror(this.size, A);
    if (this.block.smooth) addInto(A, this.block.smooth.value(x).data, 1);
  }

  linearise(x: Float64Array): void {
    if (this.affine) return;
    const { values, linear, products, at, start, smoothTerms } = this.derivatives;
    values.set(linear);
    for (let k = 0; k < products.values.length; k++) {
      values[products.firstSlots[k]] += products.values[k] * x[products.second[k]];
      values[products.secondSlots[k]] += products.values[k] * x[products.first[k]];
    }
    this.block.smooth?.derivatives(x).forEach(({ data }, j) => {
      const i = smoothTerms[j];
      for (let k = start[i]; k < start[i + 1]; k++) values[k] += data[at[k]];
    });
  }

  /** A ← Σ vᵢ 𝒜ᵢ. */
  apply(v: Float64Array, A: Float64Array): void {
    const { variables, start, at, values } = this.derivatives;
    for (let k = 0; k < A.length; k++) A[k] = 0;
    for (let i = 0; i < variables.length; i++) {
      const factor = v[variables[i]];
      for (let k = start[i]; k < start[i + 1]; k++) A[at[k]] += factor * values[k];
    }
    mirror(this.size, A);
  }

  /** A ← 𝒜ᵢ, for the block's i-th variable. */
  derivative(i: number, A: Float64Array): Float64Array {
    const { start, at, values } = this.derivatives;
    A.fill(0);
    for (let k = start[i]; k < start[i + 1]; k++) A[at[k]] = values[k];
    mirror(this.size, A);
    return A;
  }

  /** ⟨W, 𝒜ᵢ⟩ for the block's i-th variable and a symmetric W. */
  pairing(i: number, W: Float64Array): number {
    const { start, at, values, weights } = this.derivatives;
    let sum = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++)
      sum += weights[k] * values[k] * W[at[k]];
    return sum;
  }

  /** gᵢ ← gᵢ + ⟨W, 𝒜ᵢ⟩. */
  addAdjoint(W: Float64Array, g: Float64Array): void {
    const { variables } = this.derivatives;
    for (let i = 0; i < variables.length; i++) g[variables[i]] += this.pairing(i, W);
  }

  /** Hᵢⱼ ← Hᵢⱼ + ⟨W, ∂²𝒜 / ∂xᵢ∂xⱼ⟩. */
  addCurvature(x: Float64Array, W: Float64Array, H: Sink): void {
    const { products, at, weights } = this.derivatives;
    const { first, second, firstSlots, values } = products;
    for (let k = 0; k < values.length; k++) {
      const value = weights[firstSlots[k]] * values[k] * W[at[firstSlots[k]]];
      H.add(second[k], first[k], first[k] === second[k] ? 2 * value : value);
    }
    const { smooth, size } = this.block;
    if (smooth)
      addDense(smooth.variables, smooth.curvature(x, { rows: size, cols: size, data: W }), H);
  }

  /** ‖𝒜ᵢ‖ in the Frobenius norm, for the block's i-th variable. */
  normOf(i: number): number {
    const { start, values, weights } = this.derivatives;
    let sum = 0;
    for (let k = start[i]; k < start[i + 1]; k++) sum += weights[k] * values[k] * values[k];
    return Math.sqrt(sum);
  }
}

/** Copies the upper half into the lower. */
function mirror(n: number, A: Float64Array): void {
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) A[i * n + j] = A[j * n + i];
}

export const norm = (a: Float64Array): number => Math.sqrt(dot(a.length, a, 0, a, 0));

/** The Frobenius norm of a symmetric matrix. */
export const triangleNorm = ({ rows, cols, values }: Triangle): number =>
  Math.sqrt(
    values.reduce((sum, value, k) => sum + (rows[k] === cols[k] ? 1 : 2) * value * value, 0),
  );
