// The values of the language: matrices of polynomials, of which constants are a special case.
import type { Matrix } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import {
  expression,
  factorsOf,
  sizeText,
  tabulated,
  valueAt,
  type Expression,
  type Polynomial,
} from '../../../optim/sdp/expression';

export interface Value extends Expression {
  /** Whether it is its one entry times I, of whatever size fits. */
  readonly identity?: boolean;
}

export const polynomial = (value: number): Polynomial => expression(value).entries[0];
export const ZERO = polynomial(0);
export const IDENTITY: Value = { ...expression(1), identity: true };

export const scalar = (entry: Polynomial): Value => ({ rows: 1, cols: 1, entries: [entry] });
export const column = (entries: readonly Polynomial[]): Value => ({
  rows: entries.length,
  cols: 1,
  entries,
});
export const mapped = (A: Value, change: (entry: Polynomial, k: number) => Polynomial): Value => ({
  ...A,
  entries: A.entries.map(change),
});

export const isScalar = ({ entries }: Value): boolean => entries.length === 1;
export const isVector = ({ rows, cols }: Value): boolean => rows === 1 || cols === 1;

/** The number that a polynomial is, unless it holds a variable. */
export const numberIn = (entry: Polynomial): number | undefined =>
  entry.size === 0 ? 0 : entry.size === 1 ? entry.get(0) : undefined;

export const isConstant = ({ entries }: Value): boolean =>
  entries.every((entry) => numberIn(entry) !== undefined);

export const isQuadratic = (entry: Polynomial): boolean =>
  [...entry.keys()].some((key) => factorsOf(key)[0] >= 0);

export const termsIn = ({ entries }: Value): number =>
  entries.reduce((count, { size }) => count + size, 0);

export const everyCoefficient = ({ entries }: Value, test: (value: number) => boolean): boolean =>
  entries.every((entry) => [...entry.values()].every(test));

/** Refuses an I whose size nothing tells. */
export function sized(A: Value): Value {
  if (A.identity) throw new InputError('Nothing tells the size of I here. Write eye(n).');
  return A;
}

/** `what` begins a sentence, as in "The size". */
export function constantOf(A: Value, what: string): Matrix {
  if (!isConstant(sized(A))) throw new InputError(`${what} may not depend on a variable.`);
  return valueAt(A, []);
}

export function numberOf(A: Value, what: string): number {
  if (!isScalar(A)) throw new InputError(`${what} must be a number, not a ${sizeText(A)} matrix.`);
  return constantOf(A, what).data[0];
}

export function countOf(A: Value, what: string): number {
  const count = numberOf(A, what);
  if (Number.isInteger(count) && count >= 0) return count;
  throw new InputError(`${what} must be a whole number from 0 up, not ${count}.`);
}

export function requireSquare(A: Value, what: string): Value {
  if (A.rows === A.cols) return A;
  throw new InputError(`${what} needs a square matrix, not a ${sizeText(A)} one.`);
}

export const diagonalOf = (entries: readonly Polynomial[]): Value =>
  tabulated(entries.length, entries.length, (i, j) => (i === j ? entries[i] : ZERO));

/** The n×n matrix with the one entry of A along its diagonal. */
export const timesIdentity = (A: Value, n: number): Value =>
  diagonalOf(new Array<Polynomial>(n).fill(A.entries[0]));

/** Brings two operands to one size: I takes the other's, and a single row or column repeats. */
export function matched(A: Value, B: Value, verb: string): [Value, Value] {
  const fitted = (M: Value, other: Value) =>
    M.identity && !other.identity ? timesIdentity(M, requireSquare(other, 'I').rows) : M;
  const [left, right] = [fitted(A, B), fitted(B, A)];
  const common = (a: number, b: number) => (a === 1 ? b : b === 1 || a === b ? a : NaN);
  const [rows, cols] = [common(left.rows, right.rows), common(left.cols, right.cols)];
  const fits = (M: Value) => M.rows === rows && M.cols === cols;
  // A row against a column is far more often a missing transpose than a wish for a table.
  if (!fits(left) && !fits(right)) {
    throw new InputError(
      `Cannot ${verb} a ${sizeText(A)} and a ${sizeText(B)} matrix. Check the sizes, and for a missing '.`,
    );
  }
  const spread = (M: Value) =>
    fits(M) ? M : tabulated(rows, cols, (i, j) => M.entries[(i % M.rows) * M.cols + (j % M.cols)]);
  return [spread(left), spread(right)];
}
