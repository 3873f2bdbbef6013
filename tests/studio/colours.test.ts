import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const css = readFileSync(new URL('../../src/studio/styles/tokens.css', import.meta.url), 'utf8');
const [light, dark] = css.split("[data-theme='dark']");

// Machado, Oliveira and Fernandes's matrices on linear RGB, at full severity.
// prettier-ignore
const VISIONS = {
  normal: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  protan: [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
  deutan: [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]],
  tritan: [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.3039]],
};
// Ottosson's Oklab, in which a difference of about 0.02 is just visible.
// prettier-ignore
const [TO_CONES, TO_LAB] = [
  [[0.412221, 0.536333, 0.051446], [0.211903, 0.6807, 0.107397], [0.088302, 0.281719, 0.629979]],
  [[0.210454, 0.793618, -0.004072], [1.977998, -2.428592, 0.450594], [0.025904, 0.782772, -0.808676]],
];

const times = (rows, x) => rows.map((row) => row.reduce((sum, a, k) => sum + a * x[k], 0));
const numbered = (name, count) => Array.from({ length: count }, (_, k) => `${name}-${k + 1}`);
const QUANTITIES = [
  'response',
  'loop',
  'sensitivity',
  'disturbance',
  'effort',
  'limit',
  'violation',
];

describe.each(Object.entries({ light, dark }))('the %s theme', (_, tokens) => {
  const linear = (name) =>
    new RegExp(`--${name}: #(..)(..)(..);`)
      .exec(tokens)
      .slice(1)
      .map((digits) => parseInt(digits, 16) / 255)
      .map((c) => (c < 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  function contrast(...names) {
    const levels = names.map((name) => times([[0.2126, 0.7152, 0.0722]], linear(name))[0] + 0.05);
    return Math.max(...levels) / Math.min(...levels);
  }
  function difference(vision, ...names) {
    const [a, b] = names.map((name) => {
      const seen = times(vision, linear(name)).map((c) => Math.min(Math.max(c, 0), 1));
      return times(TO_LAB, times(TO_CONES, seen).map(Math.cbrt));
    });
    return Math.hypot(...a.map((value, k) => value - b[k]));
  }

  test.each([
    [QUANTITIES, 0.09],
    [['response', 'violation', ...numbered('channel', 5)], 0.09],
    [['response', ...numbered('compared', 12)], 0.07],
  ])('curves that share a plot differ in every kind of colour vision', (names, least) => {
    for (const [k, name] of names.entries()) {
      expect(contrast(name, 'surface'), name).toBeGreaterThan(3);
      for (const other of names.slice(0, k)) {
        for (const [kind, vision] of Object.entries(VISIONS)) {
          expect(difference(vision, name, other), `${name}, ${other}, ${kind}`).toBeGreaterThan(
            least,
          );
        }
      }
    }
  });

  test('text has a contrast of 4.5 on every ground', () => {
    const grounds = ['page', 'surface', 'sunken', 'hover', 'accent-wash', 'good-wash', 'bad-wash'];
    for (const text of ['ink', 'ink-soft', 'ink-faint', 'accent', 'good', 'warning', 'bad']) {
      for (const ground of grounds) {
        expect(contrast(text, ground), `${text} on ${ground}`).toBeGreaterThan(4.5);
      }
    }
    expect(contrast('on-accent', 'accent')).toBeGreaterThan(4.5);
  });
});
