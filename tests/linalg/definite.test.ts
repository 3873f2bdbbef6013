import { describe, expect, it } from 'vitest';
import { cholesky } from '../../src/linalg/cholesky';
import {
  factorInPlace,
  invertInto,
  multiplyInto,
  multiplyTransposedInto,
  orthonormaliseRows,
} from '../../src/linalg/definite';
import { symmetricEigenvalues } from '../../src/linalg/hermitian';
import { stepToBoundary } from '../../src/linalg/lanczos';
import {
  add,
  clone,
  identity,
  multiply,
  range,
  symmetricPart,
  tabulate,
  transpose,
  zeros,
} from '../../src/linalg/matrix';
import { createRandom } from '../../src/linalg/random';
import { withoutSimd } from '../../src/linalg/simd/simd';
import {
  minimumDegree,
  slotOf,
  sparseCholeskyInPlace,
  sparseSolve,
} from '../../src/linalg/sparseCholesky';

const distance = (A, B) => Math.max(...add(A, B, -1).data.map(Math.abs));

describe.each([
  ['SIMD', (task) => task()],
  ['TypeScript', withoutSimd],
])('the %s kernels', (_, run) => {
  describe.each([1, 2, 7, 14, 15, 16, 33, 70])('at order %d', (n) => {
    const random = createRandom(n);
    const draw = (cols = n, density = 1) =>
      tabulate(n, cols, () => (random.uniform() < density ? random.normal() : 0));
    const G = draw();
    const S = add(multiply(G, transpose(G)), identity(n));
    const C = zeros(n, n);

    it('multiply', () => {
      for (const A of [draw(), draw(n, 0.1)]) {
        run(() => multiplyInto(n, A.data, G.data, C.data));
        expect(distance(C, multiply(A, G))).toBeLessThan(1e-12);
      }
      for (const inner of [1, 2, 5]) {
        const [A, B] = [draw(inner), draw(inner)];
        run(() => multiplyTransposedInto(n, inner, A.data, B.data, C.data));
        expect(distance(C, multiply(A, transpose(B)))).toBeLessThan(1e-12);
      }
    });

    it('factor and invert', () => {
      const L = clone(S);
      expect(run(() => factorInPlace(n, L.data))).toBe(true);
      expect(distance(multiply(L, transpose(L)), S)).toBeLessThan(1e-11);
      run(() => invertInto(n, L.data, C.data));
      expect(distance(multiply(C, S), identity(n))).toBeLessThan(1e-11);
      const indefinite = add(S, identity(n), -1.001 * symmetricEigenvalues(S)[n - 1]);
      expect(run(() => factorInPlace(n, indefinite.data))).toBe(false);
    });

    it('orthonormalise', () => {
      const A = draw(n + 3);
      const [Q, L] = [clone(A), zeros(n, n)];
      run(() => orthonormaliseRows(n, n + 3, Q.data, L.data));
      expect(distance(multiply(Q, transpose(Q)), identity(n))).toBeLessThan(1e-13);
      expect(distance(multiply(L, Q), A)).toBeLessThan(1e-12);
    });

    it('find the step to the boundary', () => {
      const D = add(symmetricPart(draw()), identity(n), -3);
      const step = run(() => stepToBoundary(n, cholesky(S).data, D.data, 100));
      expect(cholesky(add(S, D, 0.99 * step))).not.toBeNull();
      expect(cholesky(add(S, D, 1.01 * step))).toBeNull();
      expect(run(() => stepToBoundary(n, cholesky(S).data, S.data, 100))).toBe(100);
    });
  });
});

describe('sparse Cholesky', () => {
  function graphOf(n, edges) {
    const neighbours = range(n).map(() => new Set());
    for (const [i, j] of edges) {
      neighbours[i].add(j);
      neighbours[j].add(i);
    }
    return neighbours;
  }

  it('orders an arrow without fill, and gives up beyond its budget', () => {
    const arrow = range(49, 1).map((i) => [0, i]);
    expect(minimumDegree(graphOf(50, arrow), 1000).rows).toHaveLength(99);
    expect(minimumDegree(graphOf(50, arrow), 90)).toBeNull();
  });

  it('solves on a grid', () => {
    const edges = range(100).flatMap((i) => [
      [i, (i + 1) % 100],
      [i, (i + 10) % 100],
    ]);
    const pattern = minimumDegree(graphOf(100, edges), 2000);
    const l = new Float64Array(pattern.rows.length);
    const x = range(100).map(Math.sin);
    const b = Float64Array.from(x, (value) => 5 * value);
    x.forEach((_, i) => (l[slotOf(pattern, i, i)] = 5));
    for (const [i, j] of edges) {
      l[slotOf(pattern, i, j)] = -1;
      b[i] -= x[j];
      b[j] -= x[i];
    }
    expect(
      sparseCholeskyInPlace(
        pattern,
        l.map((value) => Math.min(value, 3)),
      ),
    ).toBe(false);
    expect(sparseCholeskyInPlace(pattern, l)).toBe(true);
    sparseSolve(pattern, l, b).forEach((value, i) => expect(value).toBeCloseTo(x[i], 12));
  });
});
