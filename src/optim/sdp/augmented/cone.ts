import { tabulate } from '../../../linalg/matrix';
import { inner } from '../../vector';
import type { Cone, Scalar } from '../problem';
import { valueOf } from '../scalar';

/** ‖z‖ ≤ t as the smooth inequality √(‖z‖² + ε) − t ≤ 0, where `rounding` gives the present ε. */
export function smoothedCone({ vector, bound }: Cone, rounding: () => number): Scalar {
  const variables = [...new Set(vector.flatMap((entry) => entry.variables))];
  const placeOf = new Map(variables.map((variable, k) => [variable, k]));
  const places = vector.map((entry) =>
    entry.variables.map((variable) => placeOf.get(variable) ?? -1),
  );
  const n = variables.length;
  const entries = (x: Float64Array) => Float64Array.from(vector, (entry) => valueOf(entry, x));
  const lengthOf = (z: Float64Array) => Math.sqrt(inner(z, z) + rounding());
  const gradient = (x: Float64Array) => {
    const z = entries(x);
    const length = lengthOf(z);
    const g = new Float64Array(n);
    vector.forEach(({ coefficients }, r) =>
      places[r].forEach((i, k) => (g[i] += (coefficients[k] * z[r]) / length)),
    );
    return g;
  };
  // (JᵀJ − g gᵀ) / length, for the Jacobian J of z.
  const hessian = (x: Float64Array) => {
    const [g, length] = [gradient(x), lengthOf(entries(x))];
    const H = tabulate(n, n, (i, j) => (-g[i] * g[j]) / length);
    vector.forEach(({ coefficients }, r) => {
      for (const [k, i] of places[r].entries())
        for (const [l, j] of places[r].entries())
          H.data[i * n + j] += (coefficients[k] * coefficients[l]) / length;
    });
    return H;
  };
  return {
    constant: -bound.constant,
    variables: bound.variables,
    coefficients: bound.coefficients.map((coefficient) => -coefficient),
    smooth: { variables, value: (x) => lengthOf(entries(x)), gradient, hessian },
  };
}
