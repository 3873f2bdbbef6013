import { NumericalError } from '../../../linalg/errors';
import { solve } from '../../../linalg/lu';
import { identity } from '../../../linalg/matrix';
import { InputError } from '../../../lti/inputError';
import { expression, sizeText, sum, times, type Polynomial } from '../../../optim/sdp/expression';
import { Budget } from './limits';
import type { Curve } from './smooth';
import type { Operator } from './syntax';
import { Terms } from './terms';
import { constantOf, IDENTITY, isConstant, isQuadratic, isScalar, mapped } from './values';
import { matched, numberIn, numberOf, polynomial, requireSquare, scalar } from './values';
import { sized, termsIn, timesIdentity, type Value } from './values';

const powerCurve =
  (n: number): Curve =>
  (t) => [t ** n, n * t ** (n - 1), n * (n - 1) * t ** (n - 2)];

/** The number of products of two terms in A · B, and something for those of zeros. */
function costOfProduct(A: Value, B: Value): number {
  if (isScalar(A) || isScalar(B))
    return termsIn(A) * termsIn(B) + A.entries.length + B.entries.length;
  const inColumn = new Float64Array(A.cols);
  A.entries.forEach(({ size }, k) => (inColumn[k % A.cols] += size));
  const zeros = (A.entries.length * B.cols) / 8;
  return B.entries.reduce(
    (cost, { size }, k) => cost + size * inColumn[Math.floor(k / B.cols)],
    zeros,
  );
}

/** Arithmetic on values. Constants give constants; what exceeds degree two becomes a smooth term. */
export class Algebra {
  readonly budget = new Budget();
  readonly terms = new Terms();

  apply(operator: Operator, A: Value, B: Value): Value {
    switch (operator) {
      case '+':
        return this.add(A, B);
      case '-':
        return this.add(A, this.negative(B));
      case '*':
        return this.multiply(A, B);
      case '/':
        return this.multiply(A, this.inverse(B));
      case '\\':
        return this.multiply(this.inverse(A), B);
      case '^':
        return this.matrixPower(A, B);
      case '.*':
        return this.entrywise(A, B, (a, b) => this.multiply(a, b));
      case './':
        return this.entrywise(A, B, (a, b) => this.multiply(a, this.inverse(b)));
      case '.^':
        return this.entrywise(A, B, (a, b) => this.power(a, b));
    }
  }

  add(A: Value, B: Value): Value {
    const [left, right] = matched(A, B, 'add');
    this.budget.spend(left.entries.length + termsIn(left) + termsIn(right));
    return { ...sum(left, right), identity: A.identity && B.identity };
  }

  /** The sum of many polynomials, in time proportional to their terms. */
  total(entries: readonly Polynomial[]): Value {
    const row = { rows: 1, cols: entries.length, entries };
    return this.multiply(row, {
      ...mapped(row, () => IDENTITY.entries[0]),
      rows: row.cols,
      cols: 1,
    });
  }

  negative(A: Value): Value {
    return this.multiply(expression(-1), A);
  }

  multiply(A: Value, B: Value): Value {
    if (!isScalar(A) && !isScalar(B)) {
      if (A.cols !== B.rows) {
        throw new InputError(
          `Cannot multiply a ${sizeText(A)} by a ${sizeText(B)} matrix. Transpose one with ', or write .* for entry by entry.`,
        );
      }
      this.budget.allocate(A.rows, B.cols);
    }
    const [left, right] =
      isConstant(A) || isConstant(B) ? [A, B] : [this.affine(A), this.affine(B)];
    this.budget.spend(costOfProduct(left, right));
    const product = times(left, right);
    return { ...product, identity: isScalar(A) && isScalar(B) && (A.identity || B.identity) };
  }

  inverse(A: Value): Value {
    if (isScalar(A)) return this.curve(A, powerCurve(-1));
    if (!isConstant(A)) {
      throw new InputError(
        "A matrix with variables has no inverse here. Use a Schur complement: B'*inv(A)*B <= C is [C B'; B A] >= 0.",
      );
    }
    const M = constantOf(requireSquare(A, 'Inverting'), 'The matrix');
    this.budget.spend(M.rows ** 3 / 8);
    try {
      return expression(solve(M, identity(M.rows)));
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      throw new InputError('This matrix is singular, so it has no inverse.');
    }
  }

  /** A smooth function of each entry. */
  curve(A: Value, curve: Curve): Value {
    this.budget.spend(A.entries.length + termsIn(A));
    return mapped(A, (entry) => {
      const value = numberIn(entry);
      return value === undefined ? this.terms.smooth(curve, entry) : polynomial(curve(value)[0]);
    });
  }

  entrywise(A: Value, B: Value, combine: (a: Value, b: Value) => Value): Value {
    const [left, right] = matched(A, B, 'combine');
    return mapped(left, (entry, k) => combine(scalar(entry), scalar(right.entries[k])).entries[0]);
  }

  /** A with an intermediate in place of each quadratic entry, so that it can be a factor. */
  private affine(A: Value): Value {
    const same: Curve = (t) => [t, 1, 0];
    return mapped(A, (entry) => (isQuadratic(entry) ? this.terms.smooth(same, entry) : entry));
  }

  private power(base: Value, exponent: Value): Value {
    if (isConstant(base) && !isConstant(exponent)) {
      const b = numberOf(base, 'The base');
      return this.curve(exponent, (t) => [b ** t, b ** t * Math.log(b), b ** t * Math.log(b) ** 2]);
    }
    const n = numberOf(exponent, 'The exponent of a variable');
    if (n === 2) return this.terms.squareOf(base) ?? this.multiply(base, base);
    return n === 1 ? base : n === 0 ? expression(1) : this.curve(base, powerCurve(n));
  }

  private matrixPower(A: Value, exponent: Value): Value {
    if (!isScalar(sized(exponent)))
      throw new InputError('An exponent must be a number. Write .^ for entry by entry.');
    if (isScalar(A)) return { ...this.power(scalar(A.entries[0]), exponent), identity: A.identity };
    const n = numberOf(exponent, 'The exponent of a matrix');
    if (A.rows !== A.cols || !Number.isInteger(n)) {
      throw new InputError(
        '^ takes a square matrix to a whole power. Write .^ for entry by entry.',
      );
    }
    const factor = n < 0 ? this.inverse(A) : A;
    let result = timesIdentity(IDENTITY, A.rows);
    for (let k = 0; k < Math.abs(n); k++) result = this.multiply(result, factor);
    return result;
  }
}
