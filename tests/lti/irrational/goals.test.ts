import { describe, expect, it } from 'vitest';
import { Family, givenValues } from '../../../src/design/family';
import { analyze } from '../../../src/design/report';
import { Specification } from '../../../src/design/specification';
import { InverseLaplace } from '../../../src/lti/time/inverseLaplace';
import { Simulator } from '../../../src/lti/time/simulate';
import { runStart } from '../../../src/solvers/starts';
import { loopMargins } from '../../../src/views/loopMargins';
import { computeViews } from '../../../src/views/views';
import { loopOf, readCase, singleLoop } from '../../designs';
import { blockOf, disguised, ROD, sampled } from './support';

const PID = { type: 'pid', kp: 0.6, ki: 0.25, kd: 0.2, tf: 0.2, tune: true };
const LAG = 'exp(-0.7*s)/((s+1)*(0.5*s+1))';
const tracking = { from: ['r'], to: ['y'] };

function transform(design, from, to, horizon) {
  const { system, dynamics } = loopOf(design).channel([from], [to]);
  const steps = new InverseLaplace(system, dynamics, horizon);
  return { curves: steps.step(0), ...steps.accuracy };
}

const largestGap = (curves, exact, times) =>
  Math.max(...times.map((t) => Math.abs(curves.at(0, t) - exact(t))));
const spread = (end) => Array.from({ length: 200 }, (_, k) => (end * (k + 0.37)) / 200);

describe('step responses are as accurate as they say', () => {
  it.each([
    ['1/sqrt(s)', (t) => 2 * Math.sqrt(t / Math.PI)],
    ['sqrt(s)*exp(-sqrt(s))', (t) => Math.exp(-0.25 / t) / Math.sqrt(Math.PI * t)],
    ['(1-exp(-s))/s', (t) => Math.min(t, 1)],
    [disguised('1/(s-0.5)'), (t) => 2 * Math.expm1(t / 2)],
  ])('for %s', (tf, exact) => {
    const { curves, error } = transform(blockOf(tf), 'u', 'y', 3);
    expect(largestGap(curves, exact, spread(curves.end))).toBeLessThan(error);
    expect(error).toBeLessThan(5e-3);
  });

  it.each([
    ['a function', singleLoop(disguised(LAG), PID), 2e-4],
    ['samples', sampled(singleLoop(LAG, PID), {}, [1e-2, 40, 400]), 2e-3],
  ])('for a loop around %s', (_, design, most) => {
    for (const to of ['y', 'u']) {
      const { system } = loopOf(singleLoop(LAG, PID)).channel(['r'], [to]);
      const exact = new Simulator(system, 20).step(0);
      const { curves, error } = transform(design, 'r', to, 20);
      expect(largestGap(curves, (t) => exact.at(0, t), spread(20))).toBeLessThan(error);
      expect(error).toBeLessThan(most);
    }
  });

  it('away from the jumps of a neutral system', () => {
    const { curves, error, blur } = transform(blockOf(disguised('1/(1+0.5*exp(-s))')), 'u', 'y', 4);
    const clear = spread(4).filter((t) => Math.abs(t - Math.round(t)) > blur);
    const exact = (t) => (1 - (-0.5) ** Math.ceil(t)) / 1.5;
    expect(largestGap(curves, exact, clear)).toBeLessThan(error);
    expect(error).toBeLessThan(0.01);
    expect(blur).toBeLessThan(0.1);
  });
});

const GOALS = [
  { type: 'step', ...tracking, horizon: 12, upper: [[0, 0.9]] },
  { type: 'impulse', ...tracking, horizon: 12, upper: [[0, 0.1]] },
  { type: 'ramp', from: ['r'], to: ['e'], horizon: 12, upper: [[0, 1]] },
  { type: 'iae', ...tracking, horizon: 12, target: 1 },
  { type: 'gain', from: ['u'], to: ['y', 'u'], weight: '1/(s+0.1)' },
  { type: 'margins', at: ['u'], gain: 6 },
  { type: 'maxLoopGain', at: ['u'], gain: '1/s', band: [1, 10] },
  { type: 'h2', from: ['u'], to: ['y'] },
].map((goal) => ({ name: goal.type, ...goal }));

it('gives the goals the values that states and exact dead times give', () => {
  const exact = singleLoop(LAG, PID, GOALS);
  const { goals } = analyze(exact);
  for (const design of [
    singleLoop(disguised(LAG), PID, GOALS),
    sampled(exact, {}, [1e-3, 40, 500]),
  ]) {
    analyze(design).goals.forEach(({ name, value }, k) =>
      expect(Math.abs(value / goals[k].value - 1), name).toBeLessThan(3e-3),
    );
  }
});

