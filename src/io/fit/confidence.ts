// How much the data says, when its noise is coloured and the model is not quite right.
import { range } from '../../linalg/matrix';
import { dot } from '../../linalg/vectors';
import type { ParameterName, Values } from './forms';
import { clampTo, inner, jacobian, normalSolver } from './leastSquares';
import type { OutputError, Point } from './outputError';

export interface Estimate {
  readonly value: number;
  /** About 95% confidence. */
  readonly range: readonly [number, number];
}

export type Estimates = Partial<Record<ParameterName, Estimate>>;

/** 1 + 2 Σ ρₖ, summed while pairs of autocorrelations stay positive (Geyer 1992). */
function correlationLength(residual: Float64Array): number {
  const n = residual.length;
  const covariance = (lag: number) => dot(n - lag, residual, 0, residual, lag);
  let sum = 0;
  for (
    let lag = 0, pair;
    lag < n / 4 && (pair = covariance(lag) + covariance(lag + 1)) > 0;
    lag += 2
  ) {
    sum += pair;
  }
  return Math.max(1, (2 * sum) / covariance(0) - 1) || 1;
}

/** The number of independent samples that a residual is worth. */
export const effectiveCount = (residual: Float64Array): number =>
  residual.length / correlationLength(residual);

/** The 97.5% quantile of Student's t, by the first terms of its Cornish–Fisher series. */
const student = (freedom: number) => 1.96 + 2.372 / freedom + 2.823 / freedom ** 2;

/**
 * The parameters with their ranges, from the linearised covariance σ²(JᵀJ)⁻¹, where σ² is inflated
 * by the residual's correlation length. A range is the parameter's span over the extreme points of
 * the confidence ellipsoid along each coordinate.
 */
export function estimate(error: OutputError, point: Point): Estimates {
  const { weights, residual } = error.solve(point);
  const { zero } = error.form;
  const slopes = jacobian((x) => error.solve(x, weights).residual, point, residual, error.box);
  const regressors = error.regressors(point).map((column) => column.map((value) => -value));
  const [K, Tz] = [weights[0], zero ? weights[1] / weights[0] || 0 : 0];
  if (zero) {
    // From the weights K and K·Tz to K and Tz.
    const [x, v] = regressors;
    regressors.splice(
      0,
      2,
      x.map((value, k) => value + Tz * v[k]),
      v.map((value) => K * value),
    );
  }
  const columns = [...slopes, ...regressors];

  // A fit absorbs the slowest noise, so the correlation that is left understates it. The factor 5
  // brings the coverage to about 95% in simulations with first-order noise.
  const independent = effectiveCount(residual);
  const freedom = Math.max(independent - columns.length, 2);
  const absorbed = 1 + (5 * columns.length * (1 - independent / residual.length)) / independent;
  const radius = student(freedom) * Math.sqrt((absorbed * inner(residual, residual)) / freedom);

  const centre = [...point, K, ...(zero ? [Tz] : [])];
  const valuesAt = (x: readonly number[]): Values => ({
    K: x[point.length],
    ...(zero && { Tz: x[point.length + 1] }),
    ...error.values(clampTo(error.box, x)),
  });
  const solve = normalSolver(columns);
  const extremes = centre.flatMap((_, i) => {
    const column = solve(range(columns.length).map((j) => Number(i === j)));
    return [-radius, radius].map((reach) =>
      valuesAt(centre.map((value, j) => value + ((reach * column[j]) / Math.sqrt(column[i]) || 0))),
    );
  });
  const entries = Object.entries(valuesAt(centre)).map(([name, value]) => {
    const reached = [value, ...extremes.map((values) => values[name as ParameterName] ?? value)];
    return [name, { value, range: [Math.min(...reached), Math.max(...reached)] }];
  });
  return Object.fromEntries(entries);
}
