import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { boundText } from '../../../src/design/guarantee';
import { readDesign } from '../../../src/design/read';
import { analyze } from '../../../src/design/report';
import { analyseIqc } from '../../../src/robust/iqc/analysis';
import { proven } from '../../../src/robust/iqc/proof';
import { designAt } from '../../../src/robust/search/box';
import { worstCases } from '../../../src/robust/search/worstCases';
import { gainGoal, piLoop, ranged } from './support';

const alone = (tf, parameters, goal = {}) =>
  readDesign({
    format: 1,
    parameters,
    blocks: [{ name: 'G', type: 'tf', in: ['u'], out: ['y'], tf }],
    goals: [gainGoal('g', 'u', 'y', goal)],
  });

function expectTight(bound, worst, slack) {
  expect(bound).toBeGreaterThanOrEqual(worst);
  expect(bound).toBeLessThan(worst * (1 + slack));
}

describe('IQC analysis', () => {
  it.each([1, 1e-4, 1e5])('bounds a lag by its closed form, in units of %s', (unit) => {
    const { robustlyStable, goals } = analyseIqc(
      alone(`${unit}/(s/${unit}+a)`, { a: ranged(1, 0.25, 3) }, { max: 5 * unit }),
    );
    expect(robustlyStable).toBe(true);
    expectTight(goals[0].bound, 4 * unit, 0.01);
    expect(goals[0].met).toBe(true);
  });

  it('needs bands for a resonance that moves', () => {
    const design = alone('1/(s^2+0.2*s+k)', { k: ranged(1, 0.5, 2) });
    const [{ bound, staticBound, bands }] = analyseIqc(design).goals;
    expectTight(bound, 1 / (0.2 * Math.sqrt(0.49)), 0.03);
    expect(staticBound).toBeGreaterThan(1.05 * bound);
    expect(bands.map(({ from }) => from)).toEqual([0, ...bands.slice(0, -1).map(({ to }) => to)]);
  });

  it('covers weights, bands, templates, margins, models, dead time and unmodelled dynamics', () => {
    const goals = [
      gainGoal('load', 'u', 'y', { weight: '1/s' }),
      gainGoal('roll-off', 'r', 'u', {
        template: [
          [1, 2],
          [10, 0.5],
        ],
      }),
      { name: 'disk', type: 'margins', at: ['u'], gain: 3, phase: 20 },
      { name: 'poles', type: 'poles' },
    ];
    const models = [{ name: 'quick' }, { name: 'slow', parameters: { a: 2 } }];
    const design = piLoop(
      'k*exp(-0.3*s)/(a*s+1)',
      { k: ranged(1, 0.7, 1.3), a: { value: 1 } },
      goals,
      {},
      { weight: '0.3*s/(s+3)', models },
    );
    const [
      found,
      {
        goals: [load, rollOff, disk, poles],
      },
    ] = [worstCases(design).goals, analyseIqc(design, 4)];
    expectTight(load.bound, found[0].value, 0.05);
    expectTight(rollOff.bound, found[1].value, 0.05);
    expectTight(found[2].value, disk.bound, 0.05);
    expect(disk).toMatchObject({ atLeast: true, met: true });
    expect(poles).toMatchObject({ bound: Infinity, note: expect.stringMatching(/peak gain/) });
  });

  it('proves nothing of a loop that is unstable in a corner', () => {
    const { robustlyStable, goals } = analyseIqc(
      piLoop('k/(s+1)^3', { k: ranged(1, 1, 10.1) }, [gainGoal('S', 'y', 'y', { band: [0, 0.1] })]),
      4,
    );
    expect(robustlyStable).toBe(false);
    expect(goals[0]).toMatchObject({ bound: Infinity, note: expect.stringMatching(/not proven/) });
  });

  it('does not believe a false claim, however narrow the peak', () => {
    const design = alone('1+1e-4/(s^2+1e-5*s+k)', { k: ranged(1, 0.9999, 1.0001) });
    const claim = {
      robustlyStable: true,
      goals: [{ name: 'g', bound: 2, met: null, atLeast: false, bands: [] }],
    };
    expect(proven(design, claim).goals[0].bound).toBe(Infinity);
  });

  it('says why it does not apply', () => {
    expect(() => analyseIqc(alone('1/(s+1)', {}))).toThrow(/Nothing in the design is uncertain/);
    expect(() => analyseIqc(alone('1/(s-a)', { a: ranged(1, 0.5, 2) }))).toThrow(
      /unstable in the middle/,
    );
    expect(() => analyseIqc(alone('a*exp(-sqrt(s))/(s+1)', { a: ranged(1, 0.5, 2) }))).toThrow(
      /irrational/,
    );
  });

  it('rounds a bound to the safe side', () => {
    expect([
      boundText(1.00001, false),
      boundText(0.99999, true),
      boundText(Infinity, false),
    ]).toEqual(['≤ 1.001', '≥ 0.9999', 'no bound']);
  });

  it('leaves no sampled point of a random loop beyond its bound', () => {
    const within = (low, high) =>
      fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
    const plants = fc.constantFrom(
      'a/(b*s+1)^2',
      '(s+a)/(s^2+0.4*b*s+a)',
      '(b-0.3*s)/(s^2+a*s+b)',
      'a*exp(-0.4*b*s)/(s+1)',
    );
    const points = fc.array(fc.tuple(within(-1, 1), within(-1, 1)), { minLength: 8, maxLength: 8 });
    let bounded = 0;
    fc.assert(
      fc.property(
        plants,
        within(0.05, 0.6),
        within(0.05, 0.6),
        within(0.1, 1.5),
        points,
        (tf, da, db, kp, inside) => {
          const parameters = { a: ranged(1, 1 - da, 1 + da), b: ranged(1, 1 - db, 1 + db) };
          const design = piLoop(tf, parameters, [gainGoal('g', 'r', ['e', 'u'])], { kp, ki: 0.1 });
          const { robustlyStable, goals } = analyseIqc(design, 2);
          bounded += Number(goals[0].bound < Infinity);
          for (const [p, q] of robustlyStable
            ? [...inside, [-1, -1], [-1, 1], [1, -1], [1, 1]]
            : []) {
            const report = analyze(designAt(design, { a: 1 + p * da, b: 1 + q * db }));
            expect(report.stable).toBe(true);
            expect(report.goals[0].value).toBeLessThanOrEqual(goals[0].bound);
          }
        },
      ),
      { seed: 7, numRuns: 8 },
    );
    expect(bounded).toBeGreaterThanOrEqual(6);
  });
}, 120_000);
