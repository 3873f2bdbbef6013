import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, it, vi } from 'vitest';
import { BLOCK_TYPES } from '../../../src/loop/blocks';
import { blockFormulas } from '../../../src/studio/math/blockFormula';
import { diagonalFormula, valueFormula } from '../../../src/studio/math/expressionFormula';
import { numeral, text } from '../../../src/studio/math/formula';
import { nameTex } from '../../../src/studio/math/names';

const squeezed = (tex) => tex.replace(/\\,|\s/g, '');
const texOf = (source, parameters = []) => squeezed(valueFormula(source, parameters).tex);
const blockTex = (block) => blockFormulas(block)[0].tex;
const render = (tex) => katex.renderToString(tex, { output: 'html', strict: 'ignore' });

describe('expressions', () => {
  it.each([
    ['2e^(-3s)/(10s+1)', '\\dfrac{2e^{-3s}}{10s+1}'],
    ['1/(s+1)/(s+2)', '\\dfrac{1}{(s+1)(s+2)}'],
    ['-2*s/(s+1)^2', '-\\dfrac{2s}{(s+1)^{2}}'],
    ['2*3*s', '2\\cdot3s'],
    ['s*(-2)', 's(-2)'],
    ['s-(s-1)', 's-(s-1)'],
    ['s-(-1)', 's-(-1)'],
    ['-(s+1)', '-(s+1)'],
    ['-(s+1)*s', '-(s+1)s'],
    ['(-s)^2', '(-s)^{2}'],
    ['(s^2)^3', '(s^{2})^{3}'],
    ['exp(-s)^2', '(e^{-s})^{2}'],
    ['exp(-s/2)', 'e^{-s/2}'],
    ['exp((s+1)/(2*s))', 'e^{(s+1)/(2s)}'],
    ['1/cosh(sqrt(s))', '\\dfrac{1}{\\cosh(\\sqrt{s})}'],
    ['2.5e-7*s', '2.5{\\times}10^{-7}s'],
    ['1e9^2', '(10^{9})^{2}'],
  ])('typesets %s', (source, tex) => expect(texOf(source)).toBe(tex));

  it('shows what it cannot read as text', () => {
    expect(texOf('1/(s+')).toBe('\\text{1/(s+}');
  });

  it('rounds numbers only when asked to', () => {
    expect(numeral(0.123456789).tex).toBe('0.123456789');
    expect(numeral(0.123456789, 4).tex).toBe('0.1235');
  });

  it('abridges a large matrix, and abbreviates a diagonal one', () => {
    const large = Array.from({ length: 300 }, () => Array(300).fill(7));
    expect(texOf(large).match(/7/g)).toHaveLength(25);
    const brief = (value) => squeezed(diagonalFormula(value, [], {}).tex);
    expect(
      brief([
        ['s+1', 0],
        [0, 's+1'],
      ]),
    ).toBe('(s+1)I_{2}');
    expect(
      brief([
        [1, 0],
        [0, 2],
      ]),
    ).toBe('\\text{diag}(1,2)');
    expect(
      diagonalFormula(
        [
          [1, 1],
          [0, 2],
        ],
        [],
        {},
      ),
    ).toBeUndefined();
  });

  it('gives valid TeX for any expression', () => {
    const { source } = fc.letrec((tie) => ({
      source: fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom('s', '2', '1e-9', 'tau_1', 'pi'),
        fc
          .tuple(tie('source'), fc.constantFrom(...'+-*/^'), tie('source'))
          .map(([a, op, b]) => `(${a})${op}(${b})`),
        fc
          .tuple(fc.constantFrom('-', 'exp', 'sqrt', 'tanh'), tie('source'))
          .map(([f, a]) => `${f}(${a})`),
      ),
    }));
    fc.assert(
      fc.property(source, (typed) => {
        expect(render(valueFormula(typed, ['tau_1']).tex)).toContain('katex');
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('names', () => {
  it.each([
    ['tau', '\\tau'],
    ['tau1', '\\tau_{\\text{1}}'],
    ['omega_n', '\\omega_{n}'],
    ['Kp', 'K_{p}'],
    ['yref', 'y_{\\text{ref}}'],
    ['pid', '\\text{pid}'],
    ['sensor', '\\text{sensor}'],
  ])('typesets %s', (name, tex) => expect(squeezed(nameTex(name))).toBe(tex));

  it('keeps any text as text', () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const hostile = fc.string({ unit: fc.constantFrom(...'\\{}$&#^_%~<>"\'` -ab1é中😀\u0301\n') });
    fc.assert(
      fc.property(fc.oneof(hostile, fc.string({ unit: 'binary' })), (name) => {
        expect(render(nameTex(name))).not.toMatch(/<(?!\/?span)/);
      }),
      { seed: 2, numRuns: 500 },
    );
    expect(render(text('\\href{x}_%').tex).replace(/<[^>]*>/g, '')).toBe('\\href{x}_%');
  });
});

describe('blocks', () => {
  const made = (type, more = {}) => ({
    name: 'B',
    type,
    in: ['a'],
    out: ['b'],
    ...BLOCK_TYPES.find((t) => t.type === type).create({ inputs: 1, outputs: 1 }),
    ...more,
  });

  it.each(BLOCK_TYPES.map(({ type }) => type))('has valid formulas for %s', (type) => {
    for (const tune of [false, true]) {
      const formulas = blockFormulas(made(type, { tune }));
      expect(formulas.length).toBeGreaterThan(0);
      for (const { tex } of formulas) expect(render(tex)).toContain('katex');
    }
  });

  it('shows fixed numbers as numbers, and tuned ones as symbols', () => {
    const lead = made('leadLag', { k: 2, lead: 3, lag: 0.5, tune: ['lag'] });
    expect(squeezed(blockTex(lead))).toBe('\\dfrac{2(3s+1)}{T_{\\text{2}}s+1}');
    const ratio = made('rational', { num: [-1, 0], den: [1, -2, 1], tune: false });
    expect(squeezed(blockTex(ratio))).toBe('-\\dfrac{s}{s^{2}-2s+1}');
  });

  it('shows the terms that a PID has or may get', () => {
    expect(squeezed(blockTex(made('pid')))).toBe('K_{p}+\\dfrac{K_{i}}{s}');
    expect(blockFormulas(made('pid', { tune: true })).at(-1).tex).toBe('\\text{PID}');
  });
});
