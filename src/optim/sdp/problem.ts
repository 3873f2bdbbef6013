// The one form of problem that every matrix-inequality solver takes:
//
//     minimise f(x)  subject to  𝒜ⱼ(x) ⪯ 0,  gᵢ(x) ≤ 0,  hᵢ(x) = 0,  ‖zᵢ(x)‖ ≤ tᵢ(x).
//
// Each function is a sparse polynomial of degree two at most, plus an optional smooth part. Without smooth
// parts a problem is plain data, which can be posted to a worker.
import type { Matrix } from '../../linalg/matrix';

/** The nonzero entries of one triangle, with row ≤ column and no position twice. */
export interface Triangle {
  readonly rows: readonly number[];
  readonly cols: readonly number[];
  readonly values: readonly number[];
}

/** x[variable] times a symmetric matrix. */
export interface LinearTerm extends Triangle {
  readonly variable: number;
}

/** x[first] · x[second] times a symmetric matrix, with first ≤ second. */
export interface BilinearTerm extends Triangle {
  readonly first: number;
  readonly second: number;
}

/** A twice differentiable symmetric matrix. Derivatives are by its `variables`, in their order. */
export interface SmoothMatrix {
  readonly variables: readonly number[];
  /** Not finite outside the domain. */
  value(x: Float64Array): Matrix;
  derivatives(x: Float64Array): readonly Matrix[];
  /** The Hessian of ⟨W, value(x)⟩. */
  curvature(x: Float64Array, W: Matrix): Matrix;
}

/** The constraint A₀ + Σ xₖ Aₖ + Σ xₖ xₗ Kₖₗ + smooth(x) ⪯ 0. */
export interface Block {
  readonly size: number;
  readonly constant: Triangle;
  /** At most one for each variable. */
  readonly linear: readonly LinearTerm[];
  readonly bilinear?: readonly BilinearTerm[];
  readonly smooth?: SmoothMatrix;
  /** Whether every iterate of PENNON must satisfy it strictly, as when f is undefined outside. */
  readonly strict?: boolean;
}

/** A twice differentiable number. Derivatives are by its `variables`, in their order. */
export interface SmoothScalar {
  readonly variables: readonly number[];
  /** Not finite outside the domain. */
  value(x: Float64Array): number;
  gradient(x: Float64Array): ArrayLike<number>;
  hessian(x: Float64Array): Matrix;
}

/** constant + Σ coefficients[k] · x[variables[k]] + Σ values[k] · x[rows[k]] · x[cols[k]] + smooth(x). */
export interface Scalar {
  readonly constant: number;
  /** No variable twice. */
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  readonly products?: Triangle;
  readonly smooth?: SmoothScalar;
}

/** The second-order cone constraint ‖vector‖ ≤ bound, on affine functions. */
export interface Cone {
  readonly vector: readonly Scalar[];
  readonly bound: Scalar;
}

export interface Problem {
  /** The length of x. */
  readonly variables: number;
  readonly objective: Scalar;
  readonly blocks: readonly Block[];
  /** Each ≤ 0. */
  readonly inequalities?: readonly Scalar[];
  /** Each = 0. */
  readonly equalities?: readonly Scalar[];
  readonly cones?: readonly Cone[];
}

export const isAffine = ({ products, smooth }: Scalar): boolean =>
  !smooth && !products?.values.length;

export const isAffineBlock = ({ bilinear, smooth }: Block): boolean => !smooth && !bilinear?.length;

export const hasAffineConstraints = ({
  blocks,
  inequalities = [],
  equalities = [],
}: Problem): boolean =>
  blocks.every(isAffineBlock) && inequalities.every(isAffine) && equalities.every(isAffine);

/** The upper triangle of a symmetric matrix, times `factor`. */
export function triangleOf({ rows: n, data }: Matrix, factor = 1): Triangle {
  const [rows, cols, values]: number[][] = [[], [], []];
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) {
      if (data[i * n + j] === 0) continue;
      rows.push(i);
      cols.push(j);
      values.push(factor * data[i * n + j]);
    }
  }
  return { rows, cols, values };
}

/** constant + cᵀx + ½ xᵀQx, for a symmetric Q. */
export function quadratic(constant: number, c: ArrayLike<number>, Q?: Matrix): Scalar {
  const variables = Array.from(c, (_, k) => k).filter((k) => c[k] !== 0);
  const affine = { constant, variables, coefficients: variables.map((k) => c[k]) };
  if (!Q) return affine;
  const { rows, cols, values } = triangleOf(Q);
  const halved = values.map((value, k) => (rows[k] === cols[k] ? value / 2 : value));
  return { ...affine, products: { rows, cols, values: halved } };
}