it.each([
  [
    'an irrational plant’s parameters',
    { parameters: { a: { value: 0.8, tune: true }, p: { value: 1.3, tune: true } } },
    'tanh(a*sqrt(s))/sqrt(s)/(s^p+1)*(1-exp(-0.1*a*s))/(0.1*s)',
  ],
  ['a controller on samples', {}, undefined],
])('has gradients by %s that match finite differences', (_, more, tf) => {
  const design = tf
    ? singleLoop(tf, PID, [], more)
    : sampled(singleLoop(LAG, PID), {}, [1e-2, 40, 300]);
  const family = new Family(design, 'tuned');
  const x = givenValues(family.variables);
  const direction = x.map((value, k) => value * Math.cos(2 * k + 1));
  const loops = [0, 0.01, -0.01].map((h) =>
    family.loop(
      0,
      x.map((value, k) => value + h * direction[k]),
    ),
  );
  for (const goal of GOALS) {
    const specification = new Specification(family, goal);
    const [here, ahead, behind] = loops.map((loop) =>
      specification.measure([loop], false).pieces.reduce((a, b) => (b.value > a.value ? b : a)),
    );
    const terms = here.gradient().map((slope, k) => slope * direction[k]);
    const error = terms.reduce((a, b) => a + b) - (ahead.value - behind.value) / 0.02;
    expect(Math.abs(error), goal.type).toBeLessThan(
      5e-3 * terms.reduce((a, b) => a + Math.abs(b), 0),
    );
  }
});

it('finds the margins of diffusion, and lists those of samples for the measured range', () => {
  const { gainMargins, phaseMargins, encirclements } = loopMargins(
    loopOf(singleLoop('exp(-sqrt(s))', { type: 'gain', k: Math.E })),
    'u',
  );
  expect(gainMargins[0].frequency).toBeCloseTo(2 * Math.PI ** 2, 8);
  expect(gainMargins[0].ratio).toBeCloseTo(Math.exp(Math.PI - 1), 8);
  expect(phaseMargins[0].degrees).toBeCloseTo(180 - 180 / Math.PI, 8);
  expect(encirclements).toBe(0);

  const design = singleLoop('exp(-0.1*s)/(s*(s-1))*(s+0.3)', { type: 'gain', k: 4 });
  const [exact, found] = [design, sampled(design, { unstablePoles: 1 }, [0.01, 30, 300])].map(
    (each) => loopMargins(loopOf(each), 'u'),
  );
  expect(found).toMatchObject({
    stable: true,
    openLoopUnstablePoles: 1,
    encirclements: -1,
    axisPoles: [0],
  });
  expect(found.gainMargins).toHaveLength(2);
  found.gainMargins.forEach(({ ratio }, k) =>
    expect(ratio).toBeCloseTo(exact.gainMargins[k].ratio, 3),
  );
});

it('plots an irrational loop, with the nodes of its grids and the accuracy of its step', () => {
  const plots = [
    { type: 'step', ...tracking },
    { type: 'gain', ...tracking },
    { type: 'bode', at: ['u'] },
  ];
  const goals = [{ name: 'T', type: 'gain', ...tracking, max: 2 }];
  const { report, views } = computeViews(
    singleLoop(ROD, PID, goals, { view: { plots, gridNodes: true } }),
  );
  const [step, gain, bode] = views.plots;
  expect(step.note).toMatch(/^Inverse transform, ±\de-5/);
  expect(report.goals[0].verification.nodes).toEqual(
    expect.arrayContaining([...gain.nodes[0].frequencies]),
  );
  expect(Math.max(...gain.nodes[0].gains)).toBeCloseTo(report.goals[0].value, 2);
  expect(report.certificate.nyquist[0].nodes).toContain(bode.nodes[0].frequencies[3]);
});

describe('tuning', () => {
  it('reaches the optimum of pi-diffusion by the trust-region method', async () => {
    const { soft, hard } = await runStart(readCase('pi-diffusion'), { solver: 'trust-region' });
    expect([soft < 0.08968, hard < 1]).toEqual([true, true]);
  });

  it('stabilises a measured plant that no random draw stabilises', async () => {
    const plant = '(s+4)/((s-1)*(s^2-0.4*s+9))*(s-6)/(s+6)';
    const controller = { type: 'ss', order: 3, tune: true };
    const design = sampled(singleLoop(plant, controller), { unstablePoles: 3 }, [0.01, 1e4, 200]);
    const { stable, design: tuned } = await runStart(design, {});
    expect(stable).toBe(true);
    expect(analyze(singleLoop(plant, tuned.blocks[1])).stable).toBe(true);
  });
});
