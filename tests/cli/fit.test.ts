import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { savedForms } from '../../bench/userFiles/savedForms';
import { csvOf, LAG, synthetic } from '../io/data/support';
import { loopwright } from './support';

const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const log = synthetic({ ...LAG, noise: 0, count: 300, dt: 0.4 });
const TF = /^2\*exp\(-8\*s\)\/\(20\*s\+1\)$/;
const fit = (...args) => JSON.parse(loopwright('fit', ...args, '--json').stdout);

test('prints the models, best first, and writes a design', () => {
  const out = join(folder, 'design.json');
  const { models } = fit(saved('log.csv', csvOf(log)), '--out', out);
  expect(models[0]).toMatchObject({ type: 'first-order', tf: expect.stringMatching(TF), fit: 100 });
  expect(models).toHaveLength(8);
  expect(JSON.parse(loopwright('analyze', out, '--json').stdout).stable).toBe(true);
});

test('takes a sheet, columns by name or number, and a range', () => {
  const file = saved('log.xlsx', savedForms(log).xlsx());
  const result = fit(file, ...'--sheet log --time 1 --input heater --output 3 --to 80'.split(' '));
  expect(result.models[0].tf).toMatch(TF);
  expect(result.samples).toBe(201);
});

test('asks for the sample time, and reports in seconds', () => {
  const file = saved('untimed.csv', csvOf(log).replace(/^[^,\n]*,/gm, ''));
  expect(loopwright('fit', file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--sample-time'),
  });
  expect(fit(file, '--sample-time', '400', '--time-unit', 'ms').models[0].tf).toMatch(TF);
});

test('lists the columns when one is not there', () => {
  const { status, stdout, stderr } = loopwright(
    'fit',
    saved('log.csv', csvOf(log)),
    '--input',
    'valve',
    '--json',
  );
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('--input: "valve" is not there. Choose from 1 "time", 2 "u", 3 "y".');
});
