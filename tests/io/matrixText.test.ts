import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMatrix, readMatrix } from '../../src/io/matrixText';
import { readNumber } from '../../src/io/numberText';

test.each([
  '[1.5 -2; 0.25 4]',
  'A = [1.5, -2; .25, 4];',
  '[1.5 −2 % first row\n 0.25 ...\n 4]',
  '[ 1.5 , -2 ;\r\n 2.5E-1 , +4 ; ]',
  '1.5 -2; 0.25 4',
  '1.5 -2;\n0.25 4;',
  'A =\n\n    1.5000   -2.0000\n    0.2500    4.0000\n',
  'ans =\n\n   1.0e+03 *\n\n    0.0015   -0.0020\n    0.00025    0.0040',
  'A =\n\n  Column 1\n\n  1.5\n  0.25\n\n  Column 2\n\n  -2\n  4\n',
  '[[1.5, -2], [0.25, 4]]',
  '[[1.5,-2],[0.25,4],]',
  'A = np.array([[1.5, -2.],  # first row\n   [0.25, 4.]], dtype=float)',
  'array([[ 1.5 , -2.  ],\n       [ 0.25,  4.  ]])',
  '[[ 1.5e+00\n  -2.0e+00]\n [ 2.5e-01  4.0e+00]]',
  '1.5\t-2\r\n0.25\t4\r\n',
  '1,5\t-2\n\n0,25\t4',
  '\t1,5\t-2\t\n\t0,25\t4\t\n\t\t\t',
  'Gains of 2024\n\tu1\tu2\ny1\t1,5\t-2\ny2\t0,25\t4',
  '1,5;-2\n0,25;4',
  '\ufeffu1,u2\n1.5,-2\n0.25,4',
  '"1,5","-2"\n"0,25","4"',
  '1,5 -2\n0,25 4',
])('reads %j', (text) => {
  expect(readMatrix(text)).toEqual([
    [1.5, -2],
    [0.25, 4],
  ]);
});

test('entries may be expressions, spaced as MATLAB reads them', () => {
  expect(readMatrix('[0 1; -k/m, 1 - k]', { parameters: ['k', 'm'] })).toEqual([
    [0, 1],
    ['-k/m', '1-k'],
  ]);
  expect(readMatrix('[1/(s + 1) 2e^(-3s); 0 tf([1],[1 2])]', { transfer: true })).toEqual([
    ['1/(s+1)', '2*exp(-3*s)'],
    [0, '1/(s+2)'],
  ]);
});

test('only the size can tell what a bare comma means', () => {
  expect(readMatrix('1,5\n2,5', { size: [2, 1] })).toEqual([[1.5], [2.5]]);
  expect(readMatrix('1,5\n2,5', { size: [2, 2] }).flat()).toEqual([1, 5, 2, 5]);
  expect(() => readMatrix('1,5\n2,5')).toThrow(/decimal mark or a separator/);
  expect(readMatrix('[1,5;2,5]').flat()).toEqual([1, 5, 2, 5]);
});

test.each([
  ['', /Type a matrix/],
  ['[1 2; 3]', /Row 2 has 1 number and row 1 has 2/],
  ['[1 2; 3 4', /closing \]/],
  ['[1 2; 3 x]', /Row 2, column 2/],
  ['[1 NaN]', /Row 1, column 2/],
  ['[1 1e999]', /Row 1, column 2/],
  ['[1 s]', /s has no place/],
  ['1\t2\n\t4', /Row 2, column 1: the cell is empty/],
  ['1,250\t2.5', /1.250 or 1250/],
  ['[[1, ..., 2], [3, ..., 4]]', /left out/],
])('refuses %j', (text, message) => {
  expect(() => readMatrix(text)).toThrow(message);
});

test('a formatted matrix is read back to the last digit', () => {
  const entry = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const rows = (cols) =>
    fc.array(fc.array(entry, { minLength: cols, maxLength: cols }), { minLength: 1 });
  const property = fc.property(fc.integer({ min: 1, max: 5 }).chain(rows), (matrix) => {
    expect(readMatrix(formatMatrix(matrix))).toEqual(matrix);
  });
  fc.assert(property, { seed: 1 });
});

test('a matrix of the largest order is read', () => {
  const matrix = Array.from({ length: 600 }, (_, i) =>
    Array.from({ length: 600 }, (_, j) => i - j / 4),
  );
  expect(readMatrix(formatMatrix(matrix))[599][598]).toBe(449.5);
});

test('one number may have a decimal comma, unless that could group thousands', () => {
  expect([' 0,125 ', '−2e-3', '1,5'].map(readNumber)).toEqual([0.125, -0.002, 1.5]);
  for (const text of ['1,500', '', '0x10', 'Infinity', '1 2'])
    expect(() => readNumber(text)).toThrow();
});
