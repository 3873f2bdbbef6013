import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modulus } from '../../src/linalg/complex';
import { leastSquares } from '../../src/linalg/qr';
import { fitError, fitRational, responseOf } from '../../src/lti/fit/rationalFit';
import { tellingSamples, unwrappedPhase } from '../../src/lti/fit/data';
import { logSpaced, noisy, sampled } from './sampling';

const GRID = logSpaced(0.01, 100, 120);

function fitted(samples, options = {}, truth = samples) {
  const fit = fitRational(samples, options);
  const error = fitError(truth, responseOf(fit, samples.frequencies));
  return { ...fit, order: fit.system.A.rows, ...error };
}

test('least squares solves a graded system', () => {
  const columns = [Float64Array.of(1e-9, 1e-9, 1e-9), Float64Array.of(0, 1e9, 2e9)];
  const [x] = leastSquares(columns, [Float64Array.of(1, 2, 4)]);
  expect(x[0] / 1e9).toBeCloseTo(5 / 6, 10);
  expect(x[1] * 1e9).toBeCloseTo(1.5, 10);
});

describe('exact data gives the model back, at its own order', () => {
  test.each([
    ['1/(s+1)^3', 3, {}],
    ['(s+2)/(s+0.5)', 1, {}],
    ['(1-s)/((s+1)*(s^2+0.02*s+25))', 3, {}],
    ['(s^2+0.1*s+4)/(s^2*(s^2+0.1*s+9))', 4, { integrators: 2 }],
    ['(s+3)/((s^2-0.4*s+1)*(s+10))', 3, { unstable: 2 }],
    ['2*exp(-3*s)/(10*s+1)', 1, { deadTime: true }],
    ['exp(-0.05*s)/(s*(s^2+0.2*s+4))', 3, { deadTime: true, integrators: 1 }],
    ['1/((s+1)*(5*s+1))', 2, { deadTime: true }],
    ['1/(s+1), 2/(s+1); 3/(s+1), 1/(s+1)', 2, {}],
    ['1e6/(s+1), 2/(s^2+0.1*s+4); 1/(s+3), 1e-6/(s^2+0.1*s+4)', 4, {}],
    ['1/s^2, 0.2/s^2+1/(s+2); 0, 1/s^2', 5, { integrators: 4 }],
    ['1/s+1/(s-1), 2/s; 1/s, 2/s+1/(s+4)', 3, { integrators: 1, unstable: 1 }],
  ])('%s', (source, order, options) => {
    const fit = fitted(sampled(source, GRID), options);
    expect(fit.order).toBe(order);
    expect(fit.worst).toBeLessThan(1e-4);
    expect(fit.unstable).toBe(options['unstable'] ?? 0);
  });
});

test('noise is not fitted, in any units', () => {
  const arbitrary = [fc.integer({ min: -6, max: 6 }), fc.integer({ min: 1, max: 99 })] as const;
  const property = fc.property(...arbitrary, (power, seed) => {
    const [x, gain] = [`(s/1e${power})`, 10 ** -power];
    const source = `${gain}*exp(-0.2*${x})/((${x}+1)*(${x}^2+0.3*${x}+25))`;
    const truth = sampled(source, logSpaced(0.01 / gain, 100 / gain, 120));
    const fit = fitted(noisy(truth, 0.02, seed), { deadTime: true }, truth);
    expect(fit.order).toBe(3);
    expect(fit.rms).toBeLessThan(0.01);
    expect(fit.delay / (0.2 * gain)).toBeCloseTo(1, 1);
    expect(modulus(fit.poles.find(({ im }) => im > 0)) * gain).toBeCloseTo(5, 1);
  });
  fc.assert(property, { seed: 1, numRuns: 2 });
});

test('a given order is kept, and its poles are stable', () => {
  const samples = sampled('exp(-s)/(s+1)', logSpaced(0.01, 10, 80));
  const [low, high] = [3, 8].map((order) => fitted(samples, { order }));
  expect([low.order, high.order, low.unstable, high.unstable]).toEqual([3, 8, 0, 0]);
  expect(high.rms).toBeLessThan(0.01);
  expect(low.rms).toBeGreaterThan(0.1);
  expect(() => fitRational(samples, { order: 1, integrators: 2 })).toThrow('at least 2');
  expect(() => fitRational(samples, { order: 50 })).toThrow('at most 39 states');
});

test('thinning keeps a narrow resonance', () => {
  const grid = Array.from({ length: 5000 }, (_, k) => 0.02 * (k + 1));
  const kept = tellingSamples(sampled('1/(s^2+0.1*s+2500)', grid), 200);
  expect(kept.length).toBeLessThanOrEqual(200);
  expect(kept.filter((k) => Math.abs(grid[k] - 50) < 0.11).length).toBeGreaterThan(4);
});

test('the phase follows a dead time of more than a turn between samples', () => {
  expect(unwrappedPhase(sampled('exp(-3*s)', GRID)).at(-1)).toBeCloseTo(-300, 6);
});
