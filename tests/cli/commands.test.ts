import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { casePath, readCase, singleLoop } from '../designs';
import { loopwright } from './support';

const folder = mkdtempSync(join(tmpdir(), 'loopwright-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(
    join(folder, name),
    typeof content === 'string' ? content : JSON.stringify(content),
  );
  return join(folder, name);
}

it('explains itself', () => {
  expect(loopwright('--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/analyze[^]*tune/),
  });
  expect(loopwright('tune', '--help').stdout).toMatch(/--out[^]*--seed[^]*--starts[^]*--solver/);
});

it('prints one JSON object, with the margins if asked, when run through npm', () => {
  const args = [
    'run',
    '-s',
    'cli',
    '--',
    'analyze',
    casePath('first-pid'),
    '--loop',
    'u',
    '--json',
  ];
  const report = JSON.parse(spawnSync('npm', args, { encoding: 'utf8' }).stdout);
  expect(report).toMatchObject({
    stable: true,
    goals: [
      { name: 'set-point', value: expect.closeTo(0.06919, 5), met: false },
      { name: 'Ms', value: expect.closeTo(1.24889, 5), met: true },
    ],
  });
  // L = 0.05·exp(−5s)/s.
  expect(report.loop.gainMargins[0]).toEqual({
    frequency: expect.closeTo(Math.PI / 10, 8),
    ratio: expect.closeTo(2 * Math.PI, 8),
  });
  expect(report.loop.phaseMargins).toEqual([
    { frequency: expect.closeTo(0.05, 8), degrees: expect.closeTo(90 - 45 / Math.PI, 6) },
  ]);
});

it('prints an infinite value as null, and fails only under --check', () => {
  const file = saved(
    'unstable.json',
    singleLoop('1/(s-2)', undefined, readCase('first-pid').goals),
  );
  const { status, stdout } = loopwright('analyze', file, '--json');
  expect([status, JSON.parse(stdout).stable, JSON.parse(stdout).goals[1].value]).toEqual([
    0,
    false,
    null,
  ]);
  expect(loopwright('analyze', file, '--check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('UNSTABLE'),
  });
});

it('writes the same design with new numbers, whatever the number of threads', () => {
  const original = { ...readCase('pi-lag3'), notes: 'kept', layout: { mine: 1 } };
  const file = saved('start.json', original);
  const [one, two] = ['1', '3'].map((threads) => {
    const out = join(folder, `tuned-${threads}.json`);
    const { status, stdout } = loopwright(
      'tune',
      file,
      '--out',
      out,
      '--seed',
      '3',
      '--threads',
      threads,
      '--json',
      '--check',
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      ...JSON.parse(loopwright('analyze', out, '--json').stdout),
      seconds: expect.any(Number),
      criticality: expect.any(Number),
    });
    return JSON.parse(readFileSync(out, 'utf8'));
  });
  expect(one).toEqual(two);
  const [error, controller, plant] = original.blocks;
  const gains = { kp: expect.closeTo(0.633, 2), ki: expect.closeTo(0.325, 2) };
  expect(one).toEqual({ ...original, blocks: [error, { ...controller, ...gains }, plant] });
});

it.each([
  [['analyze', 'no-such.json'], /no-such.json: there is no such file/],
  [['analyze', folder], /it is a folder/],
  [['analyze', saved('cut.json', '{"format": 1, "blocks": [')], /cut.json: .*line 1, column 26/],
  [['analyze', saved('improper.json', singleLoop('s'))], /Block G: field "tf"/],
  [['analyze', casePath('aircraft-order-4')], /Block K: "A" has no value yet/],
  [['analyze', casePath('first-pid'), '--loop', 'q'], /--loop: .*"q"/],
  [
    ['tune', saved('ideal.json', singleLoop('1/s', { type: 'pid', kd: 1, tune: ['kd'] }))],
    /Block C: .*filter/,
  ],
  [['tune', casePath('first-pid'), '--out', join(folder, 'nowhere', 'x.json')], /Cannot write/],
  [['tune', casePath('first-pid'), '--starts', '0'], /--starts/],
  [['tune', casePath('first-pid'), '--solver', 'magic'], /descent, bundle/],
  [['analyse'], /not a command/],
])('exits with 2 on bad input (%#)', (args, message) => {
  expect(loopwright(...args, ...(args.length > 1 ? ['--json'] : []))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

it('tunes an uncertain design for its worst case, and checks that', () => {
  const file = saved('uncertain.json', {
    format: 1,
    parameters: { k: { value: 1, range: [0.5, 2], uncertain: true } },
    blocks: [
      { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
      { name: 'C', type: 'gain', in: ['e'], out: ['u'], k: 1, tune: true },
      { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf: 'k/(s+1)^3' },
    ],
    goals: [
      { name: 'error', type: 'gain', from: ['r'], to: ['e'], band: [0, 0.1] },
      { name: 'Ms', type: 'gain', from: ['r'], to: ['e'], max: 2, hard: true },
    ],
  });
  const tune = (...more) => loopwright('tune', file, '--check', '--threads', '1', ...more);
  const robust = tune('--json');
  expect(robust.status).toBe(0);
  const [, Ms] = JSON.parse(robust.stdout).goals;
  expect(Ms).toMatchObject({ met: true, worstFound: expect.closeTo(2, 4), worstAt: { k: 2 } });
  expect(Ms.value).toBeLessThan(1.6);
  expect(tune('--nominal')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/MISSED.*worst found at k = 2/),
  });
});
