// The correlation matrices are those of Kočvara and Stingl's PENNON paper. The other answers are CSDP's or Riccati's.
import { describe, expect, it } from 'vitest';
import { exampleText, expectNear, solved } from './support';

const NEAREST = [
  [1.0, -0.442, -0.2, 0.8096, -0.4585, -0.0513],
  [-0.442, 1.0, 0.8704, -0.3714, 0.7798, -0.5549],
  [-0.2, 0.8704, 1.0, -0.1699, 0.6497, -0.5597],
  [0.8096, -0.3714, -0.1699, 1.0, -0.3766, -0.1445],
  [-0.4585, 0.7798, 0.6497, -0.3766, 1.0, 0.0608],
  [-0.0513, -0.5549, -0.5597, -0.1445, 0.0608, 1.0],
];
const CONDITIONED = [
  [1.0, -0.3775, -0.223, 0.7098, -0.4272, -0.0704],
  [-0.3775, 1.0, 0.693, -0.3155, 0.5998, -0.4218],
  [-0.223, 0.693, 1.0, -0.1546, 0.5523, -0.4914],
  [0.7098, -0.3155, -0.1546, 1.0, -0.3857, -0.1294],
  [-0.4272, 0.5998, 0.5523, -0.3857, 1.0, -0.0576],
  [-0.0704, -0.4218, -0.4914, -0.1294, -0.0576, 1.0],
];

describe.each(['auto', 'pennon'])('the examples, by the solver %s', (solver) => {
  const example = (name) => solved(exampleText(name), { solver });

  it('finds a Lyapunov matrix', () => {
    const { values, rows } = example('1-lyapunov');
    expectNear(
      values.P,
      [
        [1, 0],
        [0, 1],
      ],
      1e-5,
    );
    expect(rows[1].margin).toBeGreaterThan(0);
  });

  it('finds the LQ gain', () => {
    const { objective, values, convex } = example('2-lq-gain');
    expect(Math.abs(objective - 0.46697288)).toBeLessThan(1e-6);
    expectNear(values.K, [[-0.363404, -0.174133]], 1e-4);
    expect(convex).toBe(false);
  });

  it('finds the nearest correlation matrix', () => {
    expectNear(example('3-correlation').values.X, NEAREST, 1e-4);
  });

  it('finds the nearest one with a condition number of 10', () => {
    const { values } = example('4-correlation-conditioned');
    expectNear(values.X, CONDITIONED, 1e-4);
    expectNear(values.zeta, [[3.4886]], 1e-4);
  });

  it('fits the nonnegative spline', () => {
    const { objective, values, plots } = example('5-spline');
    expect(Math.abs(objective - 10.45412)).toBeLessThan(1e-4);
    const along = Array.from({ length: 2001 }, (_, k) => k / 2000 / 8);
    const heights = values.P.flatMap(([a, b, c, d]) =>
      along.map((t) => a + t * (b + t * (c + t * d))),
    );
    expect(Math.min(...heights)).toBeGreaterThanOrEqual(-1e-7);
    expect(plots[0].map(({ label }) => label)).toEqual(['t', 'b', 'fit']);
  });

  it.each([
    ['6-truss', 25],
    ['7-truss-vibration', 32.507977],
    // The volume that a bound of 0.1 needs allows just that bound.
    ['8-truss-eigenfrequency', 0.1],
  ])('designs %s', (name, optimum) => {
    expect(Math.abs(example(name).objective / optimum - 1)).toBeLessThan(1e-4);
  });
});
