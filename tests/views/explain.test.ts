import { describe, expect, test } from 'vitest';
import { analyze } from '../../src/design/report';
import { withTunedNumbers } from '../../src/design/tunedNumbers';
import { tune } from '../../src/tuning/tune';
import { withGoals } from '../../src/views/explain/cures';
import { explain } from '../../src/views/explain/explain';
import { freedomsOf } from '../../src/views/explain/freedoms';
import { multipliersAt, taskOf } from '../../src/views/explain/multipliers';
import { plantLimitsOf } from '../../src/views/explain/plantLimits';
import { withLimitAt } from '../../src/views/explain/relaxations';
import { replay } from '../../src/views/explain/replay';
import { tradeOff } from '../../src/views/explain/tradeOff';
import * as wording from '../../src/views/explain/wording';
import { singleLoop } from '../designs';

const PI = { type: 'pid', kp: 0.3, ki: 0.1, kd: 0, tf: 0, tune: ['kp', 'ki'] };
const gain = (name, from, to, more) => ({ name, type: 'gain', from: [from], to: [to], ...more });
const MS = gain('Ms', 'y', 'y', { max: 1.4, hard: true });
const load = (max, more = {}) => gain('load', 'u', 'y', { weight: '1/s', max, ...more });
const envelope = (settling) => ({
  name: 'set-point',
  type: 'step',
  from: ['r'],
  to: ['y'],
  horizon: 3 * settling,
  upper: [
    [0, 1.1],
    [settling, 1.1],
    [settling, 1.02],
  ],
  lower: [[settling, 0.98]],
});
const LAGS = '1/(s+1)^3';
const tuned = (design) => tune(design, { starts: 1 }).design;
const format = (value) => String(Number(value.toPrecision(3)));

async function last(generator) {
  let value;
  for await (value of generator);
  return value;
}

describe('a multiplier is the slope that tuning again finds', () => {
  test.each([
    ['a soft goal under a hard one', [load(2), MS]],
    ['two soft goals', [load(2), { ...MS, hard: false }]],
    ['hard goals that conflict', [load(2, { hard: true }), MS]],
    [
      'an envelope under margins',
      [envelope(4), { name: 'm', type: 'margins', at: ['u'], gain: 10, phase: 55, hard: true }],
    ],
  ])('%s', (_, goals) => {
    const design = tuned(singleLoop(LAGS, PI, goals));
    const { level, bindings } = multipliersAt(taskOf(design));
    expect(bindings).toHaveLength(2);
    for (const { goal: name, multiplier, minimised } of bindings) {
      const goal = goals.find((candidate) => candidate.name === name);
      const [tighter, looser] = [0.998, 1.002].map(
        (factor) =>
          multipliersAt(taskOf(tuned(withGoals(design, [withLimitAt(goal, factor)])))).level,
      );
      const predicted = multiplier * (minimised ? level : 1);
      expect((tighter - looser) / 0.004 / predicted).toBeCloseTo(1, 1);
    }
  });
});

test.each([
  gain('g', 'r', 'u', {
    template: [
      [0.1, 2],
      [10, 1],
    ],
  }),
  { name: 'g', type: 'h2', from: ['u'], to: ['y'] },
  { name: 'g', type: 'tracking', from: ['r'], to: ['y'], bandwidth: 0.3 },
  { name: 'g', type: 'rejection', at: ['y'], attenuation: 20, band: [0, 0.01] },
  { name: 'g', type: 'margins', at: ['u'], gain: 20 },
  { name: 'g', type: 'margins', at: ['u'], gain: 3, phase: 80 },
  { name: 'g', type: 'loopShape', at: ['u'], crossover: 0.3 },
  { name: 'g', type: 'minLoopGain', at: ['u'], gain: '0.2/s', band: [0.01, 0.1] },
  {
    name: 'g',
    type: 'maxLoopGain',
    at: ['u'],
    template: [
      [1, 0.1],
      [10, 0.001],
    ],
  },
  { name: 'g', type: 'poles', minDecay: 0.2 },
  { name: 'g', type: 'poles', minDamping: 0.95, minDecay: 0.1 },
  { name: 'g', type: 'coprime', input: ['u'], output: ['y'], w1: '(s+1)/s', minMargin: 0.5 },
  envelope(5),
])('a $type goal is just met with its limit moved to its ratio', (goal) => {
  const ratioOf = (given) => analyze(singleLoop(LAGS, PI, [given])).goals[0].ratio;
  expect(ratioOf(withLimitAt(goal, ratioOf(goal)))).toBeCloseTo(1, 3);
});

test('a conflict is named and placed, and every cure that claims to work does', async () => {
  const design = tuned(singleLoop(LAGS, PI, [load(2), MS]));
  const explanation = await last(explain(design, 1e7));
  expect(wording.headline(explanation)).toMatch(
    /“load” and “Ms” conflict|“Ms” and “load” conflict/,
  );
  const { places } = explanation.multipliers.bindings.find(({ goal }) => goal === 'Ms');
  expect(places[0].frequency).toBeCloseTo(analyze(design).goals[1].frequency, 3);
  const labels = explanation.cures.map((cure) => wording.cureLabel(cure, format));
  expect(labels.toSorted().join('; ')).toMatch(
    /^Add a derivative term to C; Relax .*Ms.* to 1\.\d+; Relax .*load/,
  );
  for (const cure of explanation.cures) {
    expect(cure.achieves).toBe('all goals');
    expect(analyze(cure.design).goals.map(({ met }) => met)).toEqual([true, true]);
  }
});

