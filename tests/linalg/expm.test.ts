import { expect, it } from 'vitest';
import { NumericalError } from '../../src/linalg/errors';
import { expm, expm1 } from '../../src/linalg/expm';
import { fromRows, identity, product, scale } from '../../src/linalg/matrix';
import scipy from './scipy-answers.json';
import { expectClose, forSizes, variedMatrix } from './support';

it('agrees with SciPy', () => {
  expectClose(expm(scale(fromRows(scipy.A), 3)), fromRows(scipy.expm));
});

it('is inverted by a change of sign', () => {
  forSizes((n, _, seed) => {
    const A = scale(variedMatrix(n, n, seed), 0.5);
    expectClose(product(expm(A), expm(scale(A, -1))), identity(n));
  });
});

it('keeps the slow mode of a stiff matrix', () => {
  const E = expm1(
    fromRows([
      [-1e-9, 1],
      [0, -1e9],
    ]),
  );
  expect(E.data[0] / Math.expm1(-1e-9)).toBeCloseTo(1, 13);
});

it('throws on overflow', () => {
  expect(() => expm(fromRows([[1000]]))).toThrow(NumericalError);
});
