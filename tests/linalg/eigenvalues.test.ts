import { EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { balance } from '../../src/linalg/balance';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { NumericalError } from '../../src/linalg/errors';
import { hessenberg } from '../../src/linalg/hessenberg';
import {
  add,
  diagonal,
  product,
  fromRows,
  identity,
  join,
  scale,
  slice,
  tabulate,
  toRows,
  transpose,
} from '../../src/linalg/matrix';
import { orderSchur, schur } from '../../src/linalg/schur';
import { expectClose, expectOrthonormal, forSizes, randomMatrix, variedMatrix } from './support';

const distance = (z, values) =>
  Math.min(...values.map((w) => Math.hypot(z.re - w.re, z.im - w.im)));

function expectSchurForm(A, { T, U }) {
  expectOrthonormal(U);
  expectClose(product(U, T, transpose(U)), A);
  const t = toRows(T);
  t.forEach((row, i) => {
    expect(row.slice(0, Math.max(0, i - 1)).every((x) => x === 0)).toBe(true);
    if (i === 0 || row[i - 1] === 0) return;
    expect(row[i]).toBe(t[i - 1][i - 1]);
    expect(Math.sign(row[i - 1]) * Math.sign(t[i - 1][i])).toBe(-1);
  });
}

describe('eigenvalues', () => {
  it('agrees with ml-matrix', () => {
    forSizes((n, _, seed) => {
      const A = randomMatrix(n + 1, n + 1, seed);
      const ours = eigenvalues(A);
      const peer = new EigenvalueDecomposition(toRows(A));
      expect(ours).toHaveLength(n + 1);
      peer.realEigenvalues.forEach((re, k) =>
        expect(distance({ re, im: peer.imaginaryEigenvalues[k] }, ours)).toBeLessThan(1e-10),
      );
    });
  });

  it('finds the poles of a badly scaled companion matrix, either way round', () => {
    const poles = [100, 200, 500, 1000, 2000, 5000, 10000, 20000];
    const polynomial = poles.reduce(
      (c, p) => [...c, 0].map((x, k) => x + p * (c[k - 1] ?? 0)),
      [1],
    );
    const top = tabulate(8, 8, (i, j) => (i === 0 ? -polynomial[j + 1] : Number(i === j + 1)));
    const bottom = tabulate(8, 8, (i, j) => (i === 7 ? -polynomial[8 - j] : Number(j === i + 1)));
    for (const A of [top, transpose(top), bottom, transpose(bottom)]) {
      for (const p of poles)
        expect(distance({ re: -p, im: 0 }, eigenvalues(A)) / p).toBeLessThan(1e-11);
    }
  });

  it('converges on Hamiltonian matrices, with conjugate pairs and the right trace', () => {
    forSizes((n, m, seed) => {
      const [A, B, C] = [
        variedMatrix(n, n, seed),
        variedMatrix(n, m % 3, seed),
        variedMatrix(n, 1, seed + 2),
      ];
      const values = eigenvalues(
        join([
          [A, product(B, transpose(B))],
          [scale(product(C, transpose(C)), -1), scale(transpose(A), -1)],
        ]),
      );
      expect(values).toHaveLength(2 * n);
      expect(values.reduce((sum, z) => sum + z.re, 0)).toBeCloseTo(0, 10);
      for (const z of values) expect(distance({ re: z.re, im: -z.im }, values)).toBe(0);
    }, 1000);
  });

  it('converges on a cyclic shift, where ordinary shifts stall', () => {
    const values = eigenvalues(tabulate(6, 6, (i, j) => Number(i === (j + 1) % 6)));
    for (const z of values) expect(Math.hypot(z.re, z.im)).toBeCloseTo(1, 13);
  });

  it('is exact for an integrator between two other parts', () => {
    const A = fromRows([
      [-1, 2, 0, 0, 0],
      [-3, -1, 0, 0, 0],
      [1, 1, 0, 0, 0],
      [1, 2, 3, -4, 1],
      [3, 2, 1, -7, -2],
    ]);
    expect(eigenvalues(A)).toContainEqual({ re: 0, im: 0 });
  });

  it.each([1e-200, 1e200])('copes with entries near %d', (size) => {
    const [value] = eigenvalues(
      scale(
        fromRows([
          [1, 2],
          [-2, 1],
        ]),
        size,
      ),
    );
    expect(value.im / size).toBeCloseTo(2, 14);
  });

  it('refuses entries that are not finite', () => {
    expect(() =>
      eigenvalues(
        fromRows([
          [1, NaN],
          [1, 1],
        ]),
      ),
    ).toThrow(NumericalError);
  });
});

describe('balance', () => {
  it('is an exact similarity that undoes a change of units', () => {
    const units = diagonal([1, 1e6, 1e-6, 1e3]);
    const A = product(units, randomMatrix(4, 4), diagonal([1, 1e-6, 1e6, 1e-3]));
    const { balanced, scale: d } = balance(A);
    expect(product(diagonal(d), balanced)).toEqual(product(A, diagonal(d)));
    expect(Math.max(...balanced.data.map(Math.abs))).toBeLessThan(10);
  });

  it('scales a triangular matrix with a zero row only modestly', () => {
    const { scale: d } = balance(
      fromRows([
        [1, 100, 5],
        [0, 2, 100],
        [0, 0, 0],
      ]),
    );
    expect(Math.max(...d) / Math.min(...d)).toBeLessThan(1e4);
  });
});

describe('hessenberg', () => {
  it('reproduces the matrix, and leaves a reduced one alone', () => {
    forSizes((n, _, seed) => {
      const A = variedMatrix(n, n, seed);
      const { H, Q } = hessenberg(A);
      expectOrthonormal(Q);
      expectClose(product(Q, H, transpose(Q)), A);
      expect(toRows(H).every((row, i) => row.every((x, j) => j >= i - 1 || x === 0))).toBe(true);
      expect(hessenberg(H)).toEqual({ H, Q: identity(n) });
    });
  });
});

describe('schur', () => {
  it('gives a standardised form that can be ordered', () => {
    forSizes((n, _, seed) => {
      const A = variedMatrix(n, n, seed);
      const form = schur(A);
      expectSchurForm(A, form);
      const keep = (z) => z.re < 0.123;
      const ordered = orderSchur(form, keep);
      expectSchurForm(A, ordered);
      const { T, count } = ordered;
      expect(eigenvalues(slice(T, 0, 0, count, count)).every(keep)).toBe(true);
      expect(eigenvalues(slice(T, count, count, n - count, n - count)).some(keep)).toBe(false);
    }, 1000);
  });

  it('handles a large matrix', () => {
    const A = add(randomMatrix(150, 150), identity(150));
    expectSchurForm(A, schur(A));
  });
});
