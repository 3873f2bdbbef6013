import { eigenvalues } from '../../../linalg/eigenvalues';
import { fromRows, isFiniteMatrix, range, tabulate } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { blocks, expression, sizeText, tabulated, transposed } from '../../../optim/sdp/expression';
import type { Algebra } from './algebra';
import { absolute, columnSums, lambdaMax, maximum, sumOfSquares } from './convex';
import type { Curve } from './smooth';
import { column, constantOf, countOf, diagonalOf, isVector, numberOf } from './values';
import { requireSquare, scalar, ZERO, type Value } from './values';

export interface Builtin {
  /** How it is called. Those in [ ] may be left out, and … allows any number. */
  readonly inputs: string;
  run(algebra: Algebra, inputs: readonly Value[]): Value;
}

const builtin = (inputs: string, run: Builtin['run']): Builtin => ({ inputs, run });
const smooth = (curve: Curve) => builtin('X', (algebra, [X]) => algebra.curve(X, curve));

const stepwise = (f: (t: number) => number) =>
  builtin('X', ({ budget }, [X]) => {
    const { rows, cols, data } = constantOf(X, 'What is rounded');
    budget.allocate(rows, cols);
    return expression({ rows, cols, data: data.map(f) });
  });

const filled = (entry: (i: number, j: number) => number) =>
  builtin('m[, n]', ({ budget }, inputs) => {
    const pair = inputs.length === 1 && inputs[0].entries.length === 2;
    const sizes = pair ? inputs[0].entries.map(scalar) : inputs;
    const [rows, cols = rows] = sizes.map((size) => countOf(size, 'A size'));
    budget.allocate(rows, cols);
    return expression(tabulate(rows, cols, entry));
  });

const diagonalEntries = ({ rows, cols, entries }: Value) =>
  range(Math.min(rows, cols)).map((i) => entries[i * cols + i]);

function dimensionOf(value: Value): number {
  const dimension = numberOf(value, 'The dimension');
  if (dimension === 1 || dimension === 2) return dimension;
  throw new InputError('The dimension must be 1 for rows or 2 for columns.');
}

/** The largest entry of a vector or of each column, or the larger of two values entry by entry. */
function largest(algebra: Algebra, [A, B]: readonly Value[], name: string): Value {
  const of = (entries: Value['entries']) => maximum(algebra, column(entries), name);
  algebra.budget.spend(A.entries.length);
  if (B) return algebra.entrywise(A, B, (a, b) => of([...a.entries, ...b.entries]));
  if (isVector(A)) return of(A.entries);
  const columnOf = (j: number) => range(A.rows).map((i) => A.entries[i * A.cols + j]);
  return tabulated(1, A.cols, (_, j) => of(columnOf(j)).entries[0]);
}

function kronecker(algebra: Algebra, [A, B]: readonly Value[]): Value {
  algebra.budget.allocate(A.rows * B.rows, A.cols * B.cols);
  const block = (k: number) => algebra.multiply(scalar(A.entries[k]), B);
  return blocks(range(A.rows).map((i) => range(A.cols, i * A.cols).map(block)));
}

function blockDiagonal({ budget }: Algebra, parts: readonly Value[]): Value {
  const total = (side: 'rows' | 'cols') => parts.reduce((sum, part) => sum + part[side], 0);
  budget.allocate(total('rows'), total('cols'));
  return blocks(parts.map((part, i) => parts.map((_, j) => (i === j ? part : null))));
}

function reshape({ budget }: Algebra, [A, ...sizes]: readonly Value[]): Value {
  const [rows, cols] = sizes.map((size) => countOf(size, 'A size'));
  budget.allocate(rows, cols);
  if (rows * cols === A.entries.length)
    return transposed({ ...transposed(A), rows: cols, cols: rows });
  throw new InputError(`A ${sizeText(A)} matrix has not the entries of a ${rows}×${cols} one.`);
}

/** Ascending. If any is complex, a second column holds the imaginary parts. */
function spectrum({ budget }: Algebra, [A]: readonly Value[]): Value {
  const M = constantOf(requireSquare(A, 'eig'), 'Outside "show", and unlike lambda_max, eig');
  if (!isFiniteMatrix(M)) throw new InputError('eig needs finite numbers.');
  budget.spend(M.rows ** 3 / 2);
  const values = eigenvalues(M).sort((a, b) => a.re - b.re);
  const size = values.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
  const real = values.every(({ im }) => Math.abs(im) <= 1e-12 * size);
  return expression(fromRows(values.map(({ re, im }) => (real ? [re] : [re, im]))));
}

