// Matrices whose entries are polynomials of degree two at most in the variables of a `Builder`.
import { tabulate, type Matrix } from '../../linalg/matrix';

/** Coefficients by monomial: see `monomial`. */
export type Polynomial = ReadonlyMap<number, number>;

export interface Expression {
  readonly rows: number;
  readonly cols: number;
  /** By rows. */
  readonly entries: readonly Polynomial[];
}

/** A number is a 1×1 matrix. */
export type Operand = Expression | Matrix | number;

/** An expression or constraint that cannot be formed. The message is fit for users. */
export class ExpressionError extends Error {
  override name = 'ExpressionError';
}

const BASE = 2 ** 26;
const ZERO: Polynomial = new Map();

/** The key of x[first] · x[second], where −1 stands for the factor 1. The key of a constant is 0. */
export const monomial = (first: number, second = -1): number =>
  (Math.min(first, second) + 1) * BASE + Math.max(first, second) + 1;

/** The factors of a monomial, ascending. */
export const factorsOf = (key: number): [number, number] => [
  Math.floor(key / BASE) - 1,
  (key % BASE) - 1,
];

export const sizeText = ({ rows, cols }: Expression): string => `${rows}×${cols}`;

export function tabulated(
  rows: number,
  cols: number,
  entry: (i: number, j: number) => Polynomial,
): Expression {
  const entries: Polynomial[] = [];
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) entries.push(entry(i, j));
  return { rows, cols, entries };
}

const constant = (value: number): Polynomial => (value === 0 ? ZERO : new Map().set(0, value));

export function expression(operand: Operand): Expression {
  if (typeof operand === 'number') return { rows: 1, cols: 1, entries: [constant(operand)] };
  if ('entries' in operand) return operand;
  return { rows: operand.rows, cols: operand.cols, entries: Array.from(operand.data, constant) };
}

/** total ← total + a · b. */
function addProduct(total: Map<number, number>, a: Polynomial, b: Polynomial): void {
  if (a.size === 0 || b.size === 0) return;
  for (const [left, x] of a) {
    for (const [right, y] of b) {
      if (left !== 0 && right !== 0 && Math.max(left, right) >= BASE)
        throw new ExpressionError(
          'A product may have two variable factors at most. Give a part of it a variable of its own.',
        );
      const key = left === 0 || right === 0 ? left + right : monomial(left - 1, right - 1);
      const value = (total.get(key) ?? 0) + x * y;
      if (value === 0) total.delete(key);
      else total.set(key, value);
    }
  }
}

/** Σ left(k) · right(k) over k < count. */
function sumOfProducts(
  count: number,
  left: (k: number) => Polynomial,
  right: (k: number) => Polynomial,
): Polynomial {
  const total = new Map<number, number>();
  for (let k = 0; k < count; k++) addProduct(total, left(k), right(k));
  return total;
}

const ONE = constant(1);

function total(parts: readonly Polynomial[]): Polynomial {
  const nonzero = parts.filter((part) => part.size > 0);
  if (nonzero.length < 2) return nonzero[0] ?? ZERO;
  return sumOfProducts(
    nonzero.length,
    () => ONE,
    (k) => nonzero[k],
  );
}

/** The sum of matrices of one size. */
export function sum(...operands: Operand[]): Expression {
  const parts = operands.map(expression);
  const [{ rows, cols }] = parts;
  const other = parts.find((part) => part.rows !== rows || part.cols !== cols);
  if (other)
    throw new ExpressionError(`Cannot add a ${rows}×${cols} and a ${sizeText(other)} matrix.`);
  return tabulated(rows, cols, (i, j) => total(parts.map((part) => part.entries[i * cols + j])));
}

export const minus = (A: Operand, B: Operand): Expression => sum(A, times(-1, B));

/** The matrix product. A 1×1 factor scales the others. */
export const times = (...operands: Operand[]): Expression =>
  operands.map(expression).reduce((A, B) => {
    if (A.entries.length === 1) return scaled(A.entries[0], B);
    if (B.entries.length === 1) return scaled(B.entries[0], A);
    if (A.cols !== B.rows)
      throw new ExpressionError(`Cannot multiply a ${sizeText(A)} by a ${sizeText(B)} matrix.`);
    return tabulated(A.rows, B.cols, (i, j) =>
      sumOfProducts(
        A.cols,
        (k) => A.entries[i * A.cols + k],
        (k) => B.entries[k * B.cols + j],
      ),
    );
  });

