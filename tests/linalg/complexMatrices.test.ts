import { expect, test } from 'vitest';
import { complexZeros } from '../../src/linalg/complex';
import { complexEigenvalues } from '../../src/linalg/complexEigenvalues';
import {
  addToDiagonal,
  adjoint,
  complexCholeskyInPlace,
  complexClone,
  complexProduct,
  complexSolve,
} from '../../src/linalg/complexMatrices';
import { NumericalError } from '../../src/linalg/errors';
import { createRandom } from '../../src/linalg/random';

const random = createRandom(3);

function randomMatrix(rows, cols) {
  const { re, im } = complexZeros(rows, cols);
  return { rows, cols, re: re.map(() => random.normal()), im: im.map(() => random.normal()) };
}

test.each([1, 2, 7, 30])('a solution of order %i leaves no residual', (n) => {
  const [A, B] = [randomMatrix(n, n), randomMatrix(n, 3)];
  const { re, im } = complexProduct(A, complexSolve(A, B), complexClone(B), -1);
  expect(Math.hypot(...re, ...im)).toBeLessThan(1e-11);
});

test('a singular matrix is refused', () => {
  expect(() => complexSolve(complexZeros(2, 2), randomMatrix(2, 1))).toThrow(NumericalError);
});

test.each([1, 2, 3, 12, 40])('a badly scaled similarity of order %i keeps its eigenvalues', (n) => {
  const [T, D] = [randomMatrix(n, n), complexZeros(n, n)];
  const known = randomMatrix(n, 1);
  known.re.forEach((re, k) => ([D.re[k * (n + 1)], D.im[k * (n + 1)]] = [re, known.im[k]]));
  const A = complexSolve(T, complexProduct(D, T));
  const graded = (value, k) => value * 10 ** (3 * ((k % n) % 5) - 3 * (Math.floor(k / n) % 5));
  const found = complexEigenvalues({ ...A, re: A.re.map(graded), im: A.im.map(graded) });
  expect(found).toHaveLength(n);
  known.re.forEach((re, k) => {
    const errors = found.map((value) => Math.hypot(value.re - re, value.im - known.im[k]));
    expect(Math.min(...errors)).toBeLessThan(1e-9);
  });
});

test('a cyclic shift, on which plain shifts stall, has the roots of unity', () => {
  const A = complexZeros(4, 4);
  for (const k of [1, 6, 11, 12]) A.re[k] = 1;
  for (const { re, im } of complexEigenvalues(A)) expect(Math.hypot(re, im)).toBeCloseTo(1, 12);
});

test('Cholesky tells definite from indefinite, and gives the determinant', () => {
  const v = randomMatrix(5, 1);
  const square = Math.hypot(...v.re, ...v.im) ** 2;
  const shifted = (by) => addToDiagonal(complexProduct(v, adjoint(v)), by);
  expect(complexCholeskyInPlace(shifted(1))).toBeCloseTo(Math.log(1 + square), 12);
  expect(complexCholeskyInPlace(shifted(-1e-9))).toBeNaN();
});
