import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { attempt } from '../../../src/io/workbench/solve';
import { toRows } from '../../../src/linalg/matrix';

export const tried = (text, options = {}) => attempt({ language: 'lmi', options, text });

/** The checked result of a problem that must be solved, with its values by label. */
export function solved(text, options = {}) {
  const { mistake, result } = tried(text, options);
  expect(mistake).toBeUndefined();
  expect(result.status).toBe('optimal');
  expect(result.examined.problems).toEqual([]);
  const values = result.examined.shown.map(({ label, value }) => [label, toRows(value)]);
  return { ...result, ...result.examined, values: Object.fromEntries(values) };
}

export const exampleText = (name) =>
  readFileSync(
    new URL(`../../../src/studio/workbench/examples/${name}.lmi`, import.meta.url),
    'utf8',
  );

export function expectNear(rows, expected, tolerance) {
  expect(rows.map((row) => row.length)).toEqual(expected.map((row) => row.length));
  const errors = rows.flat().map((value, k) => Math.abs(value - expected.flat()[k]));
  expect(Math.max(...errors)).toBeLessThan(tolerance);
}