function scaled(factor: Polynomial, { rows, cols, entries }: Expression): Expression {
  const scaleEntry = (entry: Polynomial) => {
    if (entry.size === 0) return ZERO;
    const product = new Map<number, number>();
    addProduct(product, factor, entry);
    return product;
  };
  return { rows, cols, entries: entries.map(scaleEntry) };
}

export function transposed(operand: Operand): Expression {
  const { rows, cols, entries } = expression(operand);
  return tabulated(cols, rows, (i, j) => entries[j * cols + i]);
}

/** A + Aᵀ. */
export const plusTransposed = (A: Operand): Expression => sum(A, transposed(A));

/** The `rows` × `cols` part of A whose first entry is (top, left). */
export function part(A: Operand, top: number, left: number, rows = 1, cols = 1): Expression {
  const whole = expression(A);
  if (top < 0 || left < 0 || top + rows > whole.rows || left + cols > whole.cols)
    throw new ExpressionError(`The index lies outside the ${sizeText(whole)} matrix.`);
  return tabulated(rows, cols, (i, j) => whole.entries[(top + i) * whole.cols + left + j]);
}

export function trace(operand: Operand): Expression {
  const A = expression(operand);
  if (A.rows !== A.cols) throw new ExpressionError(`A ${sizeText(A)} matrix has no trace.`);
  return tabulated(1, 1, () => total(A.entries.filter((_, k) => k % (A.cols + 1) === 0)));
}

/** ⟨A, B⟩ = Σ Aᵢⱼ Bᵢⱼ. */
export function innerProduct(left: Operand, right: Operand): Expression {
  const [A, B] = [expression(left), expression(right)];
  if (A.rows !== B.rows || A.cols !== B.cols)
    throw new ExpressionError(`Cannot pair a ${sizeText(A)} with a ${sizeText(B)} matrix.`);
  return tabulated(1, 1, () =>
    sumOfProducts(
      A.entries.length,
      (k) => A.entries[k],
      (k) => B.entries[k],
    ),
  );
}

/** Joins a table of matrices. `null` is a zero matrix that takes its size from its row and column. */
export function blocks(table: readonly (readonly (Operand | null)[])[]): Expression {
  const cells = table.map((row) => row.map((cell) => (cell === null ? null : expression(cell))));
  const widthOf = (j: number) => cells.find((row) => row[j])?.[j]?.cols ?? 1;
  const strips = cells.map((row, i) => {
    const height = row.find((cell) => cell)?.rows ?? 1;
    if (row.some((cell) => cell && cell.rows !== height))
      throw new ExpressionError(`The blocks in row ${i + 1} differ in height.`);
    const parts = row.map((cell, j) => cell ?? tabulated(height, widthOf(j), () => ZERO));
    return { height, width: parts.reduce((width, { cols }) => width + cols, 0), parts };
  });
  const cols = strips[0]?.width ?? 0;
  const entries: Polynomial[] = [];
  strips.forEach(({ height, width, parts }, row) => {
    if (width !== cols)
      throw new ExpressionError(`Row ${row + 1} is ${width} wide, and row 1 is ${cols} wide.`);
    for (let i = 0; i < height; i++)
      for (const A of parts)
        for (let j = 0; j < A.cols; j++) entries.push(A.entries[i * A.cols + j]);
  });
  return { rows: strips.reduce((rows, { height }) => rows + height, 0), cols, entries };
}

/** The symmetric matrix whose block row i, from the diagonal rightwards, is `upper[i]`. */
export function symmetricBlocks(upper: readonly (readonly (Operand | null)[])[]): Expression {
  const mirrored = (cell: Operand | null) => (cell === null ? null : transposed(cell));
  return blocks(
    upper.map((row, i) => [...upper.slice(0, i).map((above, j) => mirrored(above[i - j])), ...row]),
  );
}

/** The matrix that an expression takes at x. */
export function valueAt(operand: Operand, x: ArrayLike<number>): Matrix {
  const { rows, cols, entries } = expression(operand);
  return tabulate(rows, cols, (i, j) => {
    let value = 0;
    for (const [key, coefficient] of entries[i * cols + j]) {
      const [first, second] = factorsOf(key);
      value += coefficient * (first < 0 ? 1 : x[first]) * (second < 0 ? 1 : x[second]);
    }
    return value;
  });
}
