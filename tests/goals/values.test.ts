import { describe, expect, it } from 'vitest';
import { analyze } from '../../src/design/report';
import { lone, singleLoop } from '../designs';

const report = (design, goal) =>
  analyze({ ...design, goals: [{ name: 'goal', ...goal }] }).goals[0];
const through = (tf, goal) => report(lone({ type: 'tf', tf }), { from: ['u'], to: ['y'], ...goal });
/** L = 2/s, so S = s/(s + 2) and T = 2/(s + 2). */
const INTEGRATOR = singleLoop('2/s');
const io = { from: ['r'], to: ['y'] };

describe('a gain goal', () => {
  it.each([0.3, 1e-3, 1e-7])('finds a resonance of damping %d exactly', (z) => {
    const { value, basis } = through(`1e6/(s^2+${2000 * z}*s+1e6)`, { type: 'gain' });
    expect(value * 2 * z * Math.sqrt(1 - z * z)).toBeCloseTo(1, 8);
    expect(basis).toBe('exact');
  });

  it('finds a narrow resonance behind a dead time, and a ripple that lasts for ever', () => {
    expect(
      through('1/(s+1)+exp(-3*s)*0.02*s/(s^2+0.002*s+1e6)', { type: 'gain' }).value,
    ).toBeCloseTo(10, 2);
    const sensitivity = { type: 'gain', from: ['y'], to: ['y'] };
    expect(report(singleLoop('0.8*exp(-s)*(s+0.1)/(s+30)'), sensitivity).value).toBeCloseTo(5, 4);
  });

  it('keeps to its bands, and reaches both ends of the axis', () => {
    const value = (fields) =>
      report(INTEGRATOR, { type: 'gain', from: ['r'], to: ['e'], ...fields }).value;
    expect(value({})).toBeCloseTo(1, 12);
    expect(value({ band: [0, 2] })).toBeCloseTo(Math.SQRT1_2, 12);
    expect(
      value({
        bands: [
          [0, 1],
          [1.4, 1.5],
        ],
      }),
    ).toBeCloseTo(0.6, 12);
    expect(
      value({
        template: [
          [0.015, 0.01],
          [1.5, 1],
        ],
      }),
    ).toBeCloseTo(0.75, 4);
  });

  it('takes the limit at a pole of the weight, which may be infinite', () => {
    const value = (to, weight) =>
      report(INTEGRATOR, { type: 'gain', from: ['r'], to: [to], weight }).value;
    expect(value('e', '1/s')).toBeCloseTo(0.5, 7);
    expect(value('y', 's')).toBeCloseTo(2, 7);
    expect([
      value('y', '1/s'),
      value('e', '1/s^2'),
      value('e', 's'),
      value('y', '1/(s^2+1)'),
    ]).toEqual(Array(4).fill(Infinity));
  });
});

it.each([
  [{ type: 'step', ...io, horizon: 5, lower: [[1, 0.9]] }, 0.9 - 1 + Math.exp(-2)],
  [
    {
      type: 'step',
      ...io,
      horizon: 5,
      upper: [
        [0, 0],
        [1, 1],
      ],
    },
    0.5 - Math.LN2 / 2,
  ],
  [{ type: 'impulse', ...io, horizon: 5, upper: [[0.5, 0]] }, 2 / Math.E],
  [{ type: 'ramp', from: ['r'], to: ['e'], horizon: 1, upper: [[0, 0]] }, (1 - Math.exp(-2)) / 2],
  [{ type: 'follow', ...io, model: '1/(s+1)', horizon: 9 }, 0.25],
  [{ type: 'iae', ...io, target: 1, horizon: 20 }, 0.5],
  [{ type: 'iae', ...io, target: 0.5, horizon: Math.LN2 }, 0.125],
  [{ type: 'ise', from: ['r'], to: ['e'], horizon: 20 }, 0.25],
  [{ type: 'sensitivity', at: ['u'], of: 'T' }, 1],
  [{ type: 'tracking', ...io, bandwidth: 3, steadyError: 0 }, 1.5],
  [{ type: 'rejection', at: ['u'], attenuation: 2, band: [0, 1.5] }, 1 / 0.6],
  [{ type: 'minLoopGain', at: ['u'], gain: 4, band: [0, 1] }, 2],
  [{ type: 'maxLoopGain', at: ['u'], gain: '8/s^2', band: [1, 12] }, 3],
  [{ type: 'loopShape', at: ['u'], shape: '4/s' }, 2],
  [{ type: 'coprime', input: ['u'], output: ['y'] }, Math.SQRT1_2],
  [{ type: 'margins', at: ['u'] }, 2],
  [{ type: 'passivity', ...io, excess: -3 }, 0.6],
  [{ type: 'poles' }, -2],
  [{ type: 'stabilityRadius' }, 2],
])('gives the closed form for %j', (goal, value) => {
  expect(report(INTEGRATOR, goal).value).toBeCloseTo(value, 6);
});

