import { expect, test } from 'vitest';
import { casePath } from '../designs';
import { loopwright } from './support';

const run = (...options) => loopwright('export', casePath('first-pid'), ...options);

test('export writes C to standard output, and its findings to standard error', () => {
  const { status, stdout, stderr } = run('--min', '-2', '--max', '2', '--name', 'oven');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^\/\*[^]*c->min_u = -2\.0;[^]*void oven_controller_step/);
  expect(stderr).toMatch(/The sampled loop is stable\.\nAt y: phase margin/);
});

test('--check fails when sampling makes the loop unstable', () => {
  const { status, stdout } = run(
    '--to',
    'st',
    '--sample-time',
    '30',
    '--delay',
    '30',
    '--json',
    '--check',
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    stable: false,
    inputs: ['r', 'y'],
    code: expect.stringContaining('UNSTABLE'),
  });
});

test('gains come in the chosen time unit', () => {
  expect(run('--to', 'gains', '--time-unit', 'min').stdout).toMatch(
    /Ti = 0\.33333 min[^]*Reset = 3 repeats\/min/,
  );
});

test.each([
  [['--sample-time', '0,1'], /above 0, with a point/],
  [['--max', '1', '--max', '2'], /once for each of u/],
  [['--loop', 'e'], /Choose from u, y/],
  [['--block', 'K'], /no block "K"/],
])('%j is refused', (options, message) => {
  expect(run(...options)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
