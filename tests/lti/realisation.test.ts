import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/design/report';
import { complex, modulus, over, times } from '../../src/linalg/complex';
import { polynomialRoots, valueAt } from '../../src/lti/roots';
import { lone, responseAt, singleLoop, systemOf } from '../designs';

const transfer = (tf, size = [1, 1]) =>
  lone({ type: 'tf', tf }, { widths: { y: size[0], u: size[1] } });
const matrixSystem = (tf) => systemOf(transfer(tf, [tf.length, tf[0].length]));

it('finds roots that span 20 decades, each to its own precision', () => {
  const wanted = [1e-10, 1e-6, 1e-2, 3, 1e5, 1e10];
  const p = wanted.reduce((q, r) => [...q, 0].map((a, k) => a * r + (q[k - 1] ?? 0)), [1]);
  const found = polynomialRoots(p)
    .map(modulus)
    .sort((a, b) => a - b);
  found.forEach((root, k) => expect(root / wanted[k]).toBeCloseTo(1, 11));
});

it.each([
  ['(s+1)/((s+1)*(s+2))', 1],
  ['(s^2+2*s+1)/(s^3+3*s^2+3*s+1)', 1],
  ['(s^2+1)/(s^4+2*s^2+1)', 2],
  ['1/(s+1)+1/(s+1)', 1],
  ['1/s+1/(s^2+s)', 2],
  ['(s+1.001)/(s+1)^2', 2],
  ['1/(0*s^2+s+1)', 1],
  ['(3*(s+0.1)-3*s)/(s+1)', 1],
  ['0*s', 0],
])('realises %s with %d states', (tf, states) => {
  expect(systemOf(transfer(tf)).states).toBe(states);
});

it('warns where an unstable pole cancels within a block, and cancels nothing between blocks', () => {
  const within = analyze(singleLoop('(s-1)/((s-1)*(s+2))'));
  expect(within.stable).toBe(true);
  expect(within.warnings.join()).toMatch(/Block G: a zero cancels the unstable pole at s = 1/);
  expect(analyze(singleLoop('1/(s-1)', { type: 'tf', tf: '(s-1)/(s+2)' })).stable).toBe(false);
  expect(analyze(singleLoop('1/s', { type: 'tf', tf: 's/(s+2)' })).stable).toBe(false);
});

describe('a transfer matrix', () => {
  it.each([
    [
      [
        ['1/s', '2/s'],
        ['3/s', '6/s'],
      ],
      1,
    ],
    [
      [
        ['1/s', '2/s'],
        ['3/s', '5/s'],
      ],
      2,
    ],
    [
      [
        ['1e-9/(s-1)', '2/(s-1)'],
        ['3e-18/(s-1)', '5e-9/(s-1)'],
      ],
      2,
    ],
    [
      [
        ['1/s^2', '1/s'],
        ['1/(s*(s+1))', '1/(s+1)'],
      ],
      3,
    ],
    [[['1/(s^2+s+4)'], ['s/(s^2+s+4)'], ['1/((s^2+s+4)*(s+7))']], 3],
    [[['exp(-s)/s'], ['exp(-2*s)/s']], 1],
    [[['exp(-s)/s', 'exp(-2*s)/s']], 1],
  ])('counts shared poles once (%#)', (tf, states) => {
    const system = matrixSystem(tf);
    expect(system.states).toBe(states);
    const entries = responseAt(system, 0.7);
    tf.flat().forEach((entry, k) => {
      const [[re, im]] = responseAt(systemOf(transfer(entry)), 0.7);
      expect(Math.hypot(entries[k][0] - re, entries[k][1] - im)).toBeLessThan(
        1e-10 * Math.hypot(re, im),
      );
    });
  });
});

it('agrees with direct evaluation of random ratios of polynomials with dead time', () => {
  const coefficient = fc
    .integer({ min: -300, max: 300 })
    .map((k) => (k || 1) * 10 ** ((k % 4) - 2));
  const text = (p) => p.map((a, k) => `(${a})*s^${k}`).join('+');
  fc.assert(
    fc.property(
      fc.array(coefficient, { minLength: 1, maxLength: 7 }),
      fc.array(coefficient, { minLength: 1, maxLength: 7 }),
      fc.constantFrom(0, 0.3),
      (p, q, delay) => {
        const [top, bottom] = p.length <= q.length ? [p, q] : [q, p];
        const system = systemOf(transfer(`(${text(top)})*exp(-${delay}*s)/(${text(bottom)})`));
        const s = complex(0, 1.37);
        const lag = complex(Math.cos(1.37 * delay), -Math.sin(1.37 * delay));
        const wanted = times(lag, over(valueAt(top, s), valueAt(bottom, s)));
        const [[re, im]] = responseAt(system, 1.37);
        expect(Math.hypot(re - wanted.re, im - wanted.im)).toBeLessThan(1e-6 * modulus(wanted));
      },
    ),
    { seed: 2, numRuns: 400 },
  );
});

it.each([
  ['s^3/(s+1)^2', /Block G.*degree 3 and the denominator 2.*Add a pole/],
  ['exp(2*s)/(s+1)', /future/],
  ['1/(s-s)', /denominator is zero/],
  ['1/(s+1)^1000000', /beyond the limit/],
  ['1/((s+1)^100)^100', /degree is above 100/],
  ['sqrt(-1)', /not a finite number/],
  ['1e200*1e200*s/(s+1)', /too large/],
])('refuses %s', (tf, message) => {
  expect(() => analyze(transfer(tf))).toThrow(message);
});
