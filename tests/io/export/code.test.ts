import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TEMPLATES } from '../../../src/design/templates';
import { generate, sourceOf } from '../../../src/io/export';
import { LANGUAGES } from '../../../src/io/export/languages';
import { codeName, commentText, literal } from '../../../src/io/export/plainText';
import { stepTest } from '../../../src/views/sampled/preview';
import { steppedPlant } from '../../../src/views/sampled/sampledStep';
import { simulate } from '../../../src/views/sampled/simulation';
import { readCase, singleLoop } from '../../designs';
import { python, RUNNERS } from './support';

const PID = { type: 'pid', kp: 2, ki: 0.1, kd: 3, tf: 0.5 };
const pidLoop = singleLoop('exp(-5.3*s)/(20*s+1)', PID);
const twoDegrees = {
  ...pidLoop,
  blocks: [
    { ...PID, name: 'C', type: 'pid2', in: ['r', 'y'], out: ['u'], b: 0.7, c: 0 },
    pidLoop.blocks[2],
  ],
};
const highOrder = singleLoop('1/(s+1)^2', {
  type: 'tf',
  tf: '3*(s+1)*(s^2+0.2*s+25)/(s*(s^2+5*s+25)*(0.1*s+1))',
});
const stateSpace = singleLoop('1/(s+1)', {
  type: 'ss',
  A: [
    [-1, 2, 0.5],
    [-3, -1, 1],
    [0.2, 1, -4],
  ],
  B: [[1], [2], [1]],
  C: [[1, 0, 1]],
  D: 0.5,
});

const HOSTILE = `*/ #error x\n"'<script>??/\n=1+1 *) (* \\\n%{\r""" coding: utf-7 \u202e\u0000\u2028 END_VAR ${'\\'}`;
const hostile = {
  format: 1,
  title: HOSTILE,
  timeUnit: '*/*)\n??/',
  blocks: [
    { name: 'if', type: 'sum', in: ['double', '-Double'], out: [HOSTILE] },
    { name: HOSTILE, in: [HOSTILE], out: ['温度*/\\'], ...PID },
    {
      name: '__proto__\n*/',
      type: 'tf',
      in: ['温度*/\\'],
      out: ['Double'],
      tf: 'exp(-5*s)/(20*s+1)',
    },
  ],
  goals: [],
};

const CASES = {
  'a PID': [pidLoop, { min: [0], max: [1.3], rate: [0.4], delay: 0.07, prewarp: 0.1 }],
  'a two-degree PID': [twoDegrees, { method: 'backward-euler', max: [1.2] }],
  'a matched notch': [highOrder, { method: 'matched', max: [1.1] }],
  'a held state space': [stateSpace, { method: 'zoh', max: [0.6] }],
  'a Smith predictor': [readCase('smith'), { sampleTime: 0.3, max: [1.1] }],
  'a MIMO PID': [
    readCase('tower-exact-delay'),
    { from: 'uk[1]', min: [-0.5, null], max: [0.5, 0.1] },
  ],
  'hostile names': [hostile, { max: [1.3] }],
};

/** The studio's simulation, as rows of the controller's inputs and of its outputs. */
function simulated(source, count = 400) {
  const { from, to } = stepTest(source);
  const { plant, controls } = simulate(steppedPlant(source, from, to), source.program, 1, count);
  const rows = (columns) =>
    Array.from({ length: count }, (_, k) => columns.map((column) => column[k]));
  const sampled = source.loop.split.inputs.length;
  return {
    inputs: rows(plant.slice(0, sampled)),
    responses: rows(plant.slice(sampled)),
    outputs: rows(controls),
  };
}

const automatic = (inputs) => inputs.map((row) => [...row, 0, 0]);
function gap(a, b) {
  expect(a.flat()).toHaveLength(b.flat().length);
  const other = b.flat();
  return Math.max(...a.flat().map((value, k) => Math.abs(value - other[k])));
}

