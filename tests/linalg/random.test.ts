import { expect, it } from 'vitest';
import { range } from '../../src/linalg/matrix';
import { createRandom } from '../../src/linalg/random';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

it('repeats for the same seeds, and only for those', () => {
  expect(createRandom(1, 2).uniform()).toBe(createRandom(1, 2).uniform());
  expect(createRandom(1, 2).uniform()).not.toBe(createRandom(2, 1).uniform());
});

it('gives uncorrelated first draws for neighbouring seeds', () => {
  const draws = range(20000).map((seed) => createRandom(seed).normal());
  expect(Math.abs(mean(draws))).toBeLessThan(0.03);
  expect(Math.abs(mean(draws.map((x) => x * x)) - 1)).toBeLessThan(0.04);
  expect(Math.abs(mean(draws.map((x, k) => x * draws.at(k - 1))))).toBeLessThan(0.03);
});
