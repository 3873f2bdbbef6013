import { describe, expect, it } from 'vitest';
import { cholesky, solveLower, solveLowerTransposed } from '../../src/linalg/cholesky';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { NumericalError } from '../../src/linalg/errors';
import { inverse, solve } from '../../src/linalg/lu';
import { lyapunovSolver, solveLyapunov } from '../../src/linalg/lyapunov';
import {
  add,
  diagonal,
  fromRows,
  identity,
  normInfinity,
  product,
  scale,
  transpose,
  zeros,
} from '../../src/linalg/matrix';
import { solveRiccati } from '../../src/linalg/riccati';
import { solveSylvester } from '../../src/linalg/sylvester';
import scipy from './scipy-answers.json';
import { expectClose, forSizes, randomMatrix, variedMatrix } from './support';

const gram = (B) => product(B, transpose(B));
const stable = (A) => add(A, identity(A.rows), -0.1 - normInfinity(A));
const sum = (...terms) => terms.reduce((a, b) => add(a, b));
const [A, B] = [fromRows(scipy.A), fromRows(scipy.B)];
const units = diagonal([1, 1e4, 1e-4, 1e2, 1e-3]);
const rescaled = product(inverse(units), A, units);

describe('linear equations', () => {
  it('are solved by LU', () => {
    forSizes((n, m, seed) => {
      const [M, R] = [randomMatrix(n, n, seed), randomMatrix(n, m, seed, 1)];
      expectClose(product(M, solve(M, R)), R, 1e-10);
    });
  });

  it('throw when singular or not finite', () => {
    expect(() =>
      inverse(
        fromRows([
          [1, 2],
          [2, 4],
        ]),
      ),
    ).toThrow(NumericalError);
    expect(() => solve(identity(1), fromRows([[NaN]]))).toThrow(NumericalError);
  });

  it('are solved by Cholesky when positive definite', () => {
    forSizes((n, _, seed) => {
      const M = add(gram(variedMatrix(n, n, seed)), identity(n));
      const [L, b] = [cholesky(M), randomMatrix(n, 1, seed)];
      expectClose(gram(L), M);
      expectClose(product(M, { ...b, data: solveLowerTransposed(L, solveLower(L, b.data)) }), b);
    });
    expect(
      cholesky(
        fromRows([
          [1, 2],
          [2, 1],
        ]),
      ),
    ).toBeNull();
  });
});

describe('Lyapunov and Sylvester equations', () => {
  it('leave no residual', () => {
    forSizes((n, m, seed) => {
      const [M, N, C] = [
        stable(variedMatrix(n, n, seed)),
        stable(variedMatrix(m, m, seed + 2)),
        randomMatrix(n, m, seed),
      ];
      const solver = lyapunovSolver(M);
      const [X, Y, Z] = [
        solver.solve(gram(C)),
        solver.solveTransposed(gram(C)),
        solveSylvester(M, N, C),
      ];
      expectClose(sum(product(M, X), product(X, transpose(M))), scale(gram(C), -1));
      expectClose(sum(product(transpose(M), Y), product(Y, M)), scale(gram(C), -1));
      expectClose(sum(product(M, Z), product(Z, N)), scale(C, -1));
    });
  });

  it('agree with SciPy, in any units', () => {
    const X = solveLyapunov(rescaled, gram(solve(units, B)));
    expectClose(product(units, X, units), fromRows(scipy.lyapunov));
  });

  it('throw for an integrator', () => {
    expect(() => solveLyapunov(zeros(1, 1), identity(1))).toThrow(NumericalError);
  });
});

describe('Riccati equations', () => {
  it('have a stabilising solution with no residual', () => {
    forSizes((n, m, seed) => {
      const [M, G, Q] = [variedMatrix(n, n, seed), gram(randomMatrix(n, m + 3, seed)), identity(n)];
      const X = solveRiccati(M, G, Q);
      expectClose(sum(product(transpose(M), X), product(X, M), Q), product(X, G, X), 1e-9);
      expect(eigenvalues(add(M, product(G, X), -1)).every((z) => z.re < 0)).toBe(true);
    });
  });

  it('agree with SciPy, in any units', () => {
    const X = solveRiccati(rescaled, gram(solve(units, B)), gram(units));
    expectClose(product(inverse(units), X, inverse(units)), fromRows(scipy.riccati), 1e-10);
  });

  it('have none beyond the bounded-real limit', () => {
    // The peak gain of 1 / (s² + s + 1) is 2 / √3.
    const attempt = (gamma) =>
      solveRiccati(
        fromRows([
          [0, 1],
          [-1, -1],
        ]),
        diagonal([0, -1 / gamma ** 2]),
        diagonal([1, 0]),
      );
    expect(attempt(2 / Math.sqrt(3) + 1e-8)).not.toBeNull();
    expect(attempt(2 / Math.sqrt(3) - 1e-8)).toBeNull();
  });
});
