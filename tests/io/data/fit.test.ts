import { describe, expect, test } from 'vitest';
import { fitModels } from '../../../src/io/fit/fit';
import { estimatesOf, rescaled } from '../../../src/io/fit/model';
import { simulate } from '../../../src/io/fit/simulate';
import { crop } from '../../../src/io/logs/series';
import { range } from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { LAG, synthetic } from './support';

const best = (series) => fitModels(series).models[0];
const steps = (time) => (time < 10 ? 40 : time < 60 ? 45 : time < 100 ? 37 : 42);
const LAG_VALUES = { K: 2, T: 20, L: 8 };

function expectModel(model, type, values, share = 0.05) {
  expect(model.type).toBe(type);
  for (const [name, value] of Object.entries(values)) {
    expect(Math.abs(model.parameters[name].value / value - 1), name).toBeLessThan(share);
  }
}

function randomBits(length) {
  const random = createRandom(7);
  const bits = [];
  return (time) => (bits[Math.floor(time / length)] ??= Number(time > 0 && random.uniform() > 0.5));
}

test.each([
  [[0, 2, 1], (t) => 1 - Math.exp(-t / 2)],
  [[0, 1, 0], (t) => t],
  [[2, 1, 0], (t) => t - 2 + 2 * Math.exp(-t / 2)],
  [[2, 3, 1], (t) => 1 - 2 * Math.exp(-t / 2) + Math.exp(-t)],
  [[1, 2, 1], (t) => 1 - (1 + t) * Math.exp(-t)],
  [[1, 1.2, 1], (t) => 1 - Math.exp(-0.6 * t) * (Math.cos(0.8 * t) + 0.75 * Math.sin(0.8 * t))],
])('the simulation of 1/%j is exact at uneven times', (denominator, step) => {
  const t = Float64Array.of(0, 0.9, 1.4, 2, 2, 2.1, 7, 30);
  const [x, v] = [t.slice(), t.slice()];
  simulate(denominator, { times: Float64Array.of(1, 3), levels: Float64Array.of(1, -1) }, 0.25, t, [
    x,
    v,
  ]);
  const from = (time) => (time > 0 ? step(time) : 0);
  t.forEach((time, k) => expect(x[k]).toBeCloseTo(from(time - 1.25) - 2 * from(time - 3.25), 12));
});

describe('with 2% noise, within 5%', () => {
  test.each(range(12))('gain, lag and dead time, seed %i', (seed) => {
    const random = createRandom(seed, 1);
    const [K, T] = [
      (seed % 2 ? -1 : 1) * 10 ** (4 * random.uniform() - 2),
      10 + 12 * random.uniform(),
    ];
    const L = T * (0.3 + 1.2 * random.uniform());
    expectModel(best(synthetic({ b: [0, K], a: [0, T, 1], delay: L, seed })), 'first-order', {
      K,
      T,
      L,
    });
  });

  test.each([
    ['second-order', { b: [0, 2], a: [90, 23, 1] }, { K: 2, T1: 18, T2: 5 }],
    ['underdamped', { b: [0, -3], a: [4, 0.8, 1] }, { K: -3, wn: 0.5, zeta: 0.2 }],
    ['underdamped', { b: [0, 1], a: [0.25, 0.02, 1] }, { K: 1, wn: 2, zeta: 0.02 }],
    ['integrating', { b: [0, 0.1], a: [0, 1, 0] }, { K: 0.1 }],
    ['integrating-lag', { b: [0, 0.1], a: [12, 1, 0] }, { K: 0.1, T: 12 }],
    ['second-order-zero', { b: [-20, 2], a: [60, 19, 1] }, { K: 2, Tz: -10, T1: 15, T2: 4 }],
    ['underdamped-zero', { b: [5, 1], a: [9, 1.8, 1] }, { K: 1, Tz: 5, wn: 1 / 3, zeta: 0.3 }],
    ['integrating-zero', { b: [-2, 0.1], a: [5, 1, 0] }, { K: 0.1, Tz: -20, T: 5 }],
  ])('%s, from several steps', (type, plant, values) => {
    const log = synthetic({ ...plant, delay: 8, input: steps, count: 6000, dt: 0.025 });
    expectModel(best(log), type, { ...values, L: 8 });
  });

  test('a dead time far longer than the bits of a random input', () => {
    const log = synthetic({ b: [0, 2], a: [0, 1.5, 1], delay: 31, input: randomBits(1.5) });
    expectModel(best(log), 'first-order', { K: 2, T: 1.5, L: 31 });
  });

  test('a closed-loop test, with the noise fed back', () => {
    let integral = 0;
    const input = (time, y) => {
      const error = (time > 10 && time < 150 ? 30 : 20) - y;
      return 40 + 0.6 * error + (integral += 0.03 * 0.15 * error);
    };
    const fit = fitModels(synthetic({ ...LAG, input, count: 2000, noise: 0, sensor: 0.2 }));
    expectModel(fit.models[0], 'first-order', LAG_VALUES);
    expect(fit.warnings.join()).toContain('controller');
  });

  test('a start off steady state', () => {
    const fit = fitModels(synthetic({ ...LAG, start: -6, input: steps }));
    expectModel(fit.models[0], 'first-order', LAG_VALUES);
    expect(fit.warnings.join()).toContain('not at rest');
  });

  test('an integrator that drifts before the step', () => {
    const log = synthetic({ b: [0, 0.1], a: [0, 1, 0], delay: 8, input: steps });
    const y = log.y.map((value, k) => value + 0.1 * log.t[k]);
    expectModel(best({ ...log, y }), 'integrating', { K: 0.1, L: 8 });
  });

  test('uneven samples with a gap and lost outputs', () => {
    const log = synthetic({ ...LAG, count: 3000, dt: 0.05 });
    const random = createRandom(3);
    const rows = range(3000).filter(
      (k) => k === 200 || (random.uniform() < 0.5 && (k < 900 || k > 1300)),
    );
    const [t, u, y] = [log.t, log.u, log.y].map((list) => Float64Array.from(rows, (k) => list[k]));
    expectModel(best({ t, u, y: y.fill(NaN, 700, 720) }), 'first-order', LAG_VALUES);
  });

  test('a log that is very long beside the plant, whose response averaging would blur', () => {
    const fit = fitModels(
      synthetic({ b: [0, 2], a: [0, 1, 1], delay: 0.6, input: randomBits(3), count: 100_000 }),
    );
    expectModel(fit.models[0], 'first-order', { K: 2, T: 1, L: 0.6 });
    expect(fit.warnings.join()).toContain('only the part');
  });
});

