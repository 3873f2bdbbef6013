import { allocate } from '../../linalg/allocate';
import { addInto } from '../../linalg/definite';
import type { BlockMap } from './blockMap';
import { DenseHessian, factorSemidefinite, type Hessian } from './hessian';

/** The derivative of a 1×1 block in the direction v. */
export function slope({ derivatives: { variables, values } }: BlockMap, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < variables.length; i++) sum += values[i] * v[variables[i]];
  return sum;
}

/**
 * Solves [H Eᵀ; E 0] [d; w] = [b; c], where the rows of E are the gradients of 1×1 blocks. H must be factored
 * already. This completes a block LDLᵀ factorisation, whose inertia is right because H is definite.
 * Dependent rows of E are allowed.
 */
export class SaddleSystem {
  /** H⁻¹ Eᵀ. */
  private readonly columns: Float64Array[];
  private readonly complement: DenseHessian;

  constructor(
    private readonly H: Hessian,
    private readonly rows: readonly BlockMap[],
    n: number,
  ) {
    this.columns = rows.map(({ derivatives: { variables, values } }) => {
      const gradient = allocate(n);
      variables.forEach((variable, i) => (gradient[variable] = values[i]));
      return H.solve(gradient);
    });
    this.complement = new DenseHessian(rows.length);
    this.columns.forEach((column, i) => {
      for (let j = 0; j <= i; j++) this.complement.add(i, j, slope(rows[j], column));
    });
    factorSemidefinite(this.complement, 1e-13);
  }

  solve(b: Float64Array, c: Float64Array): { d: Float64Array; w: Float64Array } {
    const d = this.H.solve(b);
    const w = this.complement.solve(c.map((value, i) => slope(this.rows[i], d) - value));
    this.columns.forEach((column, i) => addInto(d, column, -w[i]));
    return { d, w };
  }
}
