import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diagnose, problemOf } from '../../src/design/diagnose';
import { analyze } from '../../src/design/report';
import { formatDesign, parseDesign } from '../../src/design/text';
import { readCase, singleLoop, withBlocks } from '../designs';

const FIRST = readCase('first-pid');
const TEXT = formatDesign({ ...FIRST, title: 'Régulateur' });
const analyzeText = (design) =>
  analyze(parseDesign(typeof design === 'string' ? design : JSON.stringify(design)));
const withGoal = (fields) => ({ ...FIRST, goals: [{ ...FIRST.goals[0], ...fields }] });

it.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252 with CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'), 'latin1')],
  ['comments and a trailing comma', `// mine\n${TEXT.replace(/\]\n}/, '],\n}')}`],
])('reads a file saved as %s', (_, file) => {
  expect(parseDesign(file)).toEqual(JSON.parse(TEXT));
});

it('keeps unknown fields, with a warning', () => {
  const warnings = [];
  const design = parseDesign(JSON.stringify({ ...FIRST, reviewed: true }), (warning) =>
    warnings.push(warning),
  );
  expect(design.reviewed).toBe(true);
  expect(warnings).toEqual([expect.stringContaining('"reviewed"')]);
});

it.each([
  ['', /empty/],
  [TEXT.slice(0, 200), /not valid JSON at line \d+, column \d+/],
  [TEXT.replace('"kp": 1', '"kp": NaN'), /line 6, column \d+: NaN is not valid/],
  [TEXT.replace('"kp": 1', '"kp": 1e999'), /Block C: "kp" must be a number.*Infinity/],
  ['['.repeat(1e6), /nests deeper/],
  [[], /"format" is missing/],
  [{ ...FIRST, format: 2 }, /newer/],
  [{ format: 1 }, /"blocks" is missing/],
  [withBlocks(FIRST, { C: { type: 'PID' } }), /Block C: "type".*Did you mean "pid"/],
  [withBlocks(FIRST, { C: { kp: null } }), /Block C: "kp" must be/],
  [withBlocks(FIRST, { C: { kp: [[1, true]] } }), /entry \(1, 2\) is true/],
  [withBlocks(FIRST, { C: { kp: [[1, 2]] } }), /Block C: "kp" is 1×2 but must be 1×1/],
  [withBlocks(FIRST, { C: { kd: 1, tf: 0 } }), /Block C: a derivative term needs a filter/],
  [withBlocks(FIRST, { C: { tune: ['kq'] } }), /Block C: "tune" names "kq"/],
  [withBlocks(FIRST, { C: { name: 'G' } }), /Block G: "name" is used twice/],
  [withBlocks(FIRST, { C: { out: ['y'] } }), /C and G both write the signal "y"/],
  [withBlocks(FIRST, { C: { in: ['-e'] } }), /Only the inputs of a sum/],
  [withBlocks(FIRST, { G: { tf: '1/(20*s+' } }), /Block G: field "tf": .*character 9/],
  [singleLoop('1/s', { type: 'gain', tune: true }), /Block C: "k" has no value yet. Tune/],
  [
    singleLoop('1/s', { type: 'ss', order: 100000, tune: true }),
    /"order" must be a whole number from 0 to 600/,
  ],
  [singleLoop('1', { type: 'gain', k: -1 }), /algebraic loop through error, C, G is ill-posed/],
  [{ ...FIRST, widths: { y: 2 } }, /Block error: the input "y" has width 2/],
  [{ ...FIRST, widths: { y: 1e9 } }, /limit is 2000/],
  [withGoal({ to: ['z'] }), /Goal set-point: field "to": there is no signal "z"/],
  [withGoal({ hrad: true }), /Goal set-point: .*Did you mean "hard"/],
  [withGoal({ horizon: -1 }), /"horizon" must be a number above 0/],
  [
    withGoal({
      upper: [
        [5, 1],
        [2, 1],
      ],
    }),
    /"upper" must be .* in order of time/,
  ],
  [{ ...FIRST, parameters: { s: { value: 1 } } }, /Parameter s: .*Rename/],
  [
    { ...FIRST, models: [{ name: 'hot', blocks: { C: { kp: 2 } } }] },
    /Model hot: Block C: "kp" is tuned/,
  ],
  [
    { ...FIRST, models: [{ name: 'hot', blocks: { G: { ft: '1' } } }] },
    /Model hot: Block G: .*"ft"/,
  ],
  [
    { ...FIRST, models: [{ name: 'hot', parameters: { m: 2 } }] },
    /Model hot: there is no parameter "m"/,
  ],
])('names the place of a mistake (%#)', (design, message) => {
  expect(() => analyzeText(design)).toThrow(message);
});

it('treats names that objects inherit as ordinary names', () => {
  const text = TEXT.replaceAll('"y"', '"__proto__"')
    .replace('"-y"', '"-__proto__"')
    .replaceAll('"u"', '"constructor"');
  expect(analyzeText(text).goals).toEqual(analyze(FIRST).goals);
});

it('answers any one damaged value with a report or a message', () => {
  const paths = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [
          [key],
          ...paths(value[key]).map((rest) => [key, ...rest]),
        ])
      : [];
  const junk = [
    undefined,
    null,
    0,
    -1,
    1e-300,
    1e300,
    '',
    's',
    'y',
    true,
    [],
    [[]],
    [0],
    {},
    [[1, 2], [3]],
  ];
  for (const original of [FIRST, readCase('fault-tolerant'), readCase('tower')]) {
    fc.assert(
      fc.property(fc.constantFrom(...paths(original)), fc.constantFrom(...junk), (path, value) => {
        const design = structuredClone(original);
        path.slice(0, -1).reduce((part, key) => part[key], design)[path.at(-1)] = value;
        let answer;
        try {
          answer = analyzeText(design);
        } catch (error) {
          expect(problemOf(error).message).not.toMatch(/undefined|\[object/);
          return;
        }
        expect(answer.goals.some((goal) => Number.isNaN(goal.value))).toBe(false);
      }),
      { seed: 8, numRuns: 400, endOnFailure: true },
    );
  }
});

describe('diagnose', () => {
  it('marks every faulty block', () => {
    const problems = diagnose(withBlocks(FIRST, { C: { tf: 0 }, G: { tf: 's' } }));
    expect(problems.map(({ place }) => place.blocks)).toEqual([['C'], ['G']]);
    expect(problems[0].cure.fields.tf).toBeGreaterThan(0);
  });

  it('accepts a well-posed algebraic loop, and a block that has no numbers yet', () => {
    expect(diagnose(singleLoop('3', { type: 'gain', tune: true }))).toEqual([]);
  });
});
