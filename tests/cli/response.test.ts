import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { responseForms } from '../../bench/userFiles/responseForms';
import { logSpaced, sampled } from '../lti/sampling';
import { loopwright } from './support';

const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [cold, hot, design] = ['cold.csv', 'hot.csv', 'design.json'].map((name) =>
  join(folder, name),
);
const sweep = (source) => responseForms(sampled(source, logSpaced(0.01, 30, 50))).preamble();
writeFileSync(cold, sweep('2/(s+1)^3'));
writeFileSync(hot, sweep('2.5/(s+1)^3'));

test('from two sweeps to a design, its fit, and the reasons for a missed goal', () => {
  const read = JSON.parse(loopwright('response', cold, hot, '--out', design, '--json').stdout);
  expect(read).toMatchObject({ unit: 'Hz', form: 'db-deg', integrators: 0, warnings: [] });
  expect(read.measurements.map(({ name }) => name)).toEqual(['cold.csv', 'hot.csv']);
  expect(loopwright('response', design, '--out', design).stdout).toContain(
    'G in hot.csv: 3 states',
  );

  const fitted = JSON.parse(readFileSync(design, 'utf8'));
  fitted.goals[0].bandwidth *= 3;
  writeFileSync(design, JSON.stringify(fitted));
  const { stdout } = loopwright('tune', design, '--starts', '1', '--threads', '1');
  expect(stdout).toMatch(
    /conflict[^]*would shrink the worst miss[^]*Relax the bandwidth of “tracking”/,
  );
});

test('the command for logs points to the one for responses', () => {
  expect(loopwright('fit', cold)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('loopwright response'),
  });
});
