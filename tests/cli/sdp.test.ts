import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import answers from '../optim/sdp/csdp-answers.json';
import { loopwright } from './support';

const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
afterAll(() => rmSync(folder, { recursive: true }));

function sdp(text, ...options) {
  writeFileSync(join(folder, 'problem.dat-s'), text);
  return loopwright('sdp', join(folder, 'problem.dat-s'), ...options);
}

it('sdp reports the optimum as JSON', () => {
  const report = JSON.parse(sdp(answers[1].text, '--json', '--linear-solver', 'hybrid').stdout);
  expect(report).toMatchObject({
    status: 'optimal',
    solver: 'pennon',
    seconds: expect.any(Number),
  });
  expect(report.objective / answers[1].objective).toBeCloseTo(1, 5);
  expect(report.dimacs).toHaveLength(6);
});

it('sdp calls an infeasible problem so, and has still run', () => {
  const { status, stdout } = sdp('1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Status: primal infeasible/);
});

it('sdp refuses a problem that is too large for memory', () => {
  const entries = Array.from({ length: 20_000 }, (_, k) => `${k + 1} 1 1 1 1`);
  const { status, stdout, stderr } = sdp(
    ['20000', '1', '2', '1 '.repeat(20_000), ...entries].join('\n'),
    '--json',
  );
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/problem\.dat-s: The problem needs about 9.6 GB/);
});
