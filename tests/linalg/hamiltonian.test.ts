import { expect, it } from 'vitest';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { hamiltonianEigenvalues } from '../../src/linalg/hamiltonian';
import { symmetricEigen } from '../../src/linalg/hermitian';
import {
  diagonal,
  join,
  product,
  range,
  scale,
  symmetricPart,
  transpose,
  zeros,
} from '../../src/linalg/matrix';
import { forSizes, randomMatrix } from './support';

function expectAmong(expected, found, tolerance) {
  expect(found).toHaveLength(expected.length);
  for (const z of expected) {
    const nearest = Math.min(...found.map((w) => Math.hypot(z.re - w.re, z.im - w.im)));
    expect(nearest).toBeLessThan(tolerance * Math.hypot(z.re, z.im));
  }
}

it('agrees with the unstructured method, in any units', () => {
  forSizes((a, b, seed) => {
    const n = a + b;
    const [A, G, Q] = [0, 1, 2]
      .map((k) => randomMatrix(n, n, seed, k))
      .map((M, k) => (k ? symmetricPart(M) : M));
    const [D, inverse] = [1, -1].map((sign) =>
      diagonal(range(n).map((i) => 10 ** (sign * ((i % 5) - 1)))),
    );
    const found = hamiltonianEigenvalues(
      product(inverse, A, D),
      product(inverse, G, inverse),
      product(D, Q, D),
    );
    expectAmong(
      eigenvalues(
        join([
          [A, G],
          [Q, scale(transpose(A), -1)],
        ]),
      ),
      found,
      1e-8,
    );
  }, 100);
});

it('keeps the small eigenvalues of a stiff matrix', () => {
  const rates = range(10).map((k) => 10 ** (k - 9));
  const { vectors: V } = symmetricEigen(symmetricPart(randomMatrix(10, 10)));
  const found = hamiltonianEigenvalues(
    product(V, diagonal(rates), transpose(V)),
    zeros(10, 10),
    zeros(10, 10),
  );
  expectAmong(
    rates.flatMap((re) => [
      { re, im: 0 },
      { re: -re, im: 0 },
    ]),
    found,
    1e-5,
  );
});
