import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { constant } from '../../src/lti/dual';
import { Scope } from '../../src/lti/expression/evaluate';
import { formatExpression } from '../../src/lti/expression/format';
import { parseExpression, readExpression } from '../../src/lti/expression/parse';
import { InputError } from '../../src/lti/inputError';

const stored = (text, names = []) => formatExpression(readExpression(text, names).expression);

describe('typing as on paper or in MATLAB', () => {
  it.each([
    ['2e^(-3s)/(10s+1)', '2*exp(-3*s)/(10*s+1)'],
    ['exp(-3*s)*2/(10*s+1)', 'exp(-3*s)*2/(10*s+1)'],
    ['(s+1)(s+2)', '(s+1)*(s+2)'],
    ['s**2', 's^2'],
    ['tf([1],[1 2 1])', '1/(s^2+2*s+1)'],
    ['tf([1 -2], [1, 0, -4.5])', '(s-2)/(s^2-4.5)'],
    ['tf([1 - 2], [1 1])', '(1-2)/(s+1)'],
    ["G = tf(2, [10 1], 'InputDelay', 3);", '2*exp(-3*s)/(10*s+1)'],
    ['zpk([-1], [0 -2 3], 5)', '5*(s+1)/(s*(s+2)*(s-3))'],
    ['(1−5s)/(s²+2·s+1)', '(1-5*s)/(s^2+2*s+1)'],
    ['G(s) = e^{-2s}/[s(s+1)]', 'exp(-2*s)/(s*(s+1))'],
    ['e⁻³ˢ/(S+1)', 'exp(-3*s)/(s+1)'],
    ['1/(s+1) e^(-2s)', '1/(s+1)*exp(-2*s)'],
    ['2e-3s', '0.002*s'],
    ['1,5/(0,125s+1)', '1.5/(0.125*s+1)'],
    ['1./(s.^2+2*π)', '1/(s^2+2*pi)'],
  ])('reads %s', (typed, explicit) => {
    expect(stored(typed)).toBe(explicit);
    expect(readExpression(typed).warnings).toEqual([]);
  });

  it('splits a run of letters into known names', () => {
    expect(stored('K/(Ts+1)', ['K', 'T'])).toBe('K/(T*s+1)');
    expect(stored('K/(Ts+1)', ['K', 'T', 'Ts'])).toBe('K/(Ts+1)');
  });

  it.each([
    ['1/2s', '1/(2*s)'],
    ['1/s(s+1)', '1/(s*(s+1))'],
    ['e^-3s', 'exp(-3*s)'],
  ])('warns that readers differ on %s, and refuses it in a file', (typed, explicit) => {
    expect(stored(typed)).toBe(explicit);
    expect(readExpression(typed).warnings).toHaveLength(1);
    expect(() => parseExpression(typed)).toThrow(/ambiguous/);
  });
});

it.each([
  ['-2^2', -4],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['8/4/2', 1],
  ['8/4*2', 4],
  ['1-2-3', -4],
  ['2*-3', -6],
  ['sqrt(a^2+16)', 5],
])('gives %s the value %d', (text, value) => {
  expect(new Scope(new Map([['a', constant(3)]])).number(text).value).toBe(value);
});

it.each([
  ['1/(s+1', /"\(" at character 3 is never closed/],
  ['1/(s+1))', /"\)" at character 8/],
  ['1/(x+1)', /"x" at character 4 is not known/],
  ['s+', /ends at character 3/],
  ['s2 3', /character 1/],
  ['2 3', /operator is missing before 3 at character 3/],
  ['1,000/(s+1)', /could be 1000 or 1.000/],
  ['NaN', /not known/],
  ['1e999', /too large/],
  ['5%', /"%" at character 2/],
  ['tf([1],[1 1],0.1)', /continuous-time/],
  ['constructor(1)', /not known/],
  ['', /empty/],
  ['('.repeat(5000), /deeper than 64/],
  ['-'.repeat(5000) + '1', /deeper than 64/],
  ['1+'.repeat(6000) + '1', /longer than/],
])('names the place of a mistake (%#)', (text, message) => {
  expect(() => readExpression(text)).toThrow(message);
});

it('either refuses random text or stores a form with the same value', () => {
  const parts = [
    'a',
    '2',
    '.5',
    '3',
    '(',
    ')',
    '+',
    '-',
    '*',
    '/',
    '^',
    ' ',
    'e',
    'exp(',
    '[',
    ']',
    ',',
    'tf(',
    '²',
  ];
  const scope = new Scope(new Map([['a', constant(1.3)]]));
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 9 }), (list) => {
      let expression, value;
      try {
        expression = readExpression(list.join(''), ['a']).expression;
        value = scope.evaluate(expression).value;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        return;
      }
      accepted++;
      expect(
        Math.abs(scope.number(formatExpression(expression)).value - value),
      ).toBeLessThanOrEqual(1e-12 * Math.abs(value));
    }),
    { seed: 1, numRuns: 8000 },
  );
  expect(accepted).toBeGreaterThan(300);
});
