import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSdpa } from '../../src/io/sdpa';
import { InputError } from '../../src/lti/inputError';

const LINES = [
  '2',
  '2',
  '2 -2',
  '10 20.5',
  '0 1 1 1 1',
  '0 1 1 2 -0.5',
  '1 1 1 1 1',
  '2 1 1 2 3',
  '2 1 2 2 150',
  '0 2 2 2 4',
  '1 2 2 2 1',
];
const CLEAN = LINES.join('\n');
const changed = (line, text) => LINES.with(line - 1, text).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

it('reads an SDPA file as F₀ − Σ xₖ Fₖ ⪯ 0', () => {
  expect(readSdpa(CLEAN)).toEqual({
    variables: 2,
    objective: { constant: 0, variables: [0, 1], coefficients: [10, 20.5] },
    blocks: [
      {
        size: 2,
        constant: { rows: [0, 0], cols: [0, 1], values: [1, -0.5] },
        linear: [
          { variable: 0, rows: [0], cols: [0], values: [-1] },
          { variable: 1, rows: [0, 1], cols: [1, 1], values: [-3, -150] },
        ],
      },
    ],
    inequalities: [{ constant: 4, variables: [0], coefficients: [-1] }],
  });
});

describe('an SDPA file', () => {
  it.each([
    ['comments', `"Example 1: mDim = 2\n* more\n${CLEAN} * last\n`],
    ['a bare title', `Truss with 2 bars\n\n${CLEAN}`],
    ['labels', ['2 =mdim', '2 = nBLOCK', '(2, -2) bLOCKsTRUCT', ...LINES.slice(3)].join('\n')],
    ['braces and commas', changed(4, '{+10.0,+2.05e1}').replace('2 1 1 2 3', '2,1,1,2,3')],
    ['a wrapped objective', changed(4, '10\n20.5')],
    ['CRLF, tabs and empty lines', `${LINES.join('\r\n\r\n').replaceAll(' ', '\t')}\r\n\x1a`],
    ['CR', LINES.join('\r')],
    ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
    ['UTF-16', utf16(`\ufeff${CLEAN}`)],
    ['big-endian UTF-16 without a mark', utf16(CLEAN).swap16()],
    ['a code page', Buffer.from(`"Träger\n${CLEAN}`, 'latin1')],
    ['Fortran exponents', changed(9, '2 1 2 2 0.15D+03').replace('20.5', '.205+002')],
    ['typographic minus signs', CLEAN.replaceAll('-', '−')],
    ['the lower triangle', changed(8, '2 1 2 1 3')],
    ['both triangles', `${CLEAN}\n2 1 2 1 3`],
    [
      'entries in any order, and zeros',
      [...LINES.slice(0, 4), '1 1 2 2 0', ...LINES.slice(4).reverse()].join('\n'),
    ],
  ])('reads the same with %s', (_, file) => expect(readSdpa(file)).toEqual(readSdpa(CLEAN)));

  it.each([
    [' \n', /file is empty/],
    [Uint8Array.of(0x1f, 0x8b, 8), /compressed/],
    ['just words', /Line 1: .*SDPA sparse file/],
    [changed(1, '2.5'), /Line 1: expected the number of variables/],
    [changed(3, '2 0'), /Line 3: a block size/],
    [changed(3, '2 2 2'), /Line 3: expected 2 block sizes, but found 3/],
    [changed(4, '10'), /Line 4: expected 2 objective coefficients, but found 1/],
    [LINES.slice(0, 3).join('\n'), /Line 3: .*before the file ends/],
    [LINES.slice(0, 4).join('\n'), /Line 4: the file ends before the first matrix entry/],
    [changed(5, '{ {1, 2}, {2, 3} }'), /Line 5: .*dense format/],
    [changed(6, '0 1 1 2 -0,5'), /Line 6: .*decimals with a point/],
    [changed(7, '1 1 1 1'), /Line 7: an entry is five numbers/],
    [changed(7, '3 1 1 1 1'), /Line 7: the matrix number is 3.* 0 to 2/],
    [changed(7, '1 3 1 1 1'), /Line 7: the block number is 3/],
    [changed(7, '1 1 0 1 1'), /Line 7: the row is 0/],
    [changed(7, '1 1 1 1 NaN'), /Line 7: "NaN" is not a finite number/],
    [changed(7, '1 1 1 1 1e999'), /Line 7: "1e999"/],
    [changed(7, '1 1 1 1 1e200'), /Line 7: .*too large/],
    [changed(11, '1 2 1 2 1'), /Line 11: block 2 is diagonal/],
    [`${CLEAN}\n2 1 1 2 3`, /Line 12: entry \(1, 2\) .* line 8/],
    [`${CLEAN}\n2 1 2 1 4`, /Line 12: entry \(1, 2\) .* line 8/],
    [changed(3, '1000000 -2'), /Line 3: the problem needs about 160,000 GB/],
    [changed(1, '2000000000'), /Line 3: the problem needs .* 2000000000 variables/],
  ])('names what is wrong (%#)', (file, message) => expect(() => readSdpa(file)).toThrow(message));

  it('is read or refused by line, however it is damaged', () => {
    const damage = fc.tuple(
      fc.nat(CLEAN.length),
      fc.nat(6),
      fc.string({ unit: fc.constantFrom(...'0129-.e,\n "{x'), maxLength: 4 }),
    );
    const check = ([at, cut, text]) => {
      try {
        expect(
          readSdpa(CLEAN.slice(0, at) + text + CLEAN.slice(at + cut)).variables,
        ).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^Line \d+: /);
      }
    };
    fc.assert(fc.property(damage, check), { seed: 6, numRuns: 500 });
  });
});
