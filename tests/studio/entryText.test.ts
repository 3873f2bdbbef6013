import { expect, it } from 'vitest';
import { entryText, readEntry } from '../../src/studio/inspector/eigenstructure/entryText';

it.each([
  ['', null],
  [' * ', null],
  ['0', 0],
  ['−1,5', -1.5],
  ['1..2', { value: 1.5, range: [1, 2] }],
  ['0.5 to -0.5', { value: 0, range: [-0.5, 0.5] }],
])('reads "%s" as an entry of an eigenvector, and writes it back', (text, entry) => {
  expect(readEntry(text, null)).toEqual(entry);
  expect(readEntry(entryText(entry), null)).toEqual(entry);
});

it('keeps the tuned value when a range still holds it', () => {
  expect(readEntry('0..4', { value: 1.2, range: [1, 2] })).toEqual({ value: 1.2, range: [0, 4] });
});
