// The examples of Kočvara and Stingl's papers on PENNON, with the answers that they or CSDP give.
import { describe, expect, it } from 'vitest';
import { diagonal, fromRows, identity, range, tabulate } from '../../../src/linalg/matrix';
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
  transposed,
  valueAt,
} from '../../../src/optim/sdp/expression';
import cases from './cases.json';
import { distance, LOCAL_SOLVERS, solve, SOLVERS } from './support';

const H = fromRows(cases.H);
const squares = (A) => innerProduct(A, A);

function optimum(problem, solver, options) {
  const solution = solve(problem, solver, options);
  expect(solution.status).toBe('optimal');
  return solution;
}

describe.each(LOCAL_SOLVERS)('%s', (solver) => {
  it('finds the LQ gain from a BMI', () => {
    const model = new Builder();
    const [P, K] = [model.symmetric(2, { lower: 0 }), model.matrix(1, 2)];
    const closed = sum(fromRows(cases.lq.A), times(fromRows(cases.lq.B), K));
    model.below(sum(plusTransposed(times(P, closed)), identity(2), times(transposed(K), K)), 0);
    const { objective, x } = optimum(model.minimise(trace(P)), solver);
    expect(Math.abs(objective - 0.46697288)).toBeLessThan(1e-6);
    expect(distance(valueAt(K, x).data, [-0.36340427, -0.17413301])).toBeLessThan(1e-4);
  });

  it('bounds the condition number of a correlation matrix, with a rational objective', () => {
    const model = new Builder();
    const X = model.symmetric(6, { lower: 1, upper: 10 });
    const zeta = model.scalar();
    for (const i of range(6)) model.equal(part(X, i, i), zeta);
    model.below(0, zeta, { strict: true });
    // Σ w (x / ζ − h)² over the triangle, where ζ is the last variable.
    const entries = range(6).flatMap((j) =>
      range(j + 1).map((i) => ({ h: cases.H[i][j], w: i === j ? 1 : 2 })),
    );
    const total = (x, term) =>
      entries.reduce((all, { h, w }, k) => all + w * term(x[k] / x[21], h), 0);
    const smooth = {
      variables: range(22),
      value: (x) => total(x, (r, h) => (r - h) ** 2),
      gradient: (x) => [
        ...entries.map(({ h, w }, k) => (2 * w * (x[k] / x[21] - h)) / x[21]),
        total(x, (r, h) => (-2 * (r - h) * r) / x[21]),
      ],
      hessian: (x) =>
        tabulate(22, 22, (i, j) => {
          const k = Math.min(i, j);
          if (k === 21) return total(x, (r, h) => 6 * r * r - 4 * r * h) / x[21] ** 2;
          const mixed = Math.max(i, j) === 21 ? entries[k].h - (2 * x[k]) / x[21] : 0;
          return (2 * entries[k].w * (i === j ? 1 : mixed)) / x[21] ** 2;
        }),
    };
    const problem = model.minimise(0);
    const { x } = optimum({ ...problem, objective: { ...problem.objective, smooth } }, solver);
    expect(Math.abs(x[21] - 3.48863)).toBeLessThan(1e-4);
    expect(distance(valueAt(times(1 / x[21], X), x).data, cases.conditioned.flat())).toBeLessThan(
      1e-4,
    );
  });
});

describe.each(SOLVERS)('%s', (solver) => {
  it('finds the nearest correlation matrix', () => {
    const model = new Builder();
    const X = model.symmetric(6, { lower: 0 });
    for (const i of range(6)) model.equal(part(X, i, i), 1);
    const { x, objective } = optimum(model.minimise(squares(minus(X, H))), solver);
    expect(distance(valueAt(X, x).data, cases.nearest.flat())).toBeLessThan(1e-4);
    expect(objective).toBeCloseTo(0.0041409014, 6);
  });

  it('fits a nonnegative spline', () => {
    const h = 1 / 8;
    const model = new Builder();
    const pieces = range(8).map(() => model.matrix(4, 1));
    const powers = (t) => [1, t, t * t, t ** 3];
    const derivatives = (t) => fromRows([powers(t), [0, 1, 2 * t, 3 * t * t], [0, 0, 2, 6 * t]]);
    const samples = range(500, 1).map((j) => {
      const t = (j - 0.5) / 500;
      return { t, b: Math.cos(4 * Math.PI * t) + 0.75 + 0.5 * ((0.6180339887498949 * j) % 1) };
    });
    const misfits = pieces.map((P, i) => {
      const entries = () => {
        const S = model.symmetric(2, { lower: 0 });
        return [[part(S, 0, 0)], [part(S, 0, 1)], [part(S, 1, 1)]];
      };
      const cone = fromRows([
        [0, 0, 0, h, 0, 0],
        [1, 0, 0, -1, 2 * h, 0],
        [0, 2, 0, 0, -2, h],
        [0, 0, 1, 0, 0, -1],
      ]);
      model.equal(P, times(cone, blocks([...entries(), ...entries()])));
      if (i > 0) model.equal(times(derivatives(h), pieces[i - 1]), times(derivatives(0), P));
      const own = samples.filter(({ t }) => Math.floor(t / h) === i);
      return squares(
        minus(
          times(fromRows(own.map(({ t }) => powers(t - i * h))), P),
          fromRows(own.map(({ b }) => [b])),
        ),
      );
    });
    const { x, objective } = optimum(model.minimise(sum(...misfits)), solver);
    expect(x).toHaveLength(80);
    expect(Math.abs(objective - 10.45412)).toBeLessThan(1e-4);
    const grid = fromRows(range(501).map((k) => powers((k * h) / 500)));
    for (const P of pieces)
      expect(Math.min(...valueAt(times(grid, P), x).data)).toBeGreaterThanOrEqual(-1e-7);
  });

  it.each([
    [0, 25],
    [0.1, 32.507977],
  ])('sizes a truss whose eigenvalues are above %d', (lambda, volume) => {
    const { nodes, bars } = cases.truss;
    const model = new Builder();
    const t = model.matrix(bars.length, 1);
    // The first three nodes are fixed.
    const column = (entry) => tabulate(12, 1, (k) => entry(3 + (k >> 1), k & 1));
    const overBars = (matrix) =>
      sum(...bars.map(([a, b], i) => times(part(t, i, 0), matrix(a, b))));
    const K = overBars((a, b) => {
      const span = [0, 1].map((axis) => nodes[b][axis] - nodes[a][axis]);
      const g = column(
        (node, axis) =>
          (((node === b) - (node === a)) * span[axis]) / (span[0] ** 2 + span[1] ** 2),
      );
      return times(g, transposed(g));
    });
    const M = overBars((a, b) =>
      diagonal(column((node) => (node === a || node === b ? 0.5 : 0)).data),
    );
    const f = column((node, axis) => (node === 7 && axis === 1 ? -1 : 0));
    model.entriesBelow(0, t);
    model.below(0, symmetricBlocks([[1, transposed(f)], [K]]));
    if (lambda > 0) model.below(times(lambda, M), K);
    const { objective } = optimum(
      model.minimise(
        innerProduct(
          t,
          tabulate(bars.length, 1, () => 1),
        ),
      ),
      solver,
    );
    expect(Math.abs(objective / volume - 1)).toBeLessThan(1e-5);
  });
});
