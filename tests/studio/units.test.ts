import { expect, test } from 'vitest';
import { formatNumber, unitsOf, withUnits } from '../../src/studio/units';

const design = { format: 1, blocks: [], goals: [] };

test('hertz are cycles per second, whatever the time unit', () => {
  const frequency = (timeUnit) =>
    unitsOf(withUnits({ ...design, timeUnit }, { frequency: 'Hz' })).frequency;
  expect(frequency('min').show(120 * Math.PI)).toBeCloseTo(1, 12);
  expect(frequency('ms').store(1000)).toBeCloseTo(2 * Math.PI, 12);
  expect(frequency('week').format(2 * Math.PI)).toBe('1\u00a0cycles/week');
});

test('ratios and decibels both follow the choice of gain unit', () => {
  const absolute = unitsOf(withUnits(design, { gain: 'absolute' }));
  expect([unitsOf(design).gain.show(10), absolute.gain.show(10), absolute.dB.show(20)]).toEqual([
    20, 10, 10,
  ]);
});

test('numbers have sensible digits', () => {
  const texts = [-0.012345, 1234.5, 2.5e-7, 3e9, Infinity].map((x) => formatNumber(x));
  expect(texts).toEqual(['−0.0123', '1230', '2.5e−7', '3e9', '∞']);
});
