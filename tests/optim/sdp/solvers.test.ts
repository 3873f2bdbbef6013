import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSdpa } from '../../../src/io/sdpa';
import { symmetricEigenvalues } from '../../../src/linalg/hermitian';
import {
  add,
  fromRows,
  identity,
  multiply,
  range,
  symmetricPart,
  tabulate,
  transpose,
} from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { withoutSimd } from '../../../src/linalg/simd/simd';
import { Builder } from '../../../src/optim/sdp/builder';
import {
  blocks,
  innerProduct,
  minus,
  part,
  plusTransposed,
  sum,
  symmetricBlocks,
  times,
  trace,
  valueAt,
} from '../../../src/optim/sdp/expression';
import { interiorPoint } from '../../../src/optim/sdp/interiorPoint';
import { chosenSolver, solveSdp } from '../../../src/optim/sdp/methods';
import { finish } from '../../../src/optim/sdp/solver';
import answers from './csdp-answers.json';
import { distance, randomMatrix, solve, SOLVERS } from './support';

/** The problem that `write` poses in two scalars, where it returns the objective. */
function inTwo(write) {
  const model = new Builder();
  return model.minimise(write(model, model.scalar(), model.scalar()));
}

const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => check(createRandom(seed))),
    { seed: 6, numRuns, endOnFailure: true },
  );

describe.each(SOLVERS)('%s', (solver) => {
  it.each(range(answers.length))('agrees with CSDP on problem %d', (k) => {
    const { status, objective, dimacs } = solve(readSdpa(answers[k].text), solver);
    expect(status).toBe('optimal');
    expect(Math.abs(objective / answers[k].objective - 1)).toBeLessThan(1e-6);
    expect(Math.max(...dimacs.map(Math.abs))).toBeLessThan(1e-6);
  });

  it('finds least eigenvalues as programs with an equality', () =>
    forSeeds(10, (random) => {
      const n = 2 + Math.floor(5 * random.uniform());
      const A = symmetricPart(randomMatrix(random, n, n));
      const model = new Builder();
      const X = model.symmetric(n, { lower: 0 });
      model.equal(trace(X), 1);
      const { status, objective, multipliers } = solve(model.minimise(innerProduct(A, X)), solver);
      const least = symmetricEigenvalues(A)[n - 1];
      expect(status).toBe('optimal');
      expect(objective).toBeCloseTo(least, 5);
      expect(multipliers.equalities[0]).toBeCloseTo(-least, 4);
      expect(distance(multipliers.blocks[0].data, add(A, identity(n), -least).data)).toBeLessThan(
        1e-4,
      );
    }));

  it('tells stable matrices from unstable ones by Lyapunov’s inequality', () =>
    forSeeds(10, (random) => {
      const [G, S] = [randomMatrix(random, 3, 3), randomMatrix(random, 3, 3)];
      const growing = add(
        add(multiply(G, transpose(G)), identity(3), 0.1),
        add(S, transpose(S), -1),
      );
      for (const [sign, expected] of [
        [-1, 'optimal'],
        [1, 'infeasible'],
      ]) {
        const model = new Builder();
        const P = model.symmetric(3, { lower: 1 });
        const change = plusTransposed(times(sign, P, growing));
        model.below(change, -1);
        const { status, x } = solve(model.minimise(random.uniform() < 0.5 ? trace(P) : 0), solver);
        expect(status).toBe(expected);
        if (sign < 0) expect(symmetricEigenvalues(valueAt(change, x))[0]).toBeLessThan(-1 + 1e-5);
      }
    }));

  it('minimises over a ball, and at the tip of a cone', () =>
    forSeeds(5, (random) => {
      const [c, centre] = [randomMatrix(random, 4, 1), randomMatrix(random, 4, 1)];
      const model = new Builder();
      const [x, t] = [model.matrix(4, 1), model.scalar()];
      const length = Math.hypot(...c.data);
      model.normBelow(minus(x, centre), t);
      const height = innerProduct(c, minus(x, centre));
      expect(
        solve(model.minimise(sum(height, times(2 * length, t))), solver).objective,
      ).toBeCloseTo(0, 5);
      model.below(t, 2);
      expect(solve(model.minimise(height), solver).objective).toBeCloseTo(-2 * length, 5);
    }));

  it.each([
    ['no constraints', 0, (_, x, y) => sum(times(minus(x, 1), minus(x, 1)), times(y, y))],
    ['equalities alone', 2, (m, x, y) => (m.equal(sum(x, y), 2), sum(times(x, x), times(y, y)))],
    [
      'a repeated equality',
      3,
      (m, x, y) => (m.equal(x, y), m.equal(times(2, x), times(2, y)), m.below(3, y), x),
    ],
    ['an unused variable', 1, (m, x) => (m.below(1, x), x)],
    ['variables that only occur as a sum', 1, (m, x, y) => (m.below(1, sum(x, y)), sum(x, y))],
    ['no interior', 1, (m, x, y) => (m.below(x, 1), m.below(1, x), m.below(x, y), y)],
    [
      'an infimum that is not attained',
      0,
      (m, x, y) => (m.below(0, symmetricBlocks([[x, 1], [y]])), x),
    ],
    [
      'a constraint in small units',
      -1e4,
      (m, x) => (m.below(times(1e-4, x), 1), m.below(0, x), times(-1, x)),
    ],
  ])('copes with %s', (_, expected, write) => {
    const { status, objective } = solve(inTwo(write), solver);
    expect(status).toBe('optimal');
    expect(Math.abs(objective - expected)).toBeLessThan(2e-6 * (1 + Math.abs(expected)));
  });

  it.each([
    ['infeasible', 'crossed bounds', (m, x) => (m.below(x, 0), m.below(1, x), x)],
    [
      'infeasible',
      'crossed bounds beside a huge one',
      (m, x, y) => (m.below(x, 0), m.below(1, x), m.below(y, 1e8), x),
    ],
    ['infeasible', 'a false constant', (m, x) => (m.below(1, 0), m.below(0, x), x)],
    [
      'infeasible',
      'equalities that disagree',
      (m, x, y) => (m.equal(sum(x, y), 1), m.equal(sum(x, y), 2), times(x, x)),
    ],
    [
      'infeasible',
      'a ball and a far plane',
      (m, x, y) => (m.normBelow(blocks([[x, y]]), 1), m.below(2, sum(x, y)), x),
    ],
    [
      'unbounded',
      'a ray',
      (m, x, y) => (m.below(0, symmetricBlocks([[x, 1], [y]])), m.below(y, 1), times(-1, x)),
    ],
    ['unbounded', 'a free variable', (m, x, y) => (m.below(0, x), sum(x, y))],
    ['unbounded', 'an open cone', (m, x, y) => (m.normBelow(x, y), minus(x, times(2, y)))],
  ])('reports %s for %s', (status, _, write) =>
    expect(solve(inTwo(write), solver).status).toBe(status),
  );

  it.each([
    (m, x) => (m.below(times(1e-10, x), 1), m.below(0, x), times(-1, x)),
    (m, x, y) => (m.below(1, x), m.below(times(1e10, x), y), y),
  ])('does not take bad scaling for infeasibility', (write) =>
    expect(['infeasible', 'unbounded']).not.toContain(
      solve(inTwo(write), solver, { maxIterations: 200 }).status,
    ),
  );

  it('yields every step, and stops at the limit', () => {
    const solving = solveSdp(readSdpa(answers[1].text), { solver, maxIterations: 3 });
    const steps = [];
    let next = solving.next();
    for (; !next.done; next = solving.next()) steps.push(next.value.iteration);
    expect(steps.slice(-3)).toEqual([1, 2, 3]);
    expect(next.value.status).toBe('iteration limit');
  });
});

