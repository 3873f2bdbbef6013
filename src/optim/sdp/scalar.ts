// Values and derivatives of scalar functions, and their form as 1×1 blocks.
import { allocate } from '../../linalg/allocate';
import { scale, type Matrix } from '../../linalg/matrix';
import type { Sink } from './hessian';
import type { Block, Cone, Scalar, SmoothMatrix, SmoothScalar, Triangle } from './problem';

const NONE: Triangle = { rows: [], cols: [], values: [] };

export function valueOf(f: Scalar, x: Float64Array): number {
  const { variables, coefficients, products: { rows, cols, values } = NONE } = f;
  let sum = f.constant + (f.smooth?.value(x) ?? 0);
  for (let k = 0; k < variables.length; k++) sum += coefficients[k] * x[variables[k]];
  for (let k = 0; k < values.length; k++) sum += values[k] * x[rows[k]] * x[cols[k]];
  return sum;
}

export function gradientOf(f: Scalar, x: Float64Array): Float64Array {
  const { variables, coefficients, smooth, products: { rows, cols, values } = NONE } = f;
  const gradient = allocate(x.length);
  for (let k = 0; k < variables.length; k++) gradient[variables[k]] += coefficients[k];
  for (let k = 0; k < values.length; k++) {
    gradient[rows[k]] += values[k] * x[cols[k]];
    gradient[cols[k]] += values[k] * x[rows[k]];
  }
  const slopes = smooth?.gradient(x) ?? [];
  smooth?.variables.forEach((variable, k) => (gradient[variable] += slopes[k]));
  return gradient;
}

export function addHessianOf(f: Scalar, x: Float64Array, H: Sink): void {
  const { rows, cols, values } = f.products ?? NONE;
  for (let k = 0; k < values.length; k++)
    H.add(cols[k], rows[k], rows[k] === cols[k] ? 2 * values[k] : values[k]);
  if (f.smooth) addDense(f.smooth.variables, f.smooth.hessian(x), H);
}

/** Adds a symmetric matrix whose rows and columns belong to `variables`. */
export function addDense(variables: readonly number[], { rows: n, data }: Matrix, H: Sink): void {
  for (let i = 0; i < n; i++)
    for (let j = 0; j <= i; j++) H.add(variables[i], variables[j], data[i * n + j]);
}

const ORIGIN = [0];
const single = (value: number): Matrix => ({
  rows: 1,
  cols: 1,
  data: Float64Array.of(value),
});

const smoothBlock = (f: SmoothScalar): SmoothMatrix => ({
  variables: f.variables,
  value: (x) => single(f.value(x)),
  derivatives: (x) => Array.from(f.gradient(x), single),
  curvature: (x, W) => scale(f.hessian(x), W.data[0]),
});

export function scalarBlock({
  constant,
  variables,
  coefficients,
  products,
  smooth,
}: Scalar): Block {
  const [rows, cols] = [ORIGIN, ORIGIN];
  return {
    size: 1,
    constant: { rows, cols, values: [constant] },
    linear: variables.map((variable, k) => ({ variable, rows, cols, values: [coefficients[k]] })),
    bilinear: products?.values.map((value, k) => ({
      first: products.rows[k],
      second: products.cols[k],
      rows,
      cols,
      values: [value],
    })),
    smooth: smooth && smoothBlock(smooth),
  };
}

/** ‖z‖ ≤ t as the matrix inequality −[t zᵀ; z tI] ⪯ 0. */
export function arrowBlock({ vector, bound }: Cone): Block {
  const terms = new Map<number, Record<keyof Triangle, number[]>>();
  const put = (variable: number, row: number, col: number, value: number) => {
    const term = terms.get(variable) ?? { rows: [], cols: [], values: [] };
    terms.set(variable, term);
    term.rows.push(row);
    term.cols.push(col);
    term.values.push(-value);
  };
  const place = ({ constant, variables, coefficients }: Scalar, row: number, col: number) => {
    put(-1, row, col, constant);
    variables.forEach((variable, k) => put(variable, row, col, coefficients[k]));
  };
  for (let i = 0; i <= vector.length; i++) place(bound, i, i);
  vector.forEach((entry, i) => place(entry, 0, i + 1));
  const [constant, ...linear] = [...terms]
    .sort(([a], [b]) => a - b)
    .map(([variable, term]) => ({ variable, ...term }));
  return { size: vector.length + 1, constant, linear };
}
