import { expect } from 'vitest';
import { Family } from '../../src/design/family';
import { readDesign } from '../../src/design/read';

const polynomial = (p) => p.map((a, k) => `(${a})*s^${p.length - 1 - k}`).join('+');

/** The expression of a transfer function with coefficients in descending powers. */
export const expression = ({ num, den, delay = 0 }) =>
  `${delay ? `exp(-${delay}*s)*` : ''}(${polynomial(num)})/(${polynomial(den)})`;

const fields = (system) =>
  typeof system === 'string'
    ? { type: 'tf', tf: system }
    : system.A
      ? { type: 'ss', ...system }
      : system.num
        ? { type: 'tf', tf: expression(system) }
        : system;

/** A block from an expression, coefficients, state-space matrices or its own fields. */
export const block = (name, system, from, to) => ({
  name,
  ...fields(system),
  in: [from],
  out: [to],
});

export const designOf = (blocks, more = {}) =>
  readDesign({ format: 1, blocks, goals: [], ...more });

export const loopOf = (design) => new Family(design, 'fixed').loop(0);

/** r → e → C → u → G → y, with unit negative feedback. */
export const feedbackDesign = (plant, controller = '1', more = {}) =>
  designOf(
    [
      { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
      block('C', controller, 'e', 'u'),
      block('G', plant, 'u', 'y'),
    ],
    more,
  );

export const feedback = (plant, controller?) => loopOf(feedbackDesign(plant, controller));

export const alone = (system) =>
  loopOf(designOf([block('G', system, 'u', 'y')])).channel(['u'], ['y']);

/** Expects numbers, or nested lists of them, to agree to a relative tolerance. */
export function expectNear(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [actual, expected].map((value) => [value].flat(3));
  expect(found, `${found} against ${wanted}`).toHaveLength(wanted.length);
  wanted.forEach((value, k) => {
    if (found[k] === value) return;
    const error = Math.abs(found[k] - value) / (Math.abs(value) || 1);
    expect(error, `${found[k]} against ${value}`).toBeLessThanOrEqual(tolerance);
  });
}

export const sortedRoots = (roots) =>
  roots.map(({ re, im }) => [re, im]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);

export const gainMargins = (margins) => margins.gainMargins.map((m) => [m.frequency, m.ratio]);
export const phaseMargins = (margins) => margins.phaseMargins.map((m) => [m.frequency, m.degrees]);
