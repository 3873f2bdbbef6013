import { allocate, copyOf } from './allocate';
import { borrow, simdKernels } from './simd/simd';

/** A dense real matrix, stored by rows: entry (i, j) is `data[i * cols + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: allocate(rows * cols) };
}

export function identity(n: number): Matrix {
  const I = zeros(n, n);
  for (let i = 0; i < n; i++) I.data[i * n + i] = 1;
  return I;
}

/** The matrix whose entry (i, j) is `entry(i, j)`. */
export function tabulate(
  rows: number,
  cols: number,
  entry: (i: number, j: number) => number,
): Matrix {
  const M = zeros(rows, cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) M.data[i * cols + j] = entry(i, j);
  return M;
}

export function fromRows(rows: readonly (readonly number[])[]): Matrix {
  return tabulate(rows.length, rows[0]?.length ?? 0, (i, j) => rows[i][j]);
}

export function toRows({ rows, cols, data }: Matrix): number[][] {
  return Array.from({ length: rows }, (_, i) => [...data.subarray(i * cols, (i + 1) * cols)]);
}

export function clone({ rows, cols, data }: Matrix): Matrix {
  return { rows, cols, data: copyOf(data) };
}

export function transpose({ rows, cols, data }: Matrix): Matrix {
  const T = zeros(cols, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) T.data[j * rows + i] = data[i * cols + j];
  }
  return T;
}

/** A + factor · B. */
export function add(A: Matrix, B: Matrix, factor = 1): Matrix {
  if (A.rows !== B.rows || A.cols !== B.cols) {
    throw new RangeError(`Cannot add ${A.rows}×${A.cols} and ${B.rows}×${B.cols} matrices.`);
  }
  const sum = clone(A);
  for (let k = 0; k < sum.data.length; k++) sum.data[k] += factor * B.data[k];
  return sum;
}

export function scale(A: Matrix, factor: number): Matrix {
  const scaled = clone(A);
  for (let k = 0; k < scaled.data.length; k++) scaled.data[k] *= factor;
  return scaled;
}

/** A · B. Zeros of A cost nothing, so sparse factors belong on the left. */
export function multiply(A: Matrix, B: Matrix): Matrix {
  if (A.cols !== B.rows) {
    throw new RangeError(`Cannot multiply ${A.rows}×${A.cols} by ${B.rows}×${B.cols}.`);
  }
  const { rows, cols: inner, data: a } = A;
  const { cols, data: b } = B;
  const product = zeros(rows, cols);
  const c = product.data;
  const kernels = suitsSimd(A, cols) ? simdKernels() : null;
  if (kernels) {
    const [left, right, result] = borrow(kernels, [a.length, b.length, c.length]);
    left.set(a);
    right.set(b);
    kernels.multiply(left.byteOffset, right.byteOffset, result.byteOffset, rows, inner, cols);
    c.set(result);
    return product;
  }
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < inner; k++) {
      const factor = a[i * inner + k];
      if (factor === 0) continue;
      for (let j = 0; j < cols; j++) c[i * cols + j] += factor * b[k * cols + j];
    }
  }
  return product;
}

/** Whether A times `cols` columns is large and dense enough for the tiled kernel. */
function suitsSimd({ rows, data }: Matrix, cols: number): boolean {
  if (rows < 4 || cols < 4 || data.length * cols < 1000) return false;
  let nonzeros = 0;
  for (let k = 0; k < data.length; k++) if (data[k] !== 0) nonzeros++;
  return 8 * nonzeros > data.length;
}

/** The `rows` × `cols` part of A whose first entry is (top, left). */
export function slice(A: Matrix, top: number, left: number, rows: number, cols: number): Matrix {
  const part = zeros(rows, cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) part.data[i * cols + j] = A.data[(top + i) * A.cols + left + j];
  }
  return part;
}

/** The listed rows and columns of A, in the order listed. */
export function select(A: Matrix, rows: readonly number[], cols: readonly number[]): Matrix {
  const part = zeros(rows.length, cols.length);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < cols.length; j++) {
      part.data[i * cols.length + j] = A.data[rows[i] * A.cols + cols[j]];
    }
  }
  return part;
}

/** Writes `part` into A, with its first entry at (top, left). */
export function place(A: Matrix, top: number, left: number, part: Matrix): void {
  for (let i = 0; i < part.rows; i++) {
    for (let j = 0; j < part.cols; j++) {
      A.data[(top + i) * A.cols + left + j] = part.data[i * part.cols + j];
    }
  }
}

/** Joins a table of matrices into one: `join([[A, B], [C, D]])`. */
export function join(table: readonly (readonly Matrix[])[]): Matrix {
  const whole = zeros(
    table.reduce((sum, row) => sum + row[0].rows, 0),
    table[0].reduce((sum, part) => sum + part.cols, 0),
  );
  let top = 0;
  for (const row of table) {
    let left = 0;
    for (const part of row) {
      place(whole, top, left, part);
      left += part.cols;
    }
    top += row[0].rows;
  }
  return whole;
}

export function blockDiagonal(parts: readonly Matrix[]): Matrix {
  if (parts.length === 0) return zeros(0, 0);
  return join(parts.map((row, i) => parts.map((M, j) => (i === j ? M : zeros(row.rows, M.cols)))));
}

/** The largest absolute row sum. */
export function normInfinity({ rows, cols, data }: Matrix): number {
  let norm = 0;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < cols; j++) sum += Math.abs(data[i * cols + j]);
    norm = Math.max(norm, sum);
  }
  return norm;
}

export function normFrobenius({ data }: Matrix): number {
  let sum = 0;
  for (let k = 0; k < data.length; k++) sum += data[k] * data[k];
  return Math.sqrt(sum);
}

export function isFiniteMatrix({ data }: Matrix): boolean {
  for (let k = 0; k < data.length; k++) if (!Number.isFinite(data[k])) return false;
  return true;
}

/** The indices from, from + 1, …, from + count − 1. */
export function range(count: number, from = 0): number[] {
  const indices: number[] = [];
  for (let i = 0; i < count; i++) indices.push(from + i);
  return indices;
}

/** (A + Aᵀ) / 2. */
export function symmetricPart({ rows: n, data: a }: Matrix): Matrix {
  const S = zeros(n, n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      S.data[i * n + j] = S.data[j * n + i] = (a[i * n + j] + a[j * n + i]) / 2;
  }
  return S;
}

/** The product of several matrices, from the left. */
export const product = (...factors: Matrix[]): Matrix =>
  factors.reduce((left, right) => multiply(left, right));

export const diagonal = (values: ArrayLike<number>): Matrix =>
  tabulate(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