it('starts a free response from the given state', () => {
  const design = lone({
    type: 'ss',
    A: [
      [-1, 0],
      [0, -2],
    ],
    B: [[1], [1]],
    C: [[1, 1]],
    D: 0,
  });
  const goal = {
    type: 'initial',
    block: 'G',
    state: [1, -1],
    to: ['y'],
    horizon: 6,
    upper: [[0, 0]],
  };
  expect(report(design, goal).value).toBeCloseTo(0.25, 6);
});

it('shows that good margins one loop at a time can hide poor ones together (the spinning satellite)', () => {
  const tf = [
    ['(s-100)/(s^2+100)', '10*(s+1)/(s^2+100)'],
    ['-10*(s+1)/(s^2+100)', '(s-100)/(s^2+100)'],
  ];
  const design = singleLoop(
    tf,
    {
      type: 'gain',
      k: [
        [1, 0],
        [0, 1],
      ],
    },
    [],
    { widths: { r: 2, e: 2, u: 2, y: 2 } },
  );
  expect(report(design, { type: 'margins', at: ['u'] }).value).toBeCloseTo(2, 6);
  // Seiler, Packard and Gahinet, "An introduction to disk margins": 0.0997 and, at both ends, 0.0498.
  expect(report(design, { type: 'margins', at: ['u'], multiloop: true }).value).toBeCloseTo(
    0.0997,
    3,
  );
  expect(report(design, { type: 'margins', at: ['u', 'y'], multiloop: true }).value).toBeCloseTo(
    0.0498,
    2,
  );
});

describe('the scope of a goal', () => {
  const models = [{ name: 'slow' }, { name: 'fast', blocks: { G: { tf: '5/s' } } }];

  it('is the worst over its models, and nothing when it is off', () => {
    const design = { ...INTEGRATOR, models };
    expect(report(design, { type: 'poles' })).toMatchObject({ value: -2, model: 'slow' });
    expect(report(design, { type: 'poles', models: ['fast'] }).value).toBeCloseTo(-5);
    expect(report(design, { type: 'poles', off: true })).toBeUndefined();
  });

  it('leaves out the states that an opened loop disconnects', () => {
    const design = singleLoop('3/(s+1)', { type: 'pid', kp: 1, ki: 1 });
    expect(report(design, { type: 'gain', from: ['u'], to: ['y'], open: ['u'] }).value).toBeCloseTo(
      3,
      9,
    );
    expect(report(design, { type: 'gain', from: ['r'], to: ['y'], open: ['y'] }).value).toBe(0);
    expect(report(design, { type: 'gain', from: ['e'], to: ['y'], open: ['e'] }).value).toBe(
      Infinity,
    );
  });

  it('makes every value but that of the poles infinite on an unstable loop', () => {
    const design = singleLoop('-2/s');
    expect(report(design, { type: 'gain', ...io, max: 9 })).toMatchObject({
      value: Infinity,
      met: false,
    });
    expect(report(design, { type: 'gain', ...io })).toMatchObject({ value: Infinity, met: null });
    expect(report(design, { type: 'poles' })).toMatchObject({ value: 2, met: false });
  });
});
