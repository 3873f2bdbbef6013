import { expect, it } from 'vitest';
import { casePath } from '../designs';
import { loopwright } from './support';

it('refuses a solver that does not apply, and says why', () => {
  const { status, stderr } = loopwright('tune', casePath('first-pid'), '--solver', 'pennon');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/pennon does not apply.*dead time/)]);
});

it('prints a certificate for every model', () => {
  const { stdout } = loopwright('analyze', casePath('fault-tolerant'), '--lyapunov', '--json');
  const { verified, proofs } = JSON.parse(stdout).lyapunov;
  expect([verified, proofs.length]).toEqual([true, 20]);
  expect(proofs[10]).toMatchObject({ goal: 'weighted S', model: 'nominal', kind: 'hInfinity' });
});
