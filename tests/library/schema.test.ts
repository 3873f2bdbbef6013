import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { readDesign } from '../../src/design/read';
import { designSchema } from '../../src/library/schema';

const validate = new Ajv().compile(designSchema);

const designs = ['../../public/', '../fixtures/cases/']
  .map((folder) => new URL(folder, import.meta.url))
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.json'))
      .map((name) => [name, JSON.parse(readFileSync(new URL(name, folder), 'utf8'))]),
  )
  .filter(([, json]) => json.format && json.blocks);

test('every example and reference case fits the schema', () => {
  expect(designs.length).toBeGreaterThan(20);
  const errors = designs.flatMap(([name, json]) => (validate(json) ? [] : [name, validate.errors]));
  expect(errors).toEqual([]);
});

const gain = { name: 'K', type: 'gain', in: ['e'], out: ['u'], k: 1 };

test.each([
  ['another format', { format: 2 }],
  ['no blocks', { blocks: undefined }],
  ['an unknown block type', { blocks: [{ ...gain, type: 'gian' }] }],
  ['a field of the wrong kind', { blocks: [{ ...gain, k: [1, 2] }] }],
  ['a goal without its signals', { goals: [{ name: 'g', type: 'gain' }] }],
  ['a parameter without a value', { parameters: { m: { range: [1, 2] } } }],
  ['a lesson step without a title', { lesson: { steps: [{}] } }],
])('the schema and the reader both refuse %s', (_, fault) => {
  const design = { format: 1, blocks: [gain], ...fault };
  expect(validate(design)).toBe(false);
  expect(() => readDesign(design)).toThrow();
});

test('a file may name its schema', () => {
  const warnings = [];
  readDesign({ $schema: 'design.schema.json', format: 1, blocks: [gain] }, (w) => warnings.push(w));
  expect(warnings).toEqual([]);
});
