import { describe, expect, it } from 'vitest';
import { readSdpa } from '../../../src/io/sdpa';
import { eigenvalues } from '../../../src/linalg/eigenvalues';
import { fromRows, identity, range } from '../../../src/linalg/matrix';
import { nearlyExactStep } from '../../../src/optim/sdp/augmented/trustRegion';
import { BlockMap } from '../../../src/optim/sdp/blockMap';
import { Builder } from '../../../src/optim/sdp/builder';
import { LINEAR_SOLVERS, NEWTON_METHODS } from '../../../src/optim/sdp/choices';
import {
  plusTransposed,
  sum,
  symmetricBlocks,
  times,
  trace,
  valueAt,
} from '../../../src/optim/sdp/expression';
import { createHessian, DenseHessian, SparseHessian } from '../../../src/optim/sdp/hessian';
import { TooLarge } from '../../../src/optim/sdp/memory';
import { solveSdp } from '../../../src/optim/sdp/methods';
import { pennon } from '../../../src/optim/sdp/pennon';
import { quadratic, triangleOf } from '../../../src/optim/sdp/problem';
import answers from './csdp-answers.json';
import { distance, LOCAL_SOLVERS, solve, SOLVERS } from './support';

const variants = NEWTON_METHODS.flatMap((newton) =>
  LINEAR_SOLVERS.map((linearSolver) => ({ newton, linearSolver })),
);

/** The least x + 2 y on a hyperbola's branch, √8, which needs the curvature of a product. */
function hyperbola() {
  const model = new Builder();
  const [x, y] = [model.scalar(), model.scalar()];
  model.below(1, symmetricBlocks([[times(x, y), 0], [sum(x, 1)]]));
  return model.minimise(sum(x, times(2, y)));
}

it.each(variants)('PENNON solves an SDP and a BMI by $newton and $linearSolver', (options) => {
  const linear = solve(readSdpa(answers[1].text), 'pennon', options);
  const bilinear = solve(hyperbola(), 'pennon', options);
  expect([linear.status, bilinear.status]).toEqual(['optimal', 'optimal']);
  expect(linear.objective / answers[1].objective).toBeCloseTo(1, 5);
  expect(bilinear.objective).toBeCloseTo(Math.sqrt(8), 5);
});

describe.each(LOCAL_SOLVERS)('%s', (solver) => {
  it.each(['line-search', 'trust-region'])(
    'solves Hock and Schittkowski’s problem 71 by %s',
    (newton) => {
      const model = new Builder();
      const x = range(4).map(() => model.scalar());
      const [outer, inner] = [model.scalar(), model.scalar()];
      for (const entry of x) {
        model.below(1, entry);
        model.below(entry, 5);
      }
      model.equal(outer, times(x[0], x[3]));
      model.equal(inner, times(x[1], x[2]));
      model.below(25, times(outer, inner));
      model.equal(sum(...x.map((entry) => times(entry, entry))), 40);
      const problem = model.minimise(sum(times(outer, sum(x[0], x[1], x[2])), x[2]));
      const solution = solve(problem, solver, {
        newton,
        start: Float64Array.of(1, 5, 5, 1, 1, 25),
      });
      expect(solution.status).toBe('optimal');
      expect(solution.objective).toBeCloseTo(17.0140173, 4);
    },
  );

  it.each(['line-search', 'trust-region'])(
    'leaves a maximum that it starts at, by %s',
    (newton) => {
      const model = new Builder();
      const x = model.scalar();
      model.below(times(x, x), 1);
      const { status, objective } = solve(model.minimise(times(-1, x, x)), solver, { newton });
      expect(status).toBe('optimal');
      expect(objective).toBeCloseTo(-1, 5);
    },
  );

  it('calls the objective only inside a strict block', () => {
    const model = new Builder();
    const X = model.symmetric(2, { lower: 0, strict: true });
    model.below(trace(X), 2);
    const problem = model.minimise(0);
    const determinant = ([a, b, c]) => {
      expect(Math.min(a, a * c - b * b)).toBeGreaterThan(0);
      return a * c - b * b;
    };
    const slopes = (x) => [x[2], -2 * x[1], x[0]].map((slope) => slope / determinant(x));
    const bends = [
      [0, 0, 1],
      [0, -2, 0],
      [1, 0, 0],
    ];
    const smooth = {
      variables: [0, 1, 2],
      value: (x) => -Math.log(determinant(x)),
      gradient: (x) => slopes(x).map((slope) => -slope),
      hessian: (x) =>
        fromRows(
          bends.map((row, i) =>
            row.map((bend, j) => slopes(x)[i] * slopes(x)[j] - bend / determinant(x)),
          ),
        ),
    };
    const { status, x } = solve(
      { ...problem, objective: { ...problem.objective, smooth } },
      solver,
      { start: Float64Array.of(-3, 1, 2) },
    );
    expect(status).toBe('optimal');
    expect(distance(x, [1, 0, 1])).toBeLessThan(1e-5);
  });

  it('gives no objective where a strict block has no interior', () => {
    const model = new Builder();
    const x = model.scalar();
    model.below(symmetricBlocks([[x, 0], [times(-1, x)]]), 0, { strict: true });
    expect(solve(model.minimise(x), solver)).toMatchObject({ status: 'stalled', objective: NaN });
  });

  it('meets a matrix inequality that is not polynomial', () => {
    // [eˣ 1; 1 −y] ⪯ 3 I, so that y ≥ 1 / (3 − eˣ) − 3. The least y − x has (3 − eˣ)² = eˣ.
    const corner = (value) =>
      fromRows([
        [value, 0],
        [0, 0],
      ]);
    const smooth = {
      variables: [0],
      value: ([x]) => corner(Math.exp(x)),
      derivatives: ([x]) => [corner(Math.exp(x))],
      curvature: ([x], W) => fromRows([[W.data[0] * Math.exp(x)]]),
    };
    const block = {
      size: 2,
      constant: triangleOf(
        fromRows([
          [-3, 1],
          [1, -3],
        ]),
      ),
      linear: [{ variable: 1, rows: [1], cols: [1], values: [-1] }],
      smooth,
    };
    const { x } = solve(
      { variables: 2, objective: quadratic(0, [-1, 1]), blocks: [block] },
      solver,
    );
    expect(Math.exp(x[0])).toBeCloseTo((7 - Math.sqrt(13)) / 2, 5);
  });

  it('claims no proof for a nonconvex problem without a feasible point', () => {
    const model = new Builder();
    const x = model.scalar();
    model.below(symmetricBlocks([[times(x, x), 0], [x]]), -1);
    expect(solve(model.minimise(x), solver).status).toBe('locally infeasible');
  });
});