test('without noise the model is exact, and no richer one is preferred', () => {
  const model = best(synthetic({ ...LAG, noise: 0 }));
  expectModel(model, 'first-order', LAG_VALUES, 1e-4);
  expect(model.warnings).toEqual([]);
});

test('units do not change the fit', () => {
  const { t, u, y } = synthetic(LAG);
  const model = best({ t, u, y });
  const other = best({
    t: t.map((x) => 1e-6 * x),
    u: u.map((x) => 1e9 * x),
    y: y.map((x) => 1e-5 * x + 1),
  });
  const values = estimatesOf(model.parameters).map(([name, { value }]) => [
    name,
    name === 'K' ? 1e-14 * value : value,
  ]);
  expectModel(rescaled(other, 1e6), model.type, Object.fromEntries(values), 1e-4);
});

test.each([0, 0.95])(
  'with noise of colour %f, the simple model wins and the ranges hold',
  (colour) => {
    const fits = range(20).map(
      (seed) => fitModels(synthetic({ ...LAG, colour, seed, count: 600, dt: 0.25 })).models,
    );
    expect(fits.filter(([model]) => model.type === 'first-order').length).toBeGreaterThanOrEqual(
      18,
    );
    const held = fits.flatMap((models) =>
      estimatesOf(models.find(({ type }) => type === 'first-order').parameters).filter(
        ([
          name,
          {
            range: [low, high],
          },
        ]) => low <= LAG_VALUES[name] && LAG_VALUES[name] <= high,
      ),
    );
    expect(held.length).toBeGreaterThanOrEqual(0.85 * 60);
  },
);

describe('says when the data cannot tell', () => {
  test('a test that ends too early', () => {
    const slow = (lag) => fitModels(synthetic({ b: [0, 2], a: [0, lag, 1], delay: 8 }));
    expect(slow(300).models[0].warnings.join()).toContain('before the output settles');
    expect(slow(30_000).warnings.join()).toContain('cannot tell an integrator from a lag');
  });

  test('an output that does not answer', () => {
    const model = best(synthetic({ ...LAG, b: [0, 0], noise: 0, sensor: 1 }));
    expect(model.warnings.join()).toContain('explains little');
  });

  test('a ripple that no model follows', () => {
    const log = synthetic({ ...LAG, noise: 0 });
    const y = log.y.map((value, k) => value + Math.sin(log.t[k]));
    expect(best({ ...log, y }).warnings.join()).toContain('more than noise');
  });

  test('nothing to fit', () => {
    const log = synthetic(LAG);
    expect(() => best(crop(log, 20))).toThrow('input does not change');
    expect(() => best(crop(log, 500))).toThrow('too few samples');
    expect(() => best({ ...log, y: log.y.map(() => 1) })).toThrow('output does not change');
    expect(() => best({ ...log, y: log.y.map((y) => 1e200 * y) })).toThrow('too extreme');
  });
});
