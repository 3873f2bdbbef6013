import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8 } from 'fflate';
import { describe, expect, test } from 'vitest';
import { distanceBetween, responseForms } from '../../../bench/userFiles/responseForms';
import { savedForms, workbook } from '../../../bench/userFiles/savedForms';
import { analyze } from '../../../src/design/report';
import { formatDesign } from '../../../src/design/text';
import { readVariables } from '../../../src/io/mat/read';
import { isResponse } from '../../../src/io/responses/columns';
import { doubtsAbout } from '../../../src/io/responses/doubts';
import { fitsOf } from '../../../src/io/responses/fitBlock';
import { guessChoices } from '../../../src/io/responses/guess';
import { designOnMeasurements } from '../../../src/io/responses/loop';
import * as plant from '../../../src/io/responses/measuredPlant';
import { holdResponse, readSources, requireAlike } from '../../../src/io/responses/read';
import { readMeasurements } from '../../../src/io/responses/sweeps';
import { InputError } from '../../../src/lti/inputError';
import { likelyIntegrators } from '../../../src/lti/irrational/measured';
import { singleLoop } from '../../designs';
import { logSpaced, noisy, sampled } from '../../lti/sampling';
import { LAG, synthetic } from './support';

const GRID = logSpaced(0.05, 50, 40);
const PLANT = sampled('3*exp(-0.1*s)/((2*s+1)*(s^2/16+0.1*s+1))', GRID);
const MATRIX = sampled('1/(s+1), 2/(s+2), 3/(s+3); 4/(s+4), 5/(s+5), 6/(s+6)', GRID);
const STABLE = { integrators: 0, unstablePoles: 0 };

async function read(file, given = {}) {
  const sources = await readSources('file', typeof file === 'string' ? strToU8(file) : file);
  const { choices, notes } = guessChoices(sources[0].table, given);
  const reading = readMeasurements(sources, choices);
  return { ...reading, choices, guesses: notes, recognised: isResponse(sources[0].table) };
}

const csv = (rows) => rows.map((row) => row.join(',')).join('\n');
const rowsOf = ({ frequencies, values }, entries = [0]) =>
  values.map(({ re, im }, k) => [frequencies[k], ...entries.flatMap((e) => [re[e], im[e]])]);
const HEADER = ['w', 're', 'im'];
const mat = (name) => readFileSync(new URL(`../../fixtures/mat/${name}.mat`, import.meta.url));

describe('a response is recognised, and read the same', () => {
  test.each(Object.entries(responseForms(PLANT)))('%s', async (form, save) => {
    const { measurements, recognised, guesses } = await read(save());
    expect([recognised, measurements.length]).toEqual([true, 1]);
    expect(distanceBetween(PLANT, measurements[0])).toBeLessThan(1e-7);
    if (form.startsWith('no ')) expect(guesses.join()).toMatch(/taken as .* taken to be in Hz/);
  });
});

test('a log is not taken for a response, even with a frequency and a phase among its columns', async () => {
  const log = synthetic({ ...LAG, count: 60 });
  const drive = [
    ['time', 'Frequency (Hz)', 'Gain', 'Phase'],
    ...GRID.map((w, k) => [k, k + 1, w, k]),
  ];
  for (const file of [
    ...Object.values(savedForms(log)).map((save) => save()),
    strToU8(csv(drive)),
  ]) {
    expect(isResponse((await readSources('log', file))[0].table)).toBe(false);
  }
});