describe('PENNON’s safeguards', () => {
  const tiny = { multiplierScale: 0.01 };

  it('restarts when the multipliers are too small for the penalty to fall', () => {
    const problem = hyperbola();
    expect(solve(problem, 'pennon', { ...tiny, restarts: 0 }).status).not.toBe('optimal');
    expect(solve(problem, 'pennon', tiny).status).toBe('optimal');
  });

  it('retreats towards a feasible point instead, if it knows one', () => {
    const problem = readSdpa(answers[0].text);
    const options = { multiplierScale: 1e-4, restarts: 0, start: Float64Array.of(9, 0, 0, 0) };
    expect(solve(problem, 'pennon', options).status).toBe('stalled');
    const { objective } = solve(problem, 'pennon', { ...options, feasible: new Float64Array(4) });
    expect(objective / answers[0].objective).toBeCloseTo(1, 5);
  });

  it('stabilises an unstable plant from x = 0, where the Lyapunov matrix is singular', () => {
    const model = new Builder();
    const [k, Q] = [model.scalar(), model.symmetric(2, { lower: 1e-6 })];
    const closed = sum(
      fromRows([
        [0, 1],
        [2, -1],
      ]),
      times(
        k,
        fromRows([
          [0, 0],
          [1, 0],
        ]),
      ),
    );
    model.below(sum(plusTransposed(times(closed, Q)), identity(2)), 0);
    const { status, x } = solve(model.minimise(sum(trace(Q), times(k, k))), 'pennon');
    expect(status).toBe('optimal');
    expect(Math.max(...eigenvalues(valueAt(closed, x)).map(({ re }) => re))).toBeLessThan(0);
  });

  it('steps to the boundary of the trust region in the hard case', () => {
    const H = new DenseHessian(2);
    H.add(0, 0, 1);
    H.add(1, 1, -2);
    const { d } = nearlyExactStep(
      H,
      Float64Array.of(3, 0),
      { radius: 2, metric: Float64Array.of(1, 1) },
      0,
    );
    // The least value of the model is −5.5, at (−1, ±√3).
    expect(3 * d[0] + d[0] ** 2 / 2 - d[1] ** 2).toBeLessThan(-5);
    expect(Math.hypot(...d)).toBeLessThan(2.2);
  });
});

describe('large problems', () => {
  /** The least Σ xᵢ with xᵢ xᵢ₊₁ ≥ 1 around a ring is n. */
  function ring(n) {
    const model = new Builder();
    const x = range(n).map(() => model.scalar());
    x.forEach((entry, i) => model.below(0, symmetricBlocks([[entry, 1], [x[(i + 1) % n]]])));
    return model.minimise(sum(...x));
  }

  it.each(SOLVERS)('%s factors a sparse Hessian', (solver) => {
    const problem = ring(151);
    expect(
      createHessian(
        problem,
        problem.blocks.map((block) => new BlockMap(block)),
      ),
    ).toBeInstanceOf(SparseHessian);
    expect(solve(problem, solver).objective).toBeCloseTo(151, 4);
  });

  it('are refused before the first iterate, unless conjugate gradients avoid the Hessian', () => {
    const model = new Builder();
    const X = model.symmetric(150, { lower: 1 });
    const problem = model.minimise(trace(X));
    for (const solver of SOLVERS)
      expect(() => solveSdp(problem, { solver }).next()).toThrow(
        /needs about 3.1 GB.*11325 variables.*cg/,
      );
    expect(pennon(problem, { linearSolver: 'cg' }).next().value.iteration).toBe(1);
    const huge = { ...problem, blocks: [{ ...problem.blocks[0], size: 50_000 }] };
    expect(() => pennon(huge, { linearSolver: 'cg' }).next()).toThrow(TooLarge);
  });
});