const negated = (algebra: Algebra, inputs: readonly Value[]) =>
  inputs.map((A) => algebra.negative(A));

/** All functions but `norm`, which also takes a word. */
export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    eye: filled((i, j) => Number(i === j)),
    zeros: filled(() => 0),
    ones: filled(() => 1),
    linspace: builtin('from, to, n', ({ budget }, [from, to, count]) => {
      const [a, b, n] = [numberOf(from, 'An end'), numberOf(to, 'An end'), countOf(count, 'n')];
      budget.allocate(1, n);
      return expression(tabulate(1, n, (_, k) => (k === n - 1 ? b : a + ((b - a) * k) / (n - 1))));
    }),
    size: builtin('X[, dimension]', (_, [{ rows, cols }, dimension]) =>
      expression(dimension ? [rows, cols][dimensionOf(dimension) - 1] : fromRows([[rows, cols]])),
    ),
    length: builtin('X', (_, [X]) => expression(X.entries.length && Math.max(X.rows, X.cols))),
    diag: builtin('X', ({ budget }, [X]) => {
      if (!isVector(X)) return column(diagonalEntries(X));
      budget.allocate(X.entries.length, X.entries.length);
      return diagonalOf(X.entries);
    }),
    blkdiag: builtin('A, …', blockDiagonal),
    kron: builtin('A, B', kronecker),
    reshape: builtin('X, m, n', reshape),
    He: builtin('X', (algebra, [X]) => algebra.add(requireSquare(X, 'He'), transposed(X))),
    inv: builtin('X', (algebra, [X]) => algebra.inverse(X)),
    eig: builtin('X', spectrum),
    trace: builtin('X', (algebra, [X]) =>
      algebra.total(diagonalEntries(requireSquare(X, 'trace'))),
    ),
    sum: builtin('X[, dimension]', (algebra, [X, dimension]) => {
      if (X.entries.length === 0) return scalar(ZERO);
      const down = dimension ? dimensionOf(dimension) === 1 : X.rows > 1;
      return down ? columnSums(algebra, X) : transposed(columnSums(algebra, transposed(X)));
    }),
    sumsq: builtin('X', (algebra, [X]) => sumOfSquares(algebra, X)),
    abs: builtin('X', (algebra, [X]) => absolute(algebra, X)),
    max: builtin('X[, Y]', (algebra, inputs) => largest(algebra, inputs, 'max')),
    min: builtin('X[, Y]', (algebra, inputs) =>
      algebra.negative(largest(algebra, negated(algebra, inputs), 'min')),
    ),
    lambda_max: builtin('X', (algebra, [X]) => lambdaMax(algebra, X)),
    lambda_min: builtin('X', (algebra, [X]) =>
      algebra.negative(lambdaMax(algebra, algebra.negative(X), 'lambda_min')),
    ),
    sqrt: smooth((t) => [Math.sqrt(t), 0.5 / Math.sqrt(t), -0.25 / t ** 1.5]),
    exp: smooth((t) => [Math.exp(t), Math.exp(t), Math.exp(t)]),
    log: smooth((t) => [Math.log(t), 1 / t, -1 / t ** 2]),
    sin: smooth((t) => [Math.sin(t), Math.cos(t), -Math.sin(t)]),
    cos: smooth((t) => [Math.cos(t), -Math.sin(t), -Math.cos(t)]),
    tanh: smooth((t) => [Math.tanh(t), Math.cosh(t) ** -2, -2 * Math.tanh(t) * Math.cosh(t) ** -2]),
    floor: stepwise(Math.floor),
    ceil: stepwise(Math.ceil),
    round: stepwise((t) => Math.sign(t) * Math.round(Math.abs(t))),
    mod: builtin('X, Y', (algebra, [X, Y]) =>
      algebra.entrywise(X, Y, (x, y) => {
        const [a, b] = [x, y].map((value) => numberOf(value, 'mod'));
        return expression(b === 0 ? a : a - b * Math.floor(a / b));
      }),
    ),
  }),
);

/** Refuses a call with too few or too many inputs. */
export function requireInputs(name: string, inputs: string, given: number): void {
  const count = (list: string) => list.split(',').length;
  const least = count(inputs.replace(/\[.*|, …/, ''));
  if (given >= least && (given <= count(inputs) || inputs.includes('…'))) return;
  throw new InputError(`Write ${name}(${inputs}).`);
}
