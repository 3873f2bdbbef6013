// The convex functions with kinks. Of constants they are computed; of variables they are epigraphs.
import { symmetricEigenvalues } from '../../../linalg/hermitian';
import { isFiniteMatrix, normFrobenius, symmetricPart, type Matrix } from '../../../linalg/matrix';
import { svd } from '../../../linalg/svd';
import { InputError } from '../../../lti/inputError';
import { blocks, expression, minus, transposed, valueAt } from '../../../optim/sdp/expression';
import type { Algebra } from './algebra';
import { column, isConstant, isVector, mapped, requireSquare, scalar } from './values';
import { timesIdentity, type Value } from './values';

export const largestEntry = ({ data }: Matrix): number =>
  data.reduce((a, b) => Math.max(a, b), -Infinity);

/** Of the symmetric part. */
export const largestEigenvalue = (M: Matrix): number =>
  isFiniteMatrix(M) ? (symmetricEigenvalues(symmetricPart(M))[0] ?? -Infinity) : NaN;

export const sumOfSquares = (algebra: Algebra, A: Value): Value =>
  algebra.total(algebra.apply('.*', A, A).entries);

export function maximum({ terms }: Algebra, A: Value, name = 'max'): Value {
  if (isConstant(A)) return expression(largestEntry(valueAt(A, [])));
  return terms.convex(name, (t) =>
    terms.negativeEntries(mapped(A, (entry) => minus(scalar(entry), t).entries[0])),
  );
}

export const absolute = (algebra: Algebra, A: Value, name = 'abs'): Value =>
  mapped(A, (entry) => {
    const signs = column([entry, ...algebra.negative(scalar(entry)).entries]);
    return maximum(algebra, signs, name).entries[0];
  });

export function lambdaMax({ terms, budget }: Algebra, A: Value, name = 'lambda_max'): Value {
  budget.spend(requireSquare(A, name).rows ** 3 / 8);
  if (isConstant(A)) return expression(largestEigenvalue(valueAt(A, [])));
  return terms.convex(name, (t) => terms.negative(minus(A, timesIdentity(t, A.rows))));
}

/** σ̄(A) ≤ t is [t·I A; Aᵀ t·I] ⪰ 0. */
function imposeSpectralNorm({ terms, budget }: Algebra, A: Value, t: Value): void {
  budget.allocate(A.rows + A.cols, A.rows + A.cols);
  const below = (n: number) => timesIdentity(minus(0, t), n);
  terms.negative(
    blocks([
      [below(A.rows), A],
      [transposed(A), below(A.cols)],
    ]),
  );
}

function euclideanNorm(algebra: Algebra, A: Value): Value {
  if (isConstant(A)) return expression(normFrobenius(valueAt(A, [])));
  const { terms } = algebra;
  const impose = (t: Value) => {
    terms.use(A, () => false);
    if (terms.isAffine(A)) terms.builder.normBelow(A, t);
    else imposeSpectralNorm(algebra, column(A.entries), t);
  };
  return terms.convex('norm', impose, () => sumOfSquares(algebra, A));
}

function spectralNorm(algebra: Algebra, A: Value): Value {
  if (!isConstant(A)) return algebra.terms.convex('norm', (t) => imposeSpectralNorm(algebra, A, t));
  const M = valueAt(A, []);
  algebra.budget.spend(M.data.length * Math.min(M.rows, M.cols));
  return expression(isFiniteMatrix(M) ? (svd(M).sigma[0] ?? 0) : NaN);
}

/** The sum of each column, as a row. */
export function columnSums(algebra: Algebra, A: Value): Value {
  return algebra.multiply(
    expression({ rows: 1, cols: A.rows, data: new Float64Array(A.rows).fill(1) }),
    A,
  );
}

/** MATLAB's norms. `kind` is 1, 2, Infinity or "fro". */
export function norm(algebra: Algebra, A: Value, kind: number | string): Value {
  if (kind === 'fro' || (kind === 2 && isVector(A))) return euclideanNorm(algebra, A);
  if (kind === 2) return spectralNorm(algebra, A);
  if (kind !== 1 && kind !== Infinity && kind !== 'inf') {
    throw new InputError(`There is no norm ${kind}. Choose 1, 2, inf or 'fro'.`);
  }
  const sizes = absolute(algebra, isVector(A) ? column(A.entries) : A, 'norm');
  return maximum(algebra, columnSums(algebra, kind === 1 ? sizes : transposed(sizes)), 'norm');
}
