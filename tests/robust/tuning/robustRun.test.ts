import { expect, it } from 'vitest';
import { patchGoal } from '../../../src/design/edits';
import { patchParameter } from '../../../src/design/modelEdits';
import { analyze } from '../../../src/design/report';
import { range } from '../../../src/linalg/matrix';
import { designAt } from '../../../src/robust/search/box';
import { begin, concludeWith } from '../../../src/solvers';
import { runStart } from '../../../src/solvers/starts';
import { runToEnd } from '../../../src/tuning/method';
import { example } from '../../studio/support';
import { uncertainLoop } from '../loops';

const tune = async (design, options = {}) =>
  concludeWith(options.solver, design, [await runStart(design, options)]);

const PI = { type: 'pid', kp: 0.3, ki: 0.1, kd: 0, tf: 0, tune: ['kp', 'ki'] };
const GOALS = [
  { name: 'load', type: 'gain', from: ['u'], to: ['y'], weight: '1/s' },
  { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.5, hard: true },
];
const PROCESS = uncertainLoop(
  'K*exp(-L*s)/(s+1)^2',
  PI,
  { K: [0.8, 1, 1.2], L: [0.2, 0.4, 0.7] },
  { goals: GOALS },
);

it('keeps a hard goal over the whole box, where nominal tuning does not', async () => {
  const { design, report, scenarios } = await tune(PROCESS);
  expect(design.parameters).toEqual(PROCESS.parameters);
  expect(scenarios.length).toBeLessThan(5);
  expect(report).toMatchObject({ stable: true, warnings: [], goals: [{}, { met: true }] });
  expect(report.goals[1].worstFound).toBeCloseTo(1.5, 4);
  expect(report.goals[1].value).toBe(analyze(design).goals[1].value);
  for (const k of range(25)) {
    const point = { K: 0.8 + 0.1 * (k % 5), L: 0.2 + 0.125 * Math.floor(k / 5) };
    expect(analyze(designAt(design, point)).goals[1].met).toBe(true);
  }

  const nominal = await tune(PROCESS, { nominal: true });
  expect(nominal.message).toMatch(/nominal loop alone/);
  expect(nominal.report.goals[1]).toMatchObject({ value: expect.closeTo(1.5, 4), met: false });
});

it('turns the nominal controller of two masses into a robust one', async () => {
  const { report } = await tune(example('two-masses'));
  expect(report).toMatchObject({ stable: true, goals: [{ met: true }] });
  expect(report.goals[0].worstFound).toBeLessThan(8);
});

it('tunes against unmodelled dynamics and models, and judges poles without Δ', async () => {
  const weight = '(2*s+0.2)/(s+2)';
  const design = uncertainLoop(
    { type: 'tf', in: ['v'], tf: 'g/(s+1)^2' },
    PI,
    {},
    {
      parameters: { g: { value: 1 } },
      models: [{ name: 'weak' }, { name: 'strong', parameters: { g: 1.5 } }],
      blocks: [{ name: 'D', type: 'unmodelled', in: ['u'], out: ['v'], weight }],
      goals: [...GOALS, { name: 'poles', type: 'poles', minDecay: 0.1, hard: true }],
    },
  );
  const { design: tuned, report } = await tune(design, { solver: 'bundle' });
  expect(tuned.blocks[3]).toEqual(design.blocks[3]);
  expect(report.goals.map(({ met }) => met)).toEqual([null, true, true]);
  const smallGain = { name: 'around', type: 'gain', from: ['v'], to: ['u'], weight, max: 1 };
  expect(analyze({ ...tuned, goals: [smallGain] }).goals[0].met).toBe(true);
});

it('says where it is unstable if no controller holds the whole box', async () => {
  const design = uncertainLoop(
    'k/(s-1)',
    { type: 'gain', k: 2, tune: true },
    { k: [-1, 1, 2] },
    { goals: [GOALS[1]] },
  );
  const { report, message } = await tune(design);
  expect(report).toMatchObject({ stable: false, nominallyStable: true, goals: [{ met: false }] });
  expect(message).toMatch(/unstable at k = -1/);
});

it('follows a dragged limit with the scenarios that it has, but not another box', async () => {
  const run = await begin(PROCESS, {});
  const first = runToEnd(run);
  expect(run.retarget(patchGoal(first.design, 'Ms', { max: 1.7 }))).toBe(true);
  const second = runToEnd(run);
  expect(second.soft).toBeLessThan(first.soft);
  expect(second.hard).toBeCloseTo(1, 4);
  expect(run.retarget(patchParameter(second.design, 'K', { range: [0.5, 2] }))).toBe(false);
});
