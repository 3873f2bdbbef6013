import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatDesign, parseDesign } from '../../src/design/text';
import { renameSignal } from '../../src/design/wiringEdits/rename';
import { toStandard } from '../../src/loop/blocks/pidParts';
import { compare } from '../../src/views/compare/comparison';
import {
  changeSnapshot,
  comparingOf,
  pinSnapshot,
  removeSnapshot,
  withComparing,
} from '../../src/views/compare/settings';
import { plotSpec } from '../../src/views/plotSpec';
import { samplingOf } from '../../src/views/sampled/settings';
import { readCase, singleLoop, withBlocks } from '../designs';

const PI = { type: 'pid', kp: 0.1, ki: 0.01 };
const byName = (design, specs = []) =>
  Object.fromEntries(compare(design, specs).entries.map((entry) => [entry.name, entry]));
const rulesFor = (tf, terms) => byName(withComparing(singleLoop(tf, PI), { terms }));

function expectGains({ rule }, ...wanted) {
  const { kp, ti, td } = toStandard(rule.gains);
  wanted.forEach((value, k) => expect([kp, ti, td][k] / value).toBeCloseTo(1, 2));
}

describe('the rules', () => {
  test('on a lag with dead time give their formulas', () => {
    const [pi, pid] = ['PI', 'PID'].map((terms) => rulesFor('2*exp(-s)/(10*s+1)', terms));
    expectGains(pi.SIMC, 2.5, 8);
    expectGains(pi.AMIGO, 1.412, 6.077);
    expectGains(pid.AMIGO, 2.35, 4.2, 0.4854);
    expectGains(pi.Lambda, 10 / 22, 10);
    expectGains(pid.Lambda, 0.5, 10.5, 10 / 21);
    expect(pi.SIMC.rule.model).toMatchObject({ method: 'exact', gain: expect.closeTo(2, 9) });
    expect(pi.SIMC.score.margins.Ms).toBeGreaterThan(pi.Lambda.score.margins.Ms);
  });

  test.each([1, -1])('find the ultimate gain of three lags with the gain %d', (sign) => {
    const period = (2 * Math.PI) / Math.sqrt(3);
    const entry = rulesFor(`${sign}/(s+1)^3`, 'PID')['Ziegler-Nichols'];
    expectGains(entry, 4.8 * sign, period / 2, period / 8);
    expect(entry.score.stable).toBe(true);
  });

  test('reduce by the half rule', () => {
    const plant = '(1-0.3*s)/((2*s+1)*(s+1)*(0.4*s+1)*(0.2*s+1))';
    const close = (list) => list.map((value) => expect.closeTo(value, 9));
    expect(rulesFor(plant, 'PI').SIMC.rule.model).toMatchObject({
      lags: close([2.5]),
      delay: expect.closeTo(1.4, 9),
    });
    expect(rulesFor(plant, 'PID').SIMC.rule.model).toMatchObject({
      lags: close([2, 1.2]),
      delay: expect.closeTo(0.7, 9),
    });
  });

  test('reduce by the tangent', () => {
    // The step response of 1/(s + 1)² is steepest at t = 1, and its tangent there starts at 3 − e.
    const { delay, lags } = rulesFor('1/(s+1)^2', 'PI').AMIGO.rule.model;
    expect(delay).toBeCloseTo(3 - Math.E, 5);
    expect(delay + lags[0]).toBeCloseTo(2.14619, 4);
  });

  test('cover integrators and pure dead time', () => {
    const { SIMC, AMIGO, Lambda } = rulesFor('0.5*exp(-2*s)/s', 'PI');
    expectGains(SIMC, 0.5, 16);
    expectGains(AMIGO, 0.35, 26.8);
    expectGains(Lambda, 14 / 32, 14);
    expect(rulesFor('exp(-s)/(s*(3*s+1))', 'PI').AMIGO.rule.model.delay).toBeCloseTo(4, 5);
    expectGains(rulesFor('exp(-s)/s^2', 'PID').SIMC, 0.125, 16, 4);
    expect(rulesFor('exp(-s)', 'PI').SIMC).toMatchObject({
      rule: { gains: { kp: 0, ki: 0.5 } },
      score: { stable: true },
    });
  });

  test.each([
    ['1/(s-1)', 'SIMC', /unstable by itself/],
    ['1/(s+1)^2', 'Ziegler-Nichols', /never reaches/],
    ['1/(s+1)', 'AMIGO', /no dead time/],
    ['1/(s^2+0.2*s+1)', 'Lambda', /overshoots by 73%/],
    ['s/(s+1)^2', 'SIMC', /no steady-state gain/],
    ['1/(s^2+1)', 'AMIGO', /undamped/],
    ['exp(-s)/s^2', 'SIMC', /needs a derivative/],
  ])('say why they do not fit %s', (tf, rule, reason) => {
    expect(rulesFor(tf, 'PI')[rule].score).toMatch(reason);
  });

  test('replace any scalar controller, and no other', () => {
    expect(byName(singleLoop('1/(s+1)^3')).AMIGO.score.stable).toBe(true);
    expect(byName(readCase('tower')).AMIGO.score).toMatch(/single-input/);
  });
});

describe('snapshots', () => {
  const pinned = changeSnapshot(pinSnapshot(readCase('first-pid')), 0, { name: 'Before' });
  const step = (to) => [{ spec: plotSpec('step', { from: ['r'], to: [to] }) }];

  test('keep their loop through edits and the design file', () => {
    const { Before, 'This design': now } = byName(
      parseDesign(formatDesign(withBlocks(pinned, { C: { kp: 2 } }))),
      step('y'),
    );
    expect([Before.score.gains.kp, now.score.gains.kp]).toEqual([1, 2]);
    expect(Before.score.plots[0].models[0].responses).toHaveLength(1);
    expect(Before.score.goals.count).toBe(2);
    expect(removeSnapshot(pinned, 0).view).toBeUndefined();
  });

  test('and all other settings open as the first release stored them', () => {
    const design = parseDesign(readFileSync(new URL('./view-1.json', import.meta.url)));
    expect(samplingOf(design)).toEqual(design.view.sampling);
    expect(comparingOf(design)).toEqual(design.view.comparison);
    expect(byName(design).Before.score.gains.kp).toBe(0.5);
  });

  test('follow a renamed signal', () => {
    const { Before } = byName(renameSignal(pinned, 'y', 'level'), step('level'));
    expect(Before.score.plots[0].outputs).toEqual(['level']);
  });

  test('that are damaged are named, and spoil nothing', () => {
    const snapshots = [{ name: 'Bad', loop: { blocks: [{ name: 'G', type: 'what' }] } }, 7];
    const entries = byName(withComparing(readCase('first-pid'), { snapshots }));
    expect(entries.Bad.score).toMatch(/Block G/);
    expect(entries.SIMC.score.stable).toBe(true);
  });
});