test.each([
  [
    'Add integral action to C',
    LAGS,
    { ...PI, ki: 0, tune: ['kp'] },
    [envelope(20), MS],
    ['no integral action'],
  ],
  [
    'Raise the order of C to 1',
    '1/s^2',
    { type: 'gain', k: 1, tune: true },
    [{ ...MS, max: 2 }],
    [],
  ],
  [
    'Remove the upper bound on ki of C',
    LAGS,
    { ...PI, bounds: { ki: { max: 0.1 } } },
    [load(5), MS],
    [],
  ],
  ['Relax the settling time of “set-point” to', '(1-2*s)/(s+1)^2', PI, [envelope(6), MS], ['zero']],
  [
    'Add integral action to C',
    LAGS,
    { ...PI, ki: 0, tune: ['kp'] },
    [load(5), MS],
    ['no integral action'],
  ],
  ['Tune the controller', LAGS, PI, [load(5), MS], []],
])('%s', async (words, plant, controller, goals, limits) => {
  const given = singleLoop(plant, controller, goals);
  const explanation = await last(explain(words.startsWith('Tune') ? given : tuned(given), 3e6));
  const cure = explanation.cures.find(({ phrase }) => phrase.words === words);
  expect(cure?.achieves).toBe('all goals');
  expect(explanation.limits.map(({ kind }) => kind)).toEqual(limits);
});

test('a higher order starts from the same controller, and a range is widened', () => {
  const lead = { type: 'rational', num: [1, 0.2], den: [1, 3], tune: true };
  const states = { type: 'ss', A: -3, B: 1, C: -2.8, D: 1, tune: true };
  for (const controller of [lead, states]) {
    const design = singleLoop(LAGS, controller, [MS]);
    const [{ words, design: higher }] = freedomsOf(design, [], 0.5);
    expect(words).toBe('Raise the order of C to 2');
    expect(analyze(higher).goals[0].value).toBeCloseTo(analyze(design).goals[0].value, 8);
  }
  const parameters = { k: { value: 0.05, range: [0.01, 0.1], tune: true } };
  const design = tuned(singleLoop(LAGS, { type: 'tf', tf: 'k/s' }, [load(5)], { parameters }));
  const [{ design: wider }] = freedomsOf(design, multipliersAt(taskOf(design)).pressed, 1);
  expect(wider.parameters.k.range).toEqual([0.01, 0.19]);
});

test('the limits of a plant', () => {
  const limitsOf = (plant, k) =>
    plantLimitsOf(singleLoop(plant, { type: 'gain', k }), [], [1]).limits;
  expect(limitsOf('exp(-s)/s', 0.5)).toEqual([
    { kind: 'dead time', time: 1, lag: expect.closeTo(28.65, 1) },
  ]);
  expect(limitsOf('exp(-s)/s', 0.05)).toEqual([]);
  expect(limitsOf('1/(s-1)', Math.SQRT2)).toMatchObject([
    { kind: 'pole', lag: expect.closeTo(90, 1) },
  ]);
  expect(limitsOf('(s-2)/((s-1)*(s+5))', 0.1).at(-1)).toEqual({
    kind: 'pole and zero',
    peak: expect.closeTo(3, 6),
  });
  const matrix = [
    ['1/(s+1)', '2/(s+3)'],
    ['1/(s+1)', '1/(s+1)'],
  ];
  const widths = { r: 2, e: 2, u: 2, y: 2 };
  const design = singleLoop(
    matrix,
    {
      type: 'gain',
      k: [
        [-9, 0],
        [0, -9],
      ],
    },
    [],
    { widths },
  );
  expect(plantLimitsOf(design, [], [1]).limits).toMatchObject([
    { kind: 'zero', root: { re: expect.closeTo(1, 6) } },
  ]);
});

test('a trade-off passes through the optimum, and falls', async () => {
  const design = tuned(singleLoop(LAGS, PI, [load(2), MS]));
  const points = await last(tradeOff(design, ['Ms', 'load'], 1e8));
  const values = points.map(({ goals }) => goals.map(({ value }) => value));
  expect(values.length).toBeGreaterThan(9);
  expect(
    values.every(([ms, iae], k) => k === 0 || (ms > values[k - 1][0] && iae < values[k - 1][1])),
  ).toBe(true);
  const own = values.find(([ms]) => Math.abs(ms - 1.4) < 1e-3);
  expect(own[1] / analyze(design).goals[0].value).toBeCloseTo(1, 2);
  expect(points[0].design.goals).toEqual(design.goals);
});

test('a replay ends where the run did', async () => {
  const design = singleLoop(LAGS, PI, [load(2), MS]);
  const frame = await last(replay(design, { start: 0 }));
  const [replayed, result] = [withTunedNumbers(design, frame.numbers), tuned(design)];
  expect(replayed.blocks).toEqual(result.blocks);
  expect(frame.active.map(({ goal }) => goal).sort()).toEqual(['Ms', 'load']);
  expect(frame.poles.reduce((count, { im }) => count + (im > 0 ? 2 : 1), 0)).toBe(4);
});
