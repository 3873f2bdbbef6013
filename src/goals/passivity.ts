import { complexVector, complexZeros, type ComplexMatrix } from '../linalg/complex';
import { inverse } from '../linalg/lu';
import { add, identity, multiply, scale, tabulate } from '../linalg/matrix';
import { complexSvd } from '../linalg/svd';
import { levelCrossings } from '../lti/frequency/levelSet';
import { minusIdentity } from '../loop/channel';
import { optional } from '../loop/fields';
import type { Branch, Criterion } from './frequency/criterion';
import { BAND_FIELDS, bandsOf } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { atMost, portsOf } from './measurement';

/** (I + T)⁻¹, through the real form [Re, −Im; Im, Re]. */
function returnInverse({ rows: n, re, im }: ComplexMatrix): ComplexMatrix {
  const { data } = inverse(
    tabulate(2 * n, 2 * n, (i, j) => {
      const k = (i % n) * n + (j % n);
      return i < n === j < n ? re[k] + (i === j ? 1 + Number.EPSILON : 0) : i < n ? -im[k] : im[k];
    }),
  );
  const X = complexZeros(n, n);
  X.re.forEach((_, k) => {
    const at = Math.floor(k / n) * 2 * n + (k % n);
    [X.re[k], X.im[k]] = [data[at], data[at + 2 * n * n]];
  });
  return X;
}

/** factor · X times column k of M, or with `adjoint` Xᴴ in place of X. */
function apply(X: ComplexMatrix, adjoint: boolean, M: ComplexMatrix, k: number, factor: number) {
  const n = X.rows;
  const result = complexVector(n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [a, b] = adjoint
        ? [X.re[j * n + i], -X.im[j * n + i]]
        : [X.re[i * n + j], X.im[i * n + j]];
      result.re[i] += factor * (a * M.re[j * n + k] - b * M.im[j * n + k]);
      result.im[i] += factor * (a * M.im[j * n + k] + b * M.re[j * n + k]);
    }
  }
  return result;
}

/** The singular values of R = (I − T)(I + T)⁻¹ = 2X − I, with dR = −2 X dT X. */
function branches(T: ComplexMatrix): Branch[] {
  const X = returnInverse(T);
  const re = X.re.map((value, k) => 2 * value - Number(k % (X.rows + 1) === 0));
  const { U, sigma, V } = complexSvd({ ...X, re, im: X.im.map((value) => 2 * value) });
  return [...sigma].map((size, k) => ({
    // A passive system without direct feedthrough tends to exactly 1.
    value: Math.abs(size - 1) < 1e-12 ? 1 : size,
    directions: [[apply(X, true, U, k, -2), apply(X, false, V, k, 1)]],
  }));
}

const relativeIndex: Criterion = {
  weights: [],
  value: (T) => branches(T)[0].value,
  branches,
  crossings({ A, B, C, D }, level) {
    const X = inverse(add(scale(identity(D.rows), 1 + Number.EPSILON), D));
    const XC = multiply(X, C);
    const scattering = {
      A: add(A, multiply(B, XC), -1),
      B: multiply(B, X),
      C: scale(XC, -2),
      D: add(scale(X, 2), identity(D.rows), -1),
    };
    return levelCrossings(scattering, level);
  },
};

export const passivity = defineGoal({
  type: 'passivity',
  label: 'Passivity',
  summary: 'The response must be positive real. The index σ̄((I − T)(I + T)⁻¹) is then at most 1.',
  group: 'Frequency response',
  fields: {
    ...CHANNEL_FIELDS,
    excess: optional('number', 'Input excess ν', { help: 'T − ν·I must be passive.' }),
    ...BAND_FIELDS,
  },
  create: ({ control, output, frequency }) => ({
    from: control,
    to: output,
    band: [0, Number((frequency / 4).toPrecision(2))] as [number, number],
  }),
  reading: () => ({ label: 'Passivity index', limit: 1 }),
  prepare(goal, context) {
    const search = new PeakSearch(relativeIndex, bandsOf(goal));
    return {
      ports: portsOf(goal, context, true),
      frequencies: search.frequencies,
      evaluate: (loop, thorough) =>
        atMost(
          search.run(minusIdentity(loop.channel(goal.from, goal.to), goal.excess ?? 0), thorough),
          1,
        ),
    };
  },
});
