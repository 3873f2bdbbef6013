import { identity, type Matrix } from '../../linalg/matrix';
import {
  expression,
  ExpressionError,
  factorsOf,
  minus,
  monomial,
  sizeText,
  tabulated,
  times,
  type Expression,
  type Operand,
  type Polynomial,
} from './expression';
import {
  isAffine,
  type BilinearTerm,
  type Block,
  type Cone,
  type LinearTerm,
  type Problem,
  type Scalar,
} from './problem';

/** Limits on the eigenvalues of a symmetric variable. `strict` ones hold at every iterate of PENNON. */
export interface EigenvalueBounds {
  readonly lower?: number;
  readonly upper?: number;
  readonly strict?: boolean;
}

/**
 * Collects variables and constraints into a `Problem`:
 *
 *     const model = new Builder();
 *     const P = model.symmetric(n, { lower: 1 });
 *     model.below(plusTransposed(times(P, A)), 0);
 *     const { x } = finish(interiorPoint(model.minimise(trace(P))));
 *     valueAt(P, x);
 */
export class Builder {
  private count = 0;
  private readonly blocks: Block[] = [];
  private readonly inequalities: Scalar[] = [];
  private readonly equalities: Scalar[] = [];
  private readonly cones: Cone[] = [];

  /** The number of scalar variables so far, which is the index of the next one. */
  get variables(): number {
    return this.count;
  }

  scalar(): Expression {
    return this.matrix(1, 1);
  }

  /** A full matrix variable, stored by rows. */
  matrix(rows: number, cols: number): Expression {
    return tabulated(rows, cols, () => variable(this.count++));
  }

  /** A symmetric variable, stored as its upper triangle by columns: a₁₁, a₁₂, a₂₂, a₁₃, … */
  symmetric(n: number, { lower, upper, strict }: EigenvalueBounds = {}): Expression {
    const first = this.count;
    this.count += (n * (n + 1)) / 2;
    const index = (row: number, col: number) => first + (col * (col + 1)) / 2 + row;
    const X = tabulated(n, n, (i, j) => variable(index(Math.min(i, j), Math.max(i, j))));
    if (lower !== undefined) this.below(lower, X, { strict });
    if (upper !== undefined) this.below(X, upper, { strict });
    return X;
  }

  /** A ⪯ B. Beside a larger matrix, a 1×1 side stands for that multiple of I. */
  below(A: Operand, B: Operand, { strict = false } = {}): void {
    const gap = gapBetween(A, B, ({ rows }) => identity(rows));
    if (gap.rows !== gap.cols)
      throw new ExpressionError(`A matrix inequality must be square, not ${sizeText(gap)}.`);
    if (!isSymmetric(gap)) throw new ExpressionError('A matrix inequality must be symmetric.');
    if (gap.rows === 1 && !strict) this.inequalities.push(scalarOf(gap));
    else if (gap.rows > 0) this.blocks.push({ ...blockOf(gap), strict });
  }

  /** A ≤ B, entry by entry. A 1×1 side stands for every entry. */
  entriesBelow(A: Operand, B: Operand): void {
    for (const entry of distinctEntries(gapBetween(A, B, ones))) this.inequalities.push(entry);
  }

  /** A = B, entry by entry. A 1×1 side stands for every entry. */
  equal(A: Operand, B: Operand): void {
    for (const entry of distinctEntries(gapBetween(A, B, ones))) this.equalities.push(entry);
  }

  /** The Euclidean norm of all entries of A is at most `bound`. */
  normBelow(A: Operand, bound: Operand): void {
    const cone = { vector: expression(A).entries.map(scalarFrom), bound: scalarOf(bound) };
    if (!cone.vector.every(isAffine) || !isAffine(cone.bound))
      throw new ExpressionError('A norm and its bound may not hold products of variables.');
    this.cones.push(cone);
  }

  /** The problem as it stands. The builder can go on to make others. */
  minimise(objective: Operand): Problem {
    return {
      variables: this.count,
      objective: scalarOf(objective),
      blocks: [...this.blocks],
      inequalities: [...this.inequalities],
      equalities: [...this.equalities],
      cones: [...this.cones],
    };
  }

