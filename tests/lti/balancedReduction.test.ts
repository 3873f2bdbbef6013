import { expect, it } from 'vitest';
import { peakGain } from '../../src/goals/frequency/peakGain';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import {
  add,
  blockDiagonal,
  diagonal,
  fromRows,
  identity,
  join,
  scale,
  zeros,
} from '../../src/linalg/matrix';
import { balancedForm, reduce } from '../../src/lti/balancedReduction';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import { gramians } from '../../src/lti/gramians';
import { fromStateSpace } from '../../src/lti/system';
import { expectClose, forSizes, randomMatrix, realForm } from '../linalg/support';

/** A random system whose rightmost pole has this real part. */
function randomSystem(n, abscissa, seed) {
  const A = randomMatrix(n, n, seed);
  const shift = abscissa - Math.max(...eigenvalues(A).map((pole) => pole.re));
  return {
    A: add(A, identity(n), shift),
    B: randomMatrix(n, 2, seed, 1),
    C: randomMatrix(3, n, seed, 2),
    D: randomMatrix(3, 2, seed, 3),
  };
}

const responseAt = (system, frequency) =>
  realForm(new FrequencyResponse(fromStateSpace(system)).at(frequency));

const difference = (G, H) => ({
  A: blockDiagonal([G.A, H.A]),
  B: join([[G.B], [H.B]]),
  C: join([[G.C, scale(H.C, -1)]]),
  D: add(G.D, H.D, -1),
});

it('makes both Gramians the diagonal of Hankel singular values', () => {
  forSizes((n, _, seed) => {
    const { stable, sigma } = balancedForm(randomSystem(n, -0.2, seed));
    const { X, Y } = gramians(stable);
    expectClose(X, diagonal(sigma), 1e-8);
    expectClose(Y, diagonal(sigma), 1e-8);
  }, 50);
});

it.each(['truncate', 'residualise'])(
  'keeps the error within its bounds when told to %s',
  (method) => {
    forSizes((n, _, seed) => {
      const system = randomSystem(n + 3, -0.2, seed);
      const form = balancedForm(system);
      const error = peakGain(difference(system, reduce(form, 2, method)));
      expect(error).toBeGreaterThan(form.sigma[2] * (1 - 1e-6));
      expect(error).toBeLessThan(2 * form.sigma.slice(2).reduce((a, b) => a + b) * (1 + 1e-6));
    }, 30);
  },
);

it('keeps the unstable part and, by residualising, the static gain', () => {
  const system = randomSystem(8, 0.3, 1);
  const form = balancedForm(system);
  const unstable = form.unstable.A.rows;
  const reduced = reduce(form, unstable + 1, 'residualise');
  expect(Math.max(...eigenvalues(reduced.A).map((pole) => pole.re))).toBeCloseTo(0.3, 10);
  expectClose(responseAt(reduced, 0), responseAt(system, 0), 1e-9);
  expectClose(responseAt(reduce(form, 8, 'truncate'), 1), responseAt(system, 1), 1e-9);
  expect(reduce(form, unstable - 1, 'truncate')).toBeNull();
});

it('drops hidden modes', () => {
  const { sigma } = balancedForm({
    A: diagonal([-1, -2, -3]),
    B: fromRows([[1], [0], [1]]),
    C: fromRows([[1, 1, 0]]),
    D: zeros(1, 1),
  });
  expect([...sigma]).toEqual([expect.closeTo(0.5, 12)]);
});
