import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverse } from '../../src/linalg/lu';
import { add, identity, multiply, product } from '../../src/linalg/matrix';
import { createRandom } from '../../src/linalg/random';
import { tabulate } from '../../src/linalg/matrix';
import { toStateSpace } from '../../src/lti/system';
import { spectrum } from '../../src/views/siso/spectrum';
import { settledStep } from '../../src/views/siso/stepResponse';
import { zerosOf } from '../../src/views/siso/zeros';
import { alone, expectNear, sortedRoots } from './support';

/** The same system in random, dense coordinates, where no entry is exactly zero. */
function scrambled(source, seed) {
  const { A, B, C, D } = toStateSpace(alone(source).system);
  const random = createRandom(seed);
  const T = add(
    identity(A.rows),
    tabulate(A.rows, A.rows, () => (random.uniform() - 0.5) / A.rows),
  );
  return { A: product(inverse(T), A, T), B: multiply(inverse(T), B), C: multiply(C, T), D };
}

test('zeros are those given and no others, in any coordinates', () => {
  const sizes = (min, max) =>
    fc.uniqueArray(fc.integer({ min: 1, max: 12 }), { minLength: min, maxLength: max });
  fc.assert(
    fc.property(sizes(0, 3), sizes(3, 5), fc.nat(), (zeros, poles, seed) => {
      const roots = zeros.map((size) => (size % 2 ? size : -size) + 0.5).sort((a, b) => a - b);
      const source = `${['7', ...roots.map((z) => `(s-(${z}))`)].join('*')}/(${poles.map((p) => `(s+${p})`).join('*')})`;
      expectNear(
        sortedRoots(zerosOf(scrambled(source, seed))),
        roots.map((z) => [z, 0]),
        1e-6,
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('zeros that span 20 decades keep their digits', () => {
  const system = alone('(s+1e-10)*(s+2)*(s+1e10)/((s+3e-10)*(s+1)*(s+3e10)*(s+5))').system;
  expectNear(
    sortedRoots(zerosOf(toStateSpace(system))),
    [
      [-1e10, 0],
      [-2, 0],
      [-1e-10, 0],
    ],
    1e-8,
  );
});

test('repeated integrators that rounding has scattered are put back at the origin', () => {
  for (const seed of [1, 2, 3]) {
    const poles = sortedRoots(spectrum(scrambled('1/(s^3*(s+1))', seed).A));
    expect(poles.slice(1).flat()).toEqual([0, 0, 0, 0, 0, 0]);
  }
});

test('a second-order step has its textbook overshoot and peak time, at any scale and sign', () => {
  const power = fc.integer({ min: -6, max: 6 }).map((k) => 10 ** k);
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 90 }),
      power,
      power,
      fc.constantFrom(1, -1),
      fc.constantFrom(0, 2),
      (percent, w, size, sign, lag) => {
        const [damping, delay] = [percent / 100, lag / w];
        const damped = Math.sqrt(1 - damping ** 2);
        const { metrics } = settledStep(
          alone(`(${sign * size})*exp(-${delay}*s)/((s/${w})^2+${(2 * damping) / w}*s+1)`),
        );
        expectNear(
          [metrics.final, metrics.overshoot, metrics.peak.time],
          [
            sign * size,
            100 * Math.exp((-Math.PI * damping) / damped),
            delay + Math.PI / (w * damped),
          ],
          1e-5,
        );
        expect((metrics.settlingTime - delay) * w * damping).toBeLessThan(Math.log(50 / damped));
      },
    ),
    { seed: 2, numRuns: 60 },
  );
});

test('a slow tail sets the settling time, and a response that dies out has a peak but no rise', () => {
  expectNear(
    settledStep(alone('0.9/(s+1)+0.1/(1e4*s+1)')).metrics.settlingTime,
    1e4 * Math.log(5),
    1e-6,
  );
  const { final, peak, rise, overshoot } = settledStep(alone('s/(s+1)^2')).metrics;
  expectNear([final, peak.time, peak.value], [0, 1, 1 / Math.E], 1e-6);
  expect([rise, overshoot]).toEqual([undefined, undefined]);
});
