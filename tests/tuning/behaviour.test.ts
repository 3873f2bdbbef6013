import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/design/report';
import { toStandard } from '../../src/loop/blocks/pidParts';
import { Run } from '../../src/tuning/run';
import { tune } from '../../src/tuning/tune';
import { readCase, singleLoop, withBlocks } from '../designs';

const FIRST = readCase('first-pid');
const PID = { type: 'pid', kp: 1, ki: 0.05, kd: 0, tf: 0.01, tune: true };
const PI = { ...PID, tf: 0, tune: ['kp', 'ki'] };
const LOAD = { name: 'load', type: 'gain', from: ['u'], to: ['y'], weight: '1/s' };
const MS = { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.4, hard: true };
const controllerOf = ({ design }) => design.blocks[1];

describe('a start', () => {
  it.each([
    '1/(s-1)',
    '-5/(s+1)^3',
    '1/s^2',
    'exp(-4*s)/s',
    '-0.002*exp(-40*s)/(s*(300*s+1))',
    '(1-5*s)/((10*s+1)*(20*s+1))',
    'exp(-1.2*s)/(s-1)',
    '1/(s^2-9)',
    '(s-5)/((s-1)*(s+10))',
    '1e9/((s-1000)*(s+3000))',
    '1e-6/(s^2+1e-4)',
    '3e5*exp(-2*s)',
    '1/((s-1)*(s-2))',
  ])('is found by itself for %s', (plant) => {
    expect(tune(singleLoop(plant, PID), { starts: 1 }).report.stable).toBe(true);
  });

  it('is plainly said to be missing, and the design is kept', () => {
    const design = singleLoop('1/s^3', PI, [MS]);
    const outcome = tune(design);
    expect(outcome).toMatchObject({ stop: 'not stabilised', design, report: { stable: false } });
    expect(outcome.message).toMatch(/No stabilising controller was found/);
  });
});

it.each([
  [1, 1],
  [1e4, 1e-3],
  [-1e-5, 3600],
])('finds the same optimum with gain %d and time unit %d', (gain, unit) => {
  const design = singleLoop(`${gain}/(${unit}*s+1)^3`, PI, [LOAD, MS]);
  const { report } = tune(design);
  expect(report.goals[0].value / Math.abs(gain) / unit).toBeCloseTo(3.07392, 3);
  expect(report.goals[1].met).toBe(true);
});

it('keeps locked gains and bounds', () => {
  const bounds = { kp: { max: 1.2 } };
  const tuned = controllerOf(
    tune(withBlocks(FIRST, { C: { tune: ['kp', 'ki'], kd: 0.25, bounds } })),
  );
  expect(tuned).toMatchObject({ kd: 0.25, tf: 0.5, bounds });
  expect(tuned.kp).toBeLessThanOrEqual(1.2);
  expect(tuned.kp).toBeCloseTo(1.2, 6);
});

it('keeps a locked Ti and N in standard form', () => {
  const tuned = controllerOf(
    tune(withBlocks(FIRST, { C: { form: 'standard', tune: ['kp', 'td'] } })),
  );
  expect(toStandard(tuned).ti).toBeCloseTo(20, 9);
  expect(toStandard(tuned).n).toBeCloseTo(10, 9);
  expect(tuned.kp).toBeGreaterThan(1.3);
});

it('leaves masked entries of a MIMO gain alone', () => {
  const tf = [
    ['1/(s+1)', '0.5/(s+2)'],
    ['0.2/(s+3)', '1/(s-0.5)'],
  ];
  const gain = {
    type: 'gain',
    tune: true,
    mask: {
      k: [
        [1, 0],
        [0, 1],
      ],
    },
    bounds: {
      k: {
        min: -4,
        max: [
          [2, null],
          [null, 3],
        ],
      },
    },
  };
  const design = singleLoop(tf, gain, [{ name: 'poles', type: 'poles' }], {
    widths: { r: 2, e: 2, u: 2, y: 2 },
  });
  const outcome = tune(design);
  const [[a, b], [c, d]] = controllerOf(outcome).k;
  expect([b, c, a <= 2, d <= 3, outcome.report.stable]).toEqual([0, 0, true, true, true]);
});

it('says which hard goal it could not meet, and comes as close as it can', () => {
  // An unstable pole at 1 and a zero at 3 force Ms ≥ (3 + 1)/(3 − 1).
  const { stop, message, report } = tune(singleLoop('(3-s)/((s-1)*(s+3))', PID, [MS]));
  expect(stop).toBe('hard goals missed');
  expect(message).toMatch(/hard goal Ms/);
  expect(report.goals[0].value).toBeGreaterThanOrEqual(2);
  expect(report.goals[0].value).toBeLessThan(2.1);
});

it('says when gains run away, and the goal that it offers stops them', () => {
  const design = singleLoop('1/(10*s+1)', PI, [LOAD, MS]);
  const first = tune(design);
  expect(first.advice.message).toMatch(/gains of C run away/);
  const second = tune({ ...first.design, goals: [...design.goals, first.advice.goal] });
  expect(second.advice).toBeUndefined();
  expect(second.report.goals.every(({ met }) => met !== false)).toBe(true);
  expect(controllerOf(second).kp).toBeLessThan(100);
  expect(tune(FIRST).advice).toBeUndefined();
});

it('says so when the structure leaves a goal infinite', () => {
  const { message, report } = tune(
    singleLoop('1/(s+1)^3', { type: 'gain', k: 1, tune: true }, [LOAD, MS]),
  );
  expect(report.goals.map(({ value, met }) => [value === Infinity, met])).toEqual([
    [true, null],
    [false, true],
  ]);
  expect(message).toMatch(/load stays infinite.*integral action/);
});

it('gives one result for one seed', () => {
  const design = readCase('multiband');
  expect(tune(design, { seed: 5, starts: 3 })).toEqual(tune(design, { seed: 5, starts: 3 }));
});

describe('a live run', () => {
  const finish = (run) => {
    while (!run.done) run.step();
    return run.progress();
  };
  const withMs = (design, max) => ({
    ...design,
    goals: [design.goals[0], { ...design.goals[1], max }],
  });

  it('follows a moved limit in fewer steps than it first needed', () => {
    const design = readCase('pi-dead-time');
    const run = new Run(design);
    const first = finish(run);
    for (const max of [1.42, 1.45, 1.41, 1.39]) {
      expect(run.retarget(withMs(first.design, max))).toBe(true);
      const moved = finish(run);
      expect(moved.evaluations).toBeLessThan(first.evaluations);
      const { value, met } = analyze(moved.design).goals[1];
      expect([met, value]).toEqual([true, expect.closeTo(max, 4)]);
    }
  });

  it('refuses to follow another plant', () => {
    expect(new Run(FIRST).retarget(withBlocks(FIRST, { G: { tf: '1/(s+1)' } }))).toBe(false);
  });
});
