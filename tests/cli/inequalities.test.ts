import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gainGoal, piLoop, ranged } from '../robust/iqc/support';
import { loopwright } from './support';

function fileWith(name, text) {
  const path = join(mkdtempSync(join(tmpdir(), 'loopwright-')), name);
  writeFileSync(path, text);
  return path;
}

test('sdp solves a saved problem with its options, unless a flag overrides them', () => {
  const text = ['variable x', '[4 x; x 1] >= 0', 'maximize x'];
  const options = { solver: 'spectral-al', tolerance: 1e-8 };
  const file = fileWith('a.lmi.json', JSON.stringify({ workbench: 1, options, text }));
  const report = JSON.parse(loopwright('sdp', file, '--json').stdout);
  expect(report).toMatchObject({
    status: 'optimal',
    solver: 'spectral-al',
    constraints: [{ line: 2, verdict: 'active' }],
  });
  expect(report.objective).toBeCloseTo(2, 6);
  expect(report.values.x).toBeCloseTo(2, 6);
  expect(report.dimacs).toHaveLength(6);
  expect(loopwright('sdp', file, '--solver', 'pennon').stdout).toMatch(
    /^Optimal[^]*at its limit[^]*Solver pennon/,
  );
});

test('sdp names the line of a mistake in a bare text', () => {
  const { status, stderr } = loopwright('sdp', fileWith('a.txt', 'variable x\nx >= y'));
  expect(status).toBe(2);
  expect(stderr).toMatch(/a\.txt: Line 2: y is not defined/);
});

test('tune --solver iqc reports a proven bound, which analyze --iqc confirms', () => {
  const goals = [gainGoal('error', 'r', 'e', { weight: '(s+1)/(2*s+0.1)', max: 3 })];
  const file = fileWith(
    'design.json',
    JSON.stringify(piLoop('k/(s+1)^3', { k: ranged(1, 0.6, 1.4) }, goals)),
  );
  const { stdout } = loopwright('tune', file, '--solver', 'iqc', '--starts', '1', '--out', file);
  const [, bound] = /uncertain set is proven\.\s+error\s+<= ([\d.]+)\s+proven, met/.exec(stdout);
  const { iqc } = JSON.parse(loopwright('analyze', file, '--iqc', '--json').stdout);
  expect(iqc.robustlyStable).toBe(true);
  expect(iqc.goals[0].bound / Number(bound)).toBeCloseTo(1, 1);
}, 60_000);
