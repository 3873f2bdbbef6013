import { cholesky } from '../../linalg/cholesky';
import { symmetricEigen } from '../../linalg/hermitian';
import { solve } from '../../linalg/lu';
import {
  diagonal,
  multiply,
  product,
  symmetricPart,
  transpose,
  type Matrix,
} from '../../linalg/matrix';

/** The elementary symmetric functions e₀ … e_degree of the values. */
function symmetricFunctions(values: readonly number[], degree: number): number[] {
  const e = Array.from({ length: degree + 1 }, (_, j) => Number(j === 0));
  for (const value of values) for (let j = degree; j > 0; j--) e[j] += value * e[j - 1];
  return e;
}

/**
 * f = e_{k+1} / e_k of the eigenvalues of XY − I, with its derivatives by X and Y. It is about the sum of all but
 * the k largest, and zero exactly when the rank is k at most (Ankelhed, Helmersson and Hansson). The eigenvalues
 * are those of LᵀXL − I with Y = LLᵀ. Nothing unless all are positive.
 */
export function rankMeasure(
  X: Matrix,
  Y: Matrix,
  k: number,
): { value: number; byX: Matrix; byY: Matrix } | undefined {
  const L = cholesky(Y);
  if (!L) return undefined;
  const { values, vectors } = symmetricEigen(symmetricPart(product(transpose(L), X, L)));
  const lambda = Array.from(values, (value) => value - 1);
  if (!lambda.every((value) => value > 0)) return undefined;
  const e = symmetricFunctions(lambda, k + 1);
  const value = e[k + 1] / e[k] || 0;
  const slopes = lambda.map((_, i) => {
    const rest = symmetricFunctions(lambda.toSpliced(i, 1), k);
    return (rest[k] - value * (rest[k - 1] ?? 0)) / e[k] || 0;
  });
  const outer = (V: Matrix, weights: readonly number[]) =>
    product(V, diagonal(weights), transpose(V));
  return {
    value,
    byX: outer(multiply(L, vectors), slopes),
    byY: outer(
      solve(transpose(L), vectors),
      slopes.map((slope, i) => slope * values[i]),
    ),
  };
}
