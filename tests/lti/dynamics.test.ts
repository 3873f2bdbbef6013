import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eigenvalues } from '../../src/linalg/eigenvalues';
import { approximate } from '../../src/lti/pade';
import { loopOf, singleLoop } from '../designs';

const modes = (tf, k = 1) => loopOf(singleLoop(tf, { type: 'gain', k })).modes();
const isStable = (tf, k) => modes(tf, k).dynamics.stable();

describe('with dead time', () => {
  it('finds the known limits of first-order loops to one part in a million', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: -90, max: 95 }),
        fc.integer({ min: -4, max: 4 }),
        (percent, decade) => {
          // k·exp(−τs)/(s + a) with k > |a| is stable exactly for τ < acos(−a/k)/√(k² − a²).
          const k = 10 ** decade;
          const a = (k * percent) / 100;
          const limit = Math.acos(-a / k) / Math.sqrt(k * k - a * a);
          expect(isStable(`exp(-${limit * (1 - 1e-6)}*s)/(s+(${a}))`, k)).toBe(true);
          expect(isStable(`exp(-${limit * (1 + 1e-6)}*s)/(s+(${a}))`, k)).toBe(false);
        },
      ),
      { seed: 3, numRuns: 150 },
    );
  });

  it('sees a narrow resonance far above the crossover', () => {
    // The peak has gain 5 over a relative width of 1e-6, and the dead time sets its phase.
    const plant = (turns) => `exp(-${(2 * Math.PI * turns) / 1000}*s)*0.01*s/(s^2+0.002*s+1e6)`;
    expect(isStable(plant(40))).toBe(true);
    expect(isStable(plant(40.5))).toBe(false);
  });

  it('judges loops with a direct path by their gain at high frequency', () => {
    expect(isStable('exp(-s)', 0.99)).toBe(true);
    expect(isStable('exp(-s)', 1)).toBe(false);
    expect(isStable('exp(-s)*(2*s+0.1)/(s+1)', 0.6)).toBe(false);
  });

  it('counts the unstable roots as a high-order approximation does, on random loops', () => {
    const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((k) => k / 100);
    fc.assert(
      fc.property(
        number(-3, 6),
        number(0.1, 2),
        number(-0.3, 2),
        number(0.01, 1),
        number(0.1, 2),
        (k, delay, pole, damping, other) => {
          const { system, dynamics } = modes(
            `exp(-${delay}*s)/((s+(${pole}))*(s^2+${damping}*s+2))+0.3*exp(-${other}*s)/(s+3)`,
            k,
          );
          const parts = eigenvalues(approximate(system, 12).A).map(({ re }) => re);
          fc.pre(k !== 0 && parts.every((re) => Math.abs(re) > 1e-6));
          expect(dynamics.winding().count).toBe(parts.filter((re) => re > 0).length);
          expect(dynamics.abscissa()).toBeCloseTo(Math.max(...parts), 6);
        },
      ),
      { seed: 4, numRuns: 150 },
    );
  });

  it('gives the rightmost root of s + exp(−s), which is Lambert’s W(−1)', () => {
    const [root] = modes('exp(-s)/s').dynamics.roots();
    expect(root.re).toBeCloseTo(-0.318131505204764, 10);
    expect(root.im).toBeCloseTo(1.33723570143069, 10);
  });
});

it('does not call modes on the axis stable', () => {
  expect(isStable('1/s^2', 4)).toBe(false);
  expect(isStable('1/(s+1)^3', 8)).toBe(false);
  expect(isStable('1/(s+1)^3', 7.999999)).toBe(true);
  expect(isStable('1/(3*s+1)', -1)).toBe(false);
  expect(isStable('exp(-s)/(3*s+1)', -1)).toBe(false);
  expect(isStable('exp(-s)/s', 0)).toBe(false);
  expect(isStable('exp(-s)/(s^2+4)', 0)).toBe(false);
});

it('decides on poles that span 20 decades', () => {
  expect(isStable('1/((1e10*s+1)*(s+1)*(1e-10*s+1))', 3)).toBe(true);
  expect(isStable('1/((1e10*s+1)*(s+1)*(1e-10*s+1))', -1.5)).toBe(false);
  expect(isStable('exp(-s)/((1e9*s+1)*(1e-9*s+1))', 3)).toBe(true);
  expect(isStable('exp(-s)/((1e9*s+1)*(1e-9*s+1))', -1.5)).toBe(false);
});