describe('a matrix', () => {
  const byColumns = [0, 3, 1, 4, 2, 5];
  const named = (name) => [
    [
      'w',
      ...byColumns.flatMap((e) =>
        ['Re', 'Im'].map((part) => `${part} ${name(1 + Math.floor(e / 3), 1 + (e % 3))}`),
      ),
    ],
    ...rowsOf(MATRIX, byColumns),
  ];
  const long = byColumns.flatMap((e) =>
    rowsOf(MATRIX, [e]).map((row) => [Math.floor(e / 3), e % 3, ...row]),
  );
  test.each([
    ['G12', named((i, j) => `G${i}${j}`), {}],
    ['u2 -> y1', named((i, j) => `u${j} -> y${i}`), {}],
    [
      'numbered rows',
      [['output', 'input', ...HEADER], ...long.toSorted((a, b) => a[2] - b[2])],
      {},
    ],
    ['no header', rowsOf(MATRIX, [0, 1, 2, 3, 4, 5]), { outputs: 2, inputs: 3, unit: 'rad/s' }],
  ])('%s', async (_, rows, given) => {
    const { measurements } = await read(csv(rows), given);
    expect(measurements).toHaveLength(1);
    expect(measurements[0].values[0]).toMatchObject({ rows: 2, cols: 3 });
    expect(distanceBetween(MATRIX, measurements[0])).toBeLessThan(1e-7);
  });

  test('in a MAT file, as frdata and bode give it', async () => {
    const grid = logSpaced(0.1, 10, 12);
    const truths = {
      response: sampled('1/(s+1), 2/(s+2), 3/(s+3); 4/(s+4), 5/(s+5), 6/(s+6)', grid),
      bode: sampled('1/(s+1)', grid),
    };
    for (const [name, truth] of Object.entries(truths)) {
      expect(holdResponse(readVariables(mat(name)))).toBe(true);
      expect(distanceBetween(truth, (await read(mat(name))).measurements[0])).toBeLessThan(1e-7);
    }
    expect(['plain', 'mixed'].some((name) => holdResponse(readVariables(mat(name))))).toBe(false);
  });
});

describe('several measurements', () => {
  const other = sampled('2/(s+1)', GRID);
  const [a, b] = [rowsOf(PLANT), rowsOf(other)];
  test.each([
    ['in turn', csv([HEADER, ...a, ...b])],
    ['side by side', csv([[...HEADER, ...HEADER], ...a.map((row, k) => [...row, ...b[k]])])],
    ['in sheets', workbook({ cold: [HEADER, ...a], hot: [HEADER, ...b] })],
  ])('%s become models', async (_, file) => {
    const { measurements } = await read(file);
    const design = designOnMeasurements(measurements, STABLE, 'title', false);
    const variants = plant.variantsOf(design, design.blocks[2]);
    expect(design.models).toHaveLength(2);
    [PLANT, other].forEach((truth, k) =>
      expect(distanceBetween(truth, variants[k].data)).toBeLessThan(1e-6),
    );
    expect((await read(file, { merge: true })).measurements).toHaveLength(1);
    const replaced = plant.withMeasurements(design, design.blocks[2], [measurements[1]], STABLE);
    expect(replaced.models).toBeUndefined();
  });

  test('from files whose columns differ are refused', async () => {
    const files = [csv([HEADER, ...a]), csv([['Hz', 're', 'im'], ...a])];
    const sources = await Promise.all(files.map((file) => readSources('a', strToU8(file))));
    expect(() => requireAlike(sources.flat())).toThrow('one at a time');
  });
});

test('corrections, the range and the time unit of the design', async () => {
  const inverse = sampled('(s+1)/(0.001*s+1)', GRID);
  const given = { invert: true, range: [0, 10] };
  const { measurements } = await read(csv([HEADER, ...rowsOf(inverse)]), given);
  const truth = sampled(
    '(0.001*s+1)/(s+1)',
    GRID.filter((w) => w <= 10),
  );
  expect(distanceBetween(truth, measurements[0])).toBeLessThan(1e-7);
  const design = { ...designOnMeasurements(measurements, STABLE, '', false), timeUnit: 'min' };
  const { blocks } = plant.withMeasurements(design, design.blocks[2], measurements, STABLE);
  expect(blocks[2].frequencies[0]).toBeCloseTo(60 * GRID[0], 9);
  expect(JSON.parse(formatDesign(design))).toEqual(design);
});