describe('the interior-point method', () => {
  it('gives the same with Nesterov–Todd scaling, and without SIMD', () => {
    const problem = readSdpa(answers[2].text);
    for (const { objective } of [
      finish(interiorPoint(problem, { scaling: 'nt' })),
      withoutSimd(() => finish(interiorPoint(problem))),
    ])
      expect(Math.abs(objective / answers[2].objective - 1)).toBeLessThan(1e-6);
  });

  it('keeps its digits where the Schur complement is singular to working precision', () => {
    // The best uniform fit to √t among polynomials of degree 13, in the monomial basis and in Chebyshev's.
    const points = range(41).map((k) => k / 40);
    const bound = (basis) => {
      const model = new Builder();
      const [c, error] = [model.matrix(14, 1), model.scalar()];
      const misfit = minus(
        times(
          tabulate(41, 14, (i, j) => basis(points[i], j)),
          c,
        ),
        fromRows(points.map((t) => [Math.sqrt(t)])),
      );
      model.entriesBelow(misfit, error);
      model.entriesBelow(times(-1, misfit), error);
      return finish(interiorPoint(model.minimise(error))).objective;
    };
    expect(bound((t, j) => t ** j)).toBeCloseTo(
      bound((t, j) => Math.cos(j * Math.acos(2 * t - 1))),
      6,
    );
  });

  it('is chosen where it applies, and says why it does not', () => {
    const concave = inTwo((m, x) => (m.below(x, 1), m.below(0, x), times(-1, x, x)));
    const bilinear = inTwo((m, x, y) => (m.below(1, times(x, y)), x));
    const convex = inTwo((_, x, y) => times(minus(x, y), minus(x, y)));
    expect([concave, bilinear, convex].map((problem) => chosenSolver(problem, {}))).toEqual([
      'pennon',
      'pennon',
      'interior-point',
    ]);
    expect(chosenSolver(convex, { linearSolver: 'cg' })).toBe('pennon');
    expect(() => solve(concave, 'interior-point')).toThrow(/objective is not linear or convex/);
    expect(() => solve(bilinear, 'interior-point')).toThrow(/constraint is not linear/);
  });
});

describe('the builder', () => {
  it.each([
    [
      (m, X) =>
        m.below(
          times(
            X,
            fromRows([
              [1, 2],
              [3, 4],
            ]),
          ),
          0,
        ),
      /must be symmetric/,
    ],
    [(m, X) => m.below(part(X, 0, 0, 1, 2), fromRows([[1, 2]])), /must be square, not 1×2/],
    [(m, X) => m.equal(X, identity(3)), /compare a 2×2 with a 3×3/],
    [(m, X) => m.minimise(X), /number is needed/],
    [(_, X) => times(X, X, X), /two variable factors at most/],
    [(_, X) => blocks([[X, 1]]), /row 1 differ in height/],
  ])('says what is wrong', (write, message) => {
    const model = new Builder();
    expect(() => write(model, model.symmetric(2))).toThrow(message);
  });
});