  /** The x at which these variables take these values, and all others are zero. */
  point(values: readonly (readonly [Expression, Matrix | number])[]): Float64Array {
    const x = new Float64Array(this.count);
    for (const [{ entries }, value] of values) {
      entries.forEach((entry, k) => {
        for (const [key, coefficient] of entry) {
          const index = factorsOf(key)[1];
          if (index >= 0)
            x[index] = (typeof value === 'number' ? value : value.data[k]) / coefficient;
        }
      });
    }
    return x;
  }
}

const variable = (index: number): Polynomial => new Map().set(monomial(index), 1);

const ones = ({ rows, cols }: Expression): Matrix => ({
  rows,
  cols,
  data: new Float64Array(rows * cols).fill(1),
});

/** A − B, where a 1×1 side is first multiplied by the `unit` of the other. */
function gapBetween(left: Operand, right: Operand, unit: (like: Expression) => Matrix): Expression {
  const [A, B] = [expression(left), expression(right)];
  const spread = (side: Expression, other: Expression) =>
    side.entries.length === 1 ? times(side, unit(other)) : side;
  const [wideA, wideB] = [spread(A, B), spread(B, A)];
  if (wideA.rows !== wideB.rows || wideA.cols !== wideB.cols)
    throw new ExpressionError(`Cannot compare a ${sizeText(A)} with a ${sizeText(B)} matrix.`);
  return minus(wideA, wideB);
}

/** Whether A = Aᵀ, but for the rounding of its largest coefficient. */
function isSymmetric({ rows: n, cols, entries }: Expression): boolean {
  if (n !== cols) return false;
  let largest = 0;
  let asymmetry = 0;
  entries.forEach((entry, k) => {
    const mirror = entries[(k % n) * n + Math.floor(k / n)];
    for (const [key, value] of entry) {
      largest = Math.max(largest, Math.abs(value));
      asymmetry = Math.max(asymmetry, Math.abs(value - (mirror.get(key) ?? 0)));
    }
  });
  return !(asymmetry > 1e-10 * largest);
}

/** The entries that are not identically zero, and of a symmetric matrix those of one triangle. */
function distinctEntries(A: Expression): Scalar[] {
  const symmetric = isSymmetric(A);
  return A.entries
    .filter((entry, k) => entry.size > 0 && !(symmetric && k % A.cols < Math.floor(k / A.cols)))
    .map(scalarFrom);
}

const emptyTriangle = (): Record<'rows' | 'cols' | 'values', number[]> => ({
  rows: [],
  cols: [],
  values: [],
});

/** A 1×1 expression as a function of x. */
export function scalarOf(operand: Operand): Scalar {
  const A = expression(operand);
  if (A.entries.length !== 1)
    throw new ExpressionError(`A number is needed here, not a ${sizeText(A)} matrix.`);
  return scalarFrom(A.entries[0]);
}

function scalarFrom(polynomial: Polynomial): Scalar {
  const [variables, coefficients]: number[][] = [[], []];
  const products = emptyTriangle();
  for (const [key, value] of polynomial) {
    const [first, second] = factorsOf(key);
    if (first >= 0) {
      products.rows.push(first);
      products.cols.push(second);
      products.values.push(value);
    } else if (second >= 0) {
      variables.push(second);
      coefficients.push(value);
    }
  }
  return { constant: polynomial.get(0) ?? 0, variables, coefficients, products };
}

function blockOf({ rows: size, entries }: Expression): Block {
  const terms = new Map<number, ReturnType<typeof emptyTriangle>>();
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) {
      for (const [key, value] of entries[i * size + j]) {
        let term = terms.get(key);
        if (!term) terms.set(key, (term = emptyTriangle()));
        term.rows.push(i);
        term.cols.push(j);
        term.values.push(value);
      }
    }
  }
  const linear: LinearTerm[] = [];
  const bilinear: BilinearTerm[] = [];
  for (const [key, { rows, cols, values }] of [...terms].sort(([a], [b]) => a - b)) {
    const [first, second] = factorsOf(key);
    if (first >= 0) bilinear.push({ first, second, rows, cols, values });
    else if (second >= 0) linear.push({ variable: second, rows, cols, values });
  }
  return { size, constant: terms.get(0) ?? emptyTriangle(), linear, bilinear };
}
