import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnose } from '../../../src/design/diagnose';
import { guessPicks } from '../../../src/io/mat/picks';
import { plantFrom } from '../../../src/io/mat/plant';
import { designAround } from '../../../src/io/mat/plantLoop';
import { readVariables } from '../../../src/io/mat/read';
import { InputError } from '../../../src/lti/inputError';
import { tune } from '../../../src/tuning/tune';

const fixture = (name) => readFileSync(new URL(`../../fixtures/mat/${name}.mat`, import.meta.url));
const json = (value) => Buffer.from(JSON.stringify(value));

function plantOf(bytes) {
  const variables = readVariables(bytes);
  return plantFrom(variables, guessPicks(variables.filter(({ numbers }) => numbers)));
}

// Big-endian files, which SciPy does not write.
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const element = (type, data) =>
  Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);
const array = (kind, size, name, ...rest) =>
  element(
    14,
    Buffer.concat([
      element(6, words(kind, 0)),
      element(5, words(...size)),
      element(1, Buffer.from(name)),
      ...rest,
    ]),
  );
const doubles = (name, size, values) =>
  array(6, size, name, element(9, Buffer.from(Float64Array.from(values).buffer).swap64()));
const file = (...parts) =>
  Buffer.concat([Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + '\x01\x00MI'), ...parts]);
const compressed = (data) => Buffer.concat([words(15, data.length), data]);

const PLANT = {
  type: 'ss',
  A: [
    [-1.5, 2],
    [0, -3],
  ],
  B: [[0], [1]],
  C: [[4, -5]],
  D: [[0.5]],
};

test.each(['plain', 'compressed'])('%s: sparse, integer and single matrices', (name) => {
  expect(plantOf(fixture(name)).fields).toEqual(PLANT);
});

test('big-endian, and without D', () => {
  const C = compressed(deflateSync(doubles('C', [1, 2], [4, -5])));
  const bytes = file(doubles('A', [2, 2], [-1.5, 0, 2, -3]), C, doubles('B', [2, 1], [0, 1]));
  expect(plantOf(bytes).fields).toEqual({ ...PLANT, D: [[0]] });
});

test('a numerator and a denominator inside a struct, among other variables', () => {
  expect(
    readVariables(fixture('mixed')).map(({ name, description }) => `${name} ${description}`),
  ).toEqual([
    'data.num{1} 1×3',
    'data.den 1×3',
    'note 1×4 text',
    'cube 2×2×2 array',
    'sys ss object',
    'Ts 1×1',
  ]);
  const { fields, notes } = plantOf(fixture('mixed'));
  expect(fields.tf).toBe('(2*s-1)/(s^2+1e-7)');
  expect(notes.join()).toContain('sample time');
});

test('a complex modal form is made real', () => {
  // (4 + 2j)/(s + 1 − 2j) and its conjugate are (8 (s + 1) − 8)/((s + 1)² + 4).
  const { A, B, C } = plantOf(fixture('modal')).fields;
  expect({ A, B, C }).toEqual({
    A: [
      [-1, -2, 0],
      [2, -1, 0],
      [0, 0, -3],
    ],
    B: [[1], [0], [1]],
    C: [[8, -4, 5]],
  });
});

test('a COMPleib plant becomes a design that can be tuned', () => {
  const plant = plantOf(
    json({
      name: 'P',
      A: [[1]],
      B1: [[1, 0]],
      B2: [[1]],
      C1: [[1], [0]],
      C2: [[1]],
      D12: [[0], [1]],
      D21: [[0, 1]],
    }),
  );
  expect(plant.fields.D).toEqual([
    [0, 0, 0],
    [0, 0, 1],
    [0, 1, 0],
  ]);
  expect(tune(designAround(plant, 'P')).report.stable).toBe(true);
});

test('other plants get a PID, or a static gain', () => {
  const { report } = tune(designAround(plantOf(json({ num: [-2], den: [1, 3, 3, 1] })), 'P', 8));
  expect(report.goals.map(({ met }) => met)).toEqual([true, true]);
  expect(diagnose(designAround(plantOf(json({ A: [[1]], B: [[1, 2]], C: [[1]] })), 'P'))).toEqual(
    [],
  );
});

test.each([
  ['[A, B, C, D] = ssdata(sys); save(', () => fixture('object')],
  [
    'G is a MATLAB object (tf)',
    () =>
      file(
        element(
          14,
          Buffer.concat([
            element(6, words(17, 0)),
            ...['G', 'MCOS', 'tf'].map((text) => element(1, Buffer.from(text))),
          ]),
        ),
      ),
  ],
  [
    "version 7.3, which is HDF5 inside. In MATLAB, load it and save it readably: save('plant.mat', '-v7')",
    () => Buffer.from('MATLAB 7.3 MAT-file'.padEnd(512)),
  ],
  ['not a MAT file of level 5', () => fixture('level4')],
  ['cut short', () => fixture('plain').subarray(0, 200)],
  ['cut short', () => fixture('plain').subarray(0, 60)],
  [
    'damaged',
    () => file(compressed(deflateSync(doubles('A', [1, 1], [1]), { level: 0 }).fill(7, 64, 65))),
  ],
  [
    'unpacks to more than 250 MB',
    () => file(compressed(deflateSync(Buffer.alloc(251e6), { level: 1 }))),
  ],
  ['no matrices', () => file(array(5, [2e9, 2e9], 'A'))],
  ['more than 10,000 variables', () => file(...Array(10_001).fill(doubles('A', [1, 1], [1])))],
  ['NaN or Inf', () => file(...['A', 'B', 'C'].map((name) => doubles(name, [1, 1], [NaN])))],
  ['B is 2×1, but must be 1×1', () => json({ A: [[1]], B: [[1], [2]], C: [[1]] })],
  ['not empty for B, C', () => json({ A: [[1]], B: [[1], ['x']] })],
  ['Are they swapped?', () => json({ num: [1, 2], den: [1] })],
])('refuses with: %s', (message, bytes) => expect(() => plantOf(bytes())).toThrow(message));

test('deep nesting ends', () => {
  let nested = doubles('', [1, 1], [1]);
  for (let k = 0; k < 500; k++) nested = array(1, [1, 1], 'c', nested);
  expect(() => readVariables(file(nested))).toThrow('no matrices');
});

test('a damaged file gives a plant or a message', () => {
  const files = fc.constantFrom(...['plain', 'compressed', 'mixed', 'modal'].map(fixture));
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(20), fc.nat(255))), { maxLength: 6 });
  const property = fc.property(
    files,
    edits,
    fc.option(fc.nat(900), { freq: 2 }),
    (original, changes, end) => {
      const bytes = Uint8Array.from(original);
      for (const [at, value] of changes) bytes[124 + (at % (bytes.length - 124))] = value;
      try {
        expect(JSON.stringify(plantOf(bytes.subarray(0, end ?? undefined)).fields)).not.toMatch(
          /null|NaN/,
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 10_000 });
});
