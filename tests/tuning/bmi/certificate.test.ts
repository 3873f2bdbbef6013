import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { analyze } from '../../../src/design/report';
import { fromRows } from '../../../src/linalg/matrix';
import { certificateOf, checkProof } from '../../../src/tuning/bmi/certificate';
import { ENERGY, PEAK, reactor, tunedLoop } from './support';

const k = [
  [0.35714, -2.62418],
  [2.58159, 0.77642],
];
const REGION = { name: 'poles', type: 'poles', minDecay: 1, minDamping: 0.2, maxFrequency: 99 };
const design = reactor([PEAK, { ...ENERGY, max: 1.9 }, REGION], { k });
const largest = (M) =>
  Math.max(...new EigenvalueDecomposition(M, { assumeSymmetric: true }).realEigenvalues);

it('proves stability and each goal, at levels just above the true figures', () => {
  const { verified, proofs, notes } = certificateOf(design);
  expect([verified, notes]).toEqual([true, []]);
  expect(proofs.map(({ kind, provesLimit }) => [kind, provesLimit])).toEqual([
    ['abscissa', true],
    ['hInfinity', null],
    ['h2', false],
    ['abscissa', true],
    ['damping', true],
    ['speed', true],
  ]);
  analyze(design).goals.forEach(({ value }, i) => {
    const excess = (proofs[i + 1].level - value) / Math.abs(value);
    expect(excess).toBeGreaterThan(0);
    expect(excess).toBeLessThan(2e-4);
  });
});

it('exports matrices that another library confirms', () => {
  const { matrices, level } = JSON.parse(JSON.stringify(certificateOf(design))).proofs[1];
  const [A, B, C, D, X] = ['A', 'B', 'C', 'D', 'X'].map((name) => new Matrix(matrices[name]));
  expect(D.norm()).toBe(0);
  const [XA, XB] = [X.mmul(A), X.mmul(B)];
  const squares = XB.mmul(XB.transpose()).add(C.transpose().mmul(C));
  expect(largest(XA.add(XA.transpose()).add(squares.div(level)))).toBeLessThan(0);
  expect(largest(X.neg())).toBeLessThan(0);
});

it('fails the check below the true figure', () => {
  for (const { kind, matrices, level } of certificateOf(design).proofs.slice(1, 3)) {
    const { X, ...system } = Object.fromEntries(
      Object.entries(matrices).map(([name, M]) => [name, fromRows(M)]),
    );
    expect(checkProof(kind, system, X, level).verified).toBe(true);
    expect(checkProof(kind, system, X, 0.999 * level).verified).toBe(false);
  }
});

it('proves a limit that is only just met', () => {
  const max = analyze(design).goals[0].value * (1 + 2e-5);
  expect(certificateOf(reactor([{ ...PEAK, max }], { k })).proofs[1].provesLimit).toBe(true);
});

it('says what it cannot prove', () => {
  const goal = { name: 'area', type: 'iae', from: ['r'], to: ['y'], horizon: 5 };
  const of = (tf) => certificateOf(tunedLoop(tf, { type: 'gain', k: 0.5 }, [goal]));
  expect(of('1/(s+1)')).toMatchObject({
    proofs: [{ verified: true }],
    notes: [expect.stringMatching(/Goal area/)],
  });
  expect(of('1/(s-1)')).toEqual({
    verified: false,
    proofs: [],
    notes: [expect.stringMatching(/not stable/)],
  });
  expect(of('exp(-s)/(s+1)')).toMatchObject({
    verified: false,
    notes: [expect.stringMatching(/dead time/)],
  });
});
