import { expect, it } from 'vitest';
import { wordsOf } from '../../src/design/literals';
import * as edits from '../../src/design/parameterEdits';
import { analyze } from '../../src/design/report';
import { formatRange, readRange } from '../../src/io/rangeText';
import { uncertainLoop } from '../robust/loops';

const GOALS = [{ name: 'Ms', type: 'gain', from: ['y'], to: ['y'] }];
const loop = (plant, rest = {}) => uncertainLoop(plant, '0.2', {}, { goals: GOALS, ...rest });
const peakOf = (design) => analyze(design).goals[0].value;

it('lists the numbers of an expression, without exponents, zeros and digits of names', () => {
  const words = wordsOf('2e-3*m2/(s^2+0*s+.5)^(-3)').map(({ word }) => word);
  expect(words).toEqual(['2e-3', 'm2', 's', 's', '.5']);
});

it('names the numbers of a process model as is customary, and keeps the loop', () => {
  const before = loop('2*exp(-5*s)/((20*s+1)*(3*s+1))');
  const after = ['2', '5', '20', '3'].reduce((design, number) => {
    const { position } = wordsOf(design.blocks[2].tf).find(({ word }) => word === number);
    return edits.makeNumberUncertain(design, { block: 'G', field: 'tf', entry: [], position });
  }, before);
  expect(after.blocks[2].tf).toBe('K*exp(-L*s)/((T*s+1)*(T_2*s+1))');
  expect(after.parameters.L).toEqual({ value: 5, range: [4, 6], uncertain: true });
  expect(peakOf(after)).toBeCloseTo(peakOf(before), 12);
});

it('makes a negative matrix entry uncertain, and a gain that was not written', () => {
  const plant = {
    type: 'ss',
    A: [
      [0, 1],
      [-2, -1],
    ],
    B: [[0], [1]],
    C: [[1, 0]],
    D: 0,
  };
  const entry = edits.makeNumberUncertain(loop(plant), {
    block: 'G',
    field: 'A',
    entry: [1, 0],
    position: 0,
  });
  expect(entry.blocks[2].A[1]).toEqual(['A21', -1]);
  expect(entry.parameters.A21.range).toEqual([-2.4, -1.6]);
  expect(edits.addUncertainGain(loop('s/(s+1)+1'), 'G').blocks[2].tf).toBe('K*(s/(s+1)+1)');
});

it('takes the range of a fit, and moves a percentage with its value', () => {
  const parameters = { K: { value: 2, range: [1.9, 2.2] }, T: { value: 10 } };
  const design = edits.makeUncertain(loop('K/(T*s+1)', { parameters }), 'K', 'T');
  expect(Object.values(design.parameters).map(formatRange)).toEqual(['1.9 to 2.2', '± 20%']);
  expect(edits.withNominal(design, 'T', 5).parameters.T.range).toEqual([4, 6]);
  expect(() => edits.withNominal(design, 'K', 3)).toThrow(/outside the range/);
});

it('renames a parameter in blocks, goals and models, and nothing else', () => {
  const design = loop('e/(2e-1*s+e2)', {
    parameters: { e: { value: 2 }, e2: { value: 1 } },
    models: [{ name: 'e', parameters: { e: 3 }, blocks: { G: { tf: 'e/(s+e)' } } }],
    goals: [{ name: 'e', type: 'gain', from: ['r'], to: ['e'], weight: '1/e' }],
  });
  const renamed = edits.renameParameter(design, 'e', 'gain');
  expect(renamed.blocks[2].tf).toBe('gain/(2e-1*s+e2)');
  expect(renamed.goals[0]).toMatchObject({ to: ['e'], weight: '1/gain' });
  expect(analyze(renamed)).toEqual(analyze(design));
  expect(() => edits.renameParameter(design, 'e', 'e2')).toThrow(/taken/);
});

it.each([
  ['± 20%', [1.6, 2.4]],
  ['20 %', [1.6, 2.4]],
  ['+/-0,5', [1.5, 2.5]],
  ['1 to 3', [1, 3]],
  ['[3, 1]', [1, 3]],
  ['1,5 2,5', [1.5, 2.5]],
  ['1.5..3', [1.5, 3]],
  ['1–3', [1, 3]],
  ['−1 3', [-1, 3]],
  ['-10% +30%', [1.8, 2.6]],
])('reads the range %s about 2', (text, range) => expect(readRange(text, 2)).toEqual(range));

it.each([
  ['much', /such as ± 20%/],
  ['3', /such as ± 20%/],
  ['3 to 4', /must hold the nominal value/],
])('refuses the range %s', (text, message) => expect(() => readRange(text, 2)).toThrow(message));
