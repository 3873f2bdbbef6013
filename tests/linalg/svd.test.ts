import { SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { NumericalError } from '../../src/linalg/errors';
import {
  dominantSingularVectors,
  leadingSingularValues,
  leadingSingularVectors,
} from '../../src/linalg/gram';
import { hermitianEigen, symmetricEigen } from '../../src/linalg/hermitian';
import { withoutSimd } from '../../src/linalg/simd/simd';
import { add, diagonal, product, tabulate, toRows, transpose } from '../../src/linalg/matrix';
import { complexSvd, largestSingularValue, svd } from '../../src/linalg/svd';
import {
  expectClose,
  expectOrthonormal,
  forSizes,
  randomMatrix,
  realForm,
  variedMatrix,
} from './support';

const complexMatrix = (rows, cols, seed) => ({
  rows,
  cols,
  re: variedMatrix(rows, cols, seed).data,
  im: variedMatrix(rows, cols, seed + 2).data,
});

function expectFactors(M, U, values, V) {
  expectOrthonormal(U);
  expectOrthonormal(V);
  expectClose(product(U, diagonal(values), transpose(V)), M);
}

const expectDescending = (values) => expect([...values]).toEqual([...values].sort((a, b) => b - a));

describe('singular values', () => {
  it('factors real matrices of any shape and rank', () => {
    forSizes((n, m, seed) => {
      const A = product(variedMatrix(n, seed % 13, seed), variedMatrix(seed % 13, m, seed));
      const { U, sigma, V } = svd(A);
      expectFactors(A, U, sigma, V);
      expectDescending(sigma);
    }, 1000);
  });

  it('factors a matrix of ones', () => {
    const A = tabulate(7, 7, () => 1);
    const { U, sigma, V } = svd(A);
    expectFactors(A, U, sigma, V);
  });

  it('agrees with ml-matrix', () => {
    const A = randomMatrix(40, 30);
    expectClose(
      diagonal(svd(A).sigma),
      diagonal(new SingularValueDecomposition(toRows(A)).diagonal),
    );
  });

  it('factors complex matrices, and finds the largest value alone', () => {
    forSizes((n, m, seed) => {
      const M = complexMatrix(n, m, seed);
      const { U, sigma, V } = complexSvd(M);
      expectFactors(realForm(M), realForm(U), [...sigma, ...sigma], realForm(V));
      expectDescending(sigma);
      expect(largestSingularValue(M)).toBeCloseTo(sigma[0] ?? 0, 12);
    }, 1000);
  });

  it.each([1e-200, 1e-40, 1e40, 1e200])('copes with entries near %d', (size) => {
    const M = complexMatrix(4, 3, 1);
    const scaled = { ...M, re: M.re.map((x) => x * size), im: M.im.map((x) => x * size) };
    expect(largestSingularValue(scaled) / size).toBeCloseTo(largestSingularValue(M), 12);
    expect(complexSvd(scaled).sigma[0] / size).toBeCloseTo(largestSingularValue(M), 12);
  });

  it('refuses entries that are not finite', () => {
    const M = complexMatrix(3, 3, 1);
    M.im[4] = Infinity;
    expect(() => largestSingularValue(M)).toThrow(NumericalError);
    expect(() => complexSvd(M)).toThrow(NumericalError);
  });
});

describe('Hermitian eigenvalues', () => {
  it('diagonalises symmetric and Hermitian matrices', () => {
    forSizes((n, _, seed) => {
      const [X, Y] = [variedMatrix(n, n, seed), variedMatrix(n, n, seed + 2)];
      const A = add(X, transpose(X));
      const real = symmetricEigen(A);
      expectFactors(A, real.vectors, real.values, real.vectors);
      expectDescending(real.values);
      const M = { rows: n, cols: n, re: A.data, im: add(Y, transpose(Y), -1).data };
      const { values, vectors } = hermitianEigen(M);
      expectFactors(realForm(M), realForm(vectors), [...values, ...values], realForm(vectors));
      expectDescending(values);
    });
  });
});

describe.each([
  ['WebAssembly', (task) => task()],
  ['TypeScript', withoutSimd],
])('leading singular values in %s', (_, run) => {
  it('agree with the full decomposition, and come with their vectors', () => {
    forSizes((n, m, seed) => {
      const M = complexMatrix(n + 1, m + 1, seed);
      const { sigma } = complexSvd(M);
      const [largest, values, vectors] = run(() => [
        largestSingularValue(M),
        leadingSingularValues(M),
        leadingSingularVectors(M),
      ]);
      expect(largest).toBeCloseTo(sigma[0], 12);
      const [left, right] = dominantSingularVectors(M, largest).map((x) =>
        realForm({ rows: x.re.length, cols: 1, ...x }),
      );
      expectClose(product(realForm(M), right), product(left, diagonal([largest, largest])), 1e-10);
      sigma
        .filter((value) => value > 0.1)
        .forEach((value, k) => {
          const [u, v] = vectors(k).map((x) => realForm({ rows: x.re.length, cols: 1, ...x }));
          expect(values[k]).toBeCloseTo(value, 11);
          expectClose(product(transpose(u), realForm(M), v), diagonal([value, value]), 1e-10);
        });
    });
  });

  it.each([0, 1e-14, 1e-8, 1e-3])('are exact when the largest lie %d apart', (gap) => {
    const { U, V } = svd(randomMatrix(6, 6));
    const { data: re } = product(U, diagonal([1 + gap, 1, 1, 1 - gap, 0.5, 0]), V);
    const M = { rows: 6, cols: 6, re, im: new Float64Array(36) };
    expect(run(() => largestSingularValue(M))).toBeCloseTo(1 + gap, 14);
  });
});