describe.each(Object.keys(CASES))('%s', (name) => {
  const source = sourceOf(...CASES[name]);
  const { inputs, outputs, responses } = simulated(source);

  test.each(Object.keys(RUNNERS))(
    'in %s matches the simulation, saturation included',
    (language) => {
      const limits = [source.sampling.min, source.sampling.max].flat();
      expect(outputs.filter((row) => row.some((u) => limits.includes(u))).length).toBeGreaterThan(
        2,
      );
      expect(gap(RUNNERS[language](source, automatic(inputs)), outputs)).toBeLessThan(1e-9);
    },
  );

  test('as a whole loop in Python gives the studio’s margins and response', () => {
    const script = 'm.SAMPLES = 400\nprint(json.dumps([m.margins(400), m.simulate()]))';
    const [found, [, ys, us]] = python(source, 'python-loop', script);
    const { phaseMargins, gainMargins, Ms } = source.point.margins;
    expect(gap([ys, us].flat(), [responses, outputs].flat())).toBeLessThan(1e-9);
    expect(
      gap(
        found.phase,
        phaseMargins.map((m) => [m.degrees, m.frequency]),
      ),
    ).toBeLessThan(1e-7);
    const [first] = gainMargins;
    if (first) expect(found.gain[0][0] / first.ratio).toBeCloseTo(1, 7);
    expect(found.Ms / Ms).toBeCloseTo(1, 3);
  });
});

test.each(Object.keys(RUNNERS))('the return from manual is bumpless in %s', (language) => {
  for (const design of [pidLoop, singleLoop('1/(s+1)', { type: 'gain', k: 4 }), stateSpace]) {
    const source = sourceOf(design, { sampleTime: 0.01, trackingTime: 5 });
    const rows = Array.from({ length: 1010 }, (_, k) => [1, 0.7, Number(k < 1000), 40]);
    const u = RUNNERS[language](source, rows).flat();
    expect(u[999]).toBe(40);
    expect(Math.abs(u[1000] - 40)).toBeLessThan(0.1);
  }
});

test('single precision keeps integrating increments far below its resolution', () => {
  const design = singleLoop('1/(s+1)', { type: 'pid', kp: 1, ki: 1e-4 });
  const rows = Array.from({ length: 20_000 }, (_, k) => [1, 0.99, Number(k < 100), 50]);
  const [single, double] = ['float', 'double'].map(
    (precision) =>
      RUNNERS.c(sourceOf(design, { sampleTime: 0.1, trackingTime: 0.1, precision }), rows).at(
        -1,
      )[0],
  );
  expect(double - 50).toBeCloseTo(0.002, 4);
  expect(single).toBeCloseTo(double, 4.5);
});

test.each(TEMPLATES.map(({ label, design }) => [label, design]))(
  'the template "%s" exports',
  (_, design) => {
    const source = sourceOf(design, { precision: 'float' });
    expect(source.assessment.stable).toBe(source.assessment.continuousStable);
    const { inputs, outputs } = simulated(source, 100);
    expect(gap(RUNNERS.c(source, automatic(inputs)), outputs)).toBeLessThan(
      1e-4 * Math.max(...outputs.flat().map(Math.abs)),
    );
  },
);

test('no text of the user’s leaves its comment in any language', () => {
  const source = sourceOf(hostile, {});
  for (const [language] of LANGUAGES) {
    const { name, text } = generate(source, language);
    const code = text.replace(
      language === 'c'
        ? /\/\*[^]*?\*\//g
        : language === 'st'
          ? /\(\*[^]*?\*\)/g
          : /(^| {2})[#%]( .*)?$/gm,
      '',
    );
    expect(name).toMatch(/^[a-z]\w*\.[a-z]+$/);
    expect(text).not.toMatch(/<script|\?\?|\\$|%\{|[^\n\P{C}]/mu);
    expect(code).not.toMatch(/#error|1\+1|utf-7|温/);
  }
  const harmless = (text) =>
    !/[*\\?{}<\p{C}\u2028\u2029]/u.test(commentText(text)) &&
    /^[a-z](_?[a-z\d])*$/.test(codeName(text));
  fc.assert(fc.property(fc.string({ unit: 'binary' }), harmless), { seed: 1 });
});

test('a literal reads back as the same number', () => {
  const exact = (x) =>
    Number(literal(x)) === x &&
    Math.fround(Number(literal(x, 'float'))) === Math.fround(x) &&
    /^-?\d+\.\d/.test(literal(x));
  fc.assert(fc.property(fc.double({ min: -1e38, max: 1e38, noNaN: true }), exact), { seed: 1 });
});
