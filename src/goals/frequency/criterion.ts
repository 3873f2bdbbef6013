import { complexVector, complexZeros } from '../../linalg/complex';
import type { ComplexMatrix, ComplexVector } from '../../linalg/complex';
import {
  dominantSingularVectors,
  leadingSingularValues,
  leadingSingularVectors,
} from '../../linalg/gram';
import { blockDiagonal, range } from '../../linalg/matrix';
import { complexSvd, largestSingularValue } from '../../linalg/svd';
import { levelCrossings } from '../../lti/frequency/levelSet';
import type { Weight } from '../../lti/frequency/weight';
import { series, type StateSpace } from '../../lti/system';
import { once } from '../../optim/pieces';

/** A smooth function of T at one frequency, which changes by Σ Re(uᴴ dT v). */
export interface Branch {
  readonly value: number;
  readonly directions: readonly (readonly [u: ComplexVector, v: ComplexVector])[];
}

/** A function of the frequency response, whose peak a goal bounds. */
export interface Criterion {
  /** The weights that it applies, whose poles and corners the search must respect. */
  readonly weights: readonly Weight[];
  value(T: ComplexMatrix, frequency: number): number;
  /** The branches whose maximum is the value, highest first. */
  branches(T: ComplexMatrix, frequency: number): Branch[];
  /** An upper bound on the value, given bounds on the sizes of T's entries. */
  ceiling?(sizes: ComplexMatrix, frequency: number): number;
  /** Whether the value obeys the triangle inequality. */
  readonly isNorm?: boolean;
  /** Every frequency at which the value could equal `level`, if that can be computed. */
  crossings?(system: StateSpace, level: number): number[] | undefined;
}

/** Column k of M, with entry i multiplied by factor(i). */
export function column(M: ComplexMatrix, k: number, factor: (i: number) => number): ComplexVector {
  const vector = complexVector(M.rows);
  for (let i = 0; i < M.rows; i++) {
    vector.re[i] = factor(i) * M.re[i * M.cols + k];
    vector.im[i] = factor(i) * M.im[i * M.cols + k];
  }
  return vector;
}

/** diag(rows) · T · diag(cols); a missing factor is 1. */
export function scaledMatrix(
  T: ComplexMatrix,
  rows: ArrayLike<number>,
  cols: ArrayLike<number>,
): ComplexMatrix {
  const M = complexZeros(T.rows, T.cols);
  for (let i = 0, k = 0; i < T.rows; i++) {
    for (let j = 0; j < T.cols; j++, k++) {
      const factor = (i < rows.length ? rows[i] : 1) * (j < cols.length ? cols[j] : 1);
      M.re[k] = factor * T.re[k];
      M.im[k] = factor * T.im[k];
    }
  }
  return M;
}

export const productAt = (weights: readonly Weight[], frequency: number): number =>
  weights.reduce((product, weight) => product * weight.at(frequency), 1);

/** The system followed by one weight on each output, or preceded by one on each input. */
function filtered(
  system: StateSpace | undefined,
  weights: readonly Weight[],
  side: 'rows' | 'cols',
) {
  const parts = weights.flatMap(({ realisation }) => realisation ?? []);
  if (!system || parts.length < weights.length) return undefined;
  if (parts.length === 0) return system;
  const [A, B, C, D] = (['A', 'B', 'C', 'D'] as const).map((M) =>
    blockDiagonal(parts.map((p) => p[M])),
  );
  return side === 'rows' ? series(system, { A, B, C, D }) : series({ A, B, C, D }, system);
}

/** Where a singular value of the weighted system equals `level`. */
function weightedCrossings(
  system: StateSpace | undefined,
  common: readonly Weight[],
  level: number,
) {
  const weighted = common.reduce((partial, weight) => {
    const { rows = 0, cols = 0 } = partial?.D ?? {};
    return filtered(
      partial,
      Array(Math.min(rows, cols)).fill(weight),
      rows < cols ? 'rows' : 'cols',
    );
  }, system);
  return weighted && levelCrossings(weighted, level);
}

/** A singular value, whose vectors are found only if they are needed. */
class GainBranch implements Branch {
  constructor(
    readonly value: number,
    private readonly vectors: () => [ComplexVector, ComplexVector],
  ) {}

  get directions() {
    return [this.vectors()];
  }
}

/** Multiplies each entry of x, in place, by `factor` and by its weight if there are weights. */
function weigh(x: ComplexVector, weights: readonly number[], factor: number): ComplexVector {
  for (let i = 0; i < x.re.length; i++) {
    const size = weights.length > 0 ? factor * weights[i] : factor;
    x.re[i] *= size;
    x.im[i] *= size;
  }
  return x;
}

/** σ̄(Π common · diag(rows) · T · diag(cols)). */
export function largestGain(
  common: readonly Weight[] = [],
  rows: readonly Weight[] = [],
  cols: readonly Weight[] = [],
): Criterion {
  const at = (weights: readonly Weight[], frequency: number) => weights.map((w) => w.at(frequency));
  const weighted = (T: ComplexMatrix, frequency: number) =>
    rows.length + cols.length > 0 ? scaledMatrix(T, at(rows, frequency), at(cols, frequency)) : T;
  const value = (T: ComplexMatrix, frequency: number) =>
    productAt(common, frequency) * largestSingularValue(weighted(T, frequency));
  return {
    weights: [...common, ...new Set([...rows, ...cols])],
    value,
    ceiling: value,
    isNorm: true,
    branches(T, frequency) {
      const [left, right] = [at(rows, frequency), at(cols, frequency)];
      const factor = productAt(common, frequency);
      // A copy, since T is overwritten long before a gradient is asked for.
      const M = scaledMatrix(T, left, right);
      const vectors = once(() => leadingSingularVectors(M));
      const sigma = leadingSingularValues(M);
      // Equal singular values need orthogonal vectors, which only the whole decomposition gives.
      const alone = sigma.length === 1 || sigma[1] < 0.999 * sigma[0];
      return range(Math.min(4, sigma.length)).map(
        (k) =>
          new GainBranch(factor * sigma[k], () => {
            const [u, v] = k === 0 && alone ? dominantSingularVectors(M, sigma[0]) : vectors()(k);
            return [weigh(u, left, factor), weigh(v, right, 1)];
          }),
      );
    },
    crossings: (system, level) =>
      weightedCrossings(filtered(filtered(system, rows, 'rows'), cols, 'cols'), common, level),
  };
}

/** 1 / σ_min(Π weights · T), for a square T. */
export function inverseGain(weights: readonly Weight[]): Criterion {
  const branches = (T: ComplexMatrix, frequency: number): Branch[] => {
    const { U, sigma, V } = complexSvd(T);
    const factor = productAt(weights, frequency);
    return [...sigma]
      .map((size, k): Branch => {
        const value = 1 / Math.max(factor * size, 1e-100);
        return {
          value,
          directions: [[column(U, k, () => -factor * value ** 2), column(V, k, () => 1)]],
        };
      })
      .reverse();
  };
  return {
    // The search avoids the points at which a weight makes the value infinite: here, its zeros.
    weights: weights.map((w) => ({ ...w, poles: w.zeros, zeros: w.poles, growth: -w.growth })),
    value: (T, frequency) => branches(T, frequency)[0].value,
    branches,
    crossings: (system, level) => weightedCrossings(system, weights, 1 / level),
  };
}
