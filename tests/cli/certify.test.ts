import { expect, test } from 'vitest';
import { casePath } from '../designs';
import { loopwright } from './support';

test('certify prints one JSON object, with null for infinity, and fails a check', () => {
  const file = casePath('unstable-island');
  const { status, stdout } = loopwright('certify', file, '--json', '--check', '--threads', '2');
  const { robustlyStable, complete, distance, goals } = JSON.parse(stdout);
  expect([status, robustlyStable, complete]).toEqual([1, false, true]);
  expect(distance.lower < 0.345455 && 0.345454 < distance.upper).toBe(true);
  expect(goals).toMatchObject([{ name: 'T', lower: null, upper: null }]);
  expect(Object.keys(goals[0].worst)).toEqual(['q1', 'q2']);
});

test('certify says what is proven, and where it is worst', () => {
  const { status, stdout } = loopwright(
    'certify',
    casePath('lead-three-parameters'),
    '--check',
    '--threads',
    '1',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Robust stability is proven/);
  expect(stdout).toMatch(
    /Ms +4.6907 to 4.73\d+ +closed +proven met +worst found at k = 880, a = 3.8, b = 5.7/,
  );
});

test('certify refuses a tolerance in percent', () => {
  const { status, stderr } = loopwright('certify', casePath('interior-peak'), '--tolerance', '5');
  expect(status).toBe(2);
  expect(stderr).toMatch(/--tolerance.*0.01 for 1%/);
});
