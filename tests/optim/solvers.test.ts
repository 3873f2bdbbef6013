import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/linalg/random';
import { Bundle } from '../../src/optim/bundle';
import { Descent } from '../../src/optim/descent';
import { Metric } from '../../src/optim/metric';
import { highest } from '../../src/optim/pieces';
import { solveTangentProgram } from '../../src/optim/tangentProgram';
import { inner } from '../../src/optim/vector';

it('closes the duality gap of random tangent programs, degenerate ones included', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 8 }),
      fc.integer({ min: 1, max: 25 }),
      (seed, n, count) => {
        const random = createRandom(seed);
        const plane = (value) => ({
          value,
          slope: new Float64Array(n).map(() => Math.round(2 * random.normal())),
        });
        const planes = (k, value) => Array.from({ length: k }, () => plane(value()));
        const objective = planes(count, () => Math.round(random.normal()));
        const constraints = planes(seed % 6, () => random.normal());
        const walls = planes(seed % 4, () => -random.uniform());
        const { step, multipliers } = solveTangentProgram({
          objective,
          constraints,
          walls,
          penalty: 3,
          stiffness: 0.7,
        });
        const top = (list) =>
          Math.max(...list.map(({ value, slope }) => value + inner(slope, step)));
        const primal =
          top(objective) + 3 * Math.max(top(constraints), 0) + 0.35 * inner(step, step);
        const dual = [...objective, ...constraints, ...walls].reduce(
          (sum, { value }, i) => sum + multipliers[i] * value,
          -0.35 * inner(step, step),
        );
        expect(top(walls)).toBeLessThan(1e-8);
        expect(Math.min(...multipliers)).toBeGreaterThanOrEqual(0);
        expect(primal).toBeCloseTo(dual, 7);
      },
    ),
    { seed: 5, numRuns: 1500 },
  );
});

it('meets the secant equation after each update of the metric', () => {
  const random = createRandom(6);
  const metric = new Metric(5, 2);
  for (let k = 0; k < 20; k++) {
    const step = new Float64Array(5).map(() => random.normal());
    const change = step.map((value, i) => (i + 2) * value);
    metric.update(step, change);
    metric
      .unwhiten(metric.whiten(change))
      .forEach((value, i) => expect(value).toBeCloseTo(step[i], 9));
  }
});

/** A program from smooth functions, differentiated numerically. With `hidden`, only the highest shows. */
function programOf(objective, constraints = [], { lower, hidden } = {}) {
  const pieces = (functions, x) =>
    functions.map((f, k) => ({
      value: f(x),
      family: hidden ? '' : String(k),
      position: 0,
      gradient: () =>
        x.map((value, i) => (f(x.with(i, value + 1e-6)) - f(x.with(i, value - 1e-6))) / 2e-6),
    }));
  return (size) => ({
    lower: Float64Array.from(lower ?? Array(size).fill(-Infinity)),
    upper: new Float64Array(size).fill(Infinity),
    floor: 1,
    evaluate: (x) => ({
      objective: pieces(objective, x)
        .sort((a, b) => b.value - a.value)
        .slice(0, hidden ? 1 : undefined),
      constraints: pieces(constraints, x),
      walls: () => [],
    }),
  });
}

const CB2 = [
  ([x, y]) => x * x + y ** 4,
  ([x, y]) => (2 - x) ** 2 + (2 - y) ** 2,
  ([x, y]) => 2 * Math.exp(y - x),
];
const VALLEY = [1, -1].map(
  (sign) =>
    ([x, y]) =>
      8 * sign * (x * x - y) + (1 - x) ** 2,
);
const ROSEN_SUZUKI = [
  [([a, b, c, d]) => a * a + b * b + 2 * c * c + d * d - 5 * a - 5 * b - 21 * c + 7 * d],
  [
    ([a, b, c, d]) => a * a + b * b + c * c + d * d + a - b + c - d - 8,
    ([a, b, c, d]) => a * a + 2 * b * b + c * c + 2 * d * d - a - d - 10,
    ([a, b, c, d]) => 2 * a * a + b * b + c * c + 2 * a - b - d - 5,
  ],
];

describe.each([Descent, Bundle])('%o', (Solver) => {
  it.each([
    ['a maximum of three functions', programOf(CB2), [1, -0.1], 1.9522245],
    ['the same with its kinks hidden', programOf(CB2, [], { hidden: true }), [1, -0.1], 1.9522245],
    ['a curved nonsmooth valley', programOf(VALLEY), [-1.2, 1], 0],
    ['constraints', programOf(...ROSEN_SUZUKI), [0, 0, 0, 0], -44],
    ['a bound', programOf(VALLEY, [], { lower: [2, -Infinity] }), [3, 0], 1],
  ])('solves a problem with %s', (_, make, start, optimum) => {
    const program = make(start.length);
    const x = Float64Array.from(start);
    const search = new Solver(program, x, program.evaluate(x));
    expect(search.criticality()).toBeGreaterThan(1e-3);
    for (let i = 0; i < 400 && search.step() === 'moved'; i++);
    expect(highest(search.point.objective)).toBeCloseTo(optimum, 5);
    expect(highest(search.point.constraints)).toBeLessThan(1e-7);
  });
});