test.each([
  ['1/(s+1)', 0, /^$/],
  ['1/(s*(s+1))', 1, /^$/],
  ['1/(s*(s+1))', 0, /integrators/],
  ['-1/(s+1)', 0, /flip the sign/],
  ['(s+1)^2/(0.001*s+1)^2', 0, /swapped/],
  ['1/(1-s)^2', 0, /lag as positive/],
])('doubts about %s with %d integrators', (source, integrators, doubt) => {
  expect(
    doubtsAbout(sampled(source, GRID), { ...STABLE, integrators })
      .map(({ text }) => text)
      .join(),
  ).toMatch(doubt);
});

test.each([
  ['(s+3)/(s*(s+1)^3)', false, 'tf', 4],
  ['1/(s+1)^5', false, 'tf', 5],
  ['-2*(1-s)*exp(-0.2*s)/(s^2+0.1*s+4)', true, 'tf', 2],
  ['1/(s+1), 2/(s+1); 1/(s+2), 1/s', false, 'ss', 3],
  ['exp(-0.1*s)/(s+1), 2*exp(-0.3*s)/(s+2); 0, 1/(s+3)', true, 'tf', 3],
])('the fit of %s takes the place of the data', (source, deadTime, type, order) => {
  const data = { name: 'sweep', ...sampled(source, GRID) };
  const facts = { ...STABLE, integrators: likelyIntegrators(data) };
  const design = designOnMeasurements([data, data], facts, '', false);
  const fits = fitsOf(design, design.blocks[2], { deadTime });
  expect(fits[0]).toMatchObject({ fields: { type }, order, warnings: [] });
  expect(fits[0].error.worst).toBeLessThan(1e-3);
  const fitted = plant.withVariants(design, design.blocks[2], fits);
  expect(JSON.stringify(fitted)).not.toContain('imaginary');
  expect(analyze(fitted).goals).toHaveLength(3);
});

test('an irrational block is fitted in each model', () => {
  const models = [{ name: 'thin' }, { name: 'thick', parameters: { a: 4 } }];
  const design = singleLoop('1/cosh(sqrt(a*s))', undefined, [], {
    parameters: { a: { value: 1 } },
    models,
  });
  const fits = fitsOf(design, design.blocks[2], {});
  const fitted = plant.withVariants(design, design.blocks[2], fits);
  const slowest = [fitted.blocks[2].tf, fitted.models[1].blocks.G.tf].map(
    (tf) => +/\/\(\(s\/([\d.]+)/.exec(tf)[1],
  );
  expect(slowest).toEqual([1, 4].map((a) => expect.closeTo(Math.PI ** 2 / 4 / a, 1)));
});

test.each([
  ['three columns', 'f,gain\n1,2\n2,3\n3,4\n4,5\n5,6', {}],
  ['Only 2 frequencies', 'f,dB,deg\n1,2,3\n2,3,4', {}],
  ['needs 4 responses', csv([HEADER, ...rowsOf(PLANT)]), { outputs: 2, inputs: 2 }],
  ['different columns', csv([HEADER, ...rowsOf(PLANT)]), { traces: [[0, 1, 1]] }],
])('refused: %s', (message, file, given) => expect(read(file, given)).rejects.toThrow(message));

test('a damaged file gives finite values or a message', async () => {
  const files = Object.values(responseForms(noisy(PLANT, 0.01)))
    .slice(0, 23)
    .map((save) => save());
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 10, 44, 45, 48, 101)), {
    maxLength: 9,
  });
  const property = fc.asyncProperty(fc.constantFrom(...files), changes, async (file, edits) => {
    const bytes = Uint8Array.from(file);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    const result = await read(bytes).catch((error) => error);
    if (result instanceof Error) return void expect(result).toBeInstanceOf(InputError);
    expect(
      JSON.stringify(designOnMeasurements(result.measurements, STABLE, '', true)),
    ).not.toContain('null');
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
});
