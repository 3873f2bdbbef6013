import { expect, test } from 'vitest';
import { safeAddress, tokensOf } from '../../../src/studio/math/markdown';

const flat = (tokens) => tokens.flatMap((t) => [t, ...flat(t.tokens ?? t.items ?? [])]);
const formulas = (text) =>
  flat(tokensOf(text)).flatMap(({ type, tex, display }) =>
    type === 'math' ? (display ? `[${tex.trim()}]` : tex) : [],
  );

test.each([
  ['$a_1 * b_2$ and $c*d$', ['a_1 * b_2', 'c*d']],
  ['It costs $5 and $6.', []],
  ['\\$x\\$ and `$y$`', []],
  ['Then\n$$\na\n- b\n$$\nholds.', ['[a\n- b]']],
  ['- **so $x$** and \\(y\\)\n\n\\[z\\]', ['x', 'y', '[z]']],
])('%j has the formulas %j', (text, expected) => {
  expect(formulas(text)).toEqual(expected);
});

test('only web, mail and studio links are followed', () => {
  const safe = ['https://example.org/a', 'mailto:a@example.org', '#lesson=pid'];
  const unsafe = [
    'javascript:alert(1)',
    ' JavaScript:1',
    'data:text/html,x',
    '//example.org',
    'sw.js',
  ];
  expect([...safe, ...unsafe].filter(safeAddress)).toEqual(safe);
});

test('the deepest nesting that a lesson can hold is read', () => {
  expect(tokensOf(`${'>'.repeat(9_990)} deep`)).toHaveLength(1);
});
