import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loopMargins } from '../../src/views/loopMargins';
import {
  block,
  designOf,
  expectNear,
  feedback,
  gainMargins,
  loopOf,
  phaseMargins,
} from './support';

const marginsOf = (plant, controller?) => loopMargins(feedback(plant, controller), 'u');
const degrees = (radians) => (radians * 180) / Math.PI;

describe('crossings', () => {
  test('a third-order lag has its textbook margins', () => {
    const margins = marginsOf('4/(s+1)^3');
    const crossover = Math.sqrt(4 ** (2 / 3) - 1);
    const margin = Math.PI - 3 * Math.atan(crossover);
    expectNear(gainMargins(margins), [[Math.sqrt(3), 2]]);
    expectNear(phaseMargins(margins), [[crossover, degrees(margin)]]);
    expectNear(margins.delayMargin, margin / crossover);
    expectNear(margins.Ms, 3);
    expect(margins).toMatchObject({ stable: true, encirclements: 0, openLoopUnstablePoles: 0 });
  });

  test('a negative gain crosses at ω = 0, and a negative direct gain at infinity', () => {
    expectNear(gainMargins(marginsOf('-0.25/(s+1)')), [[0, 4]]);
    expectNear(gainMargins(marginsOf('0.5*(1-s)/(1+s)')), [[Infinity, 2]]);
    expectNear(gainMargins(marginsOf('2/(s-1)')), [[0, 0.5]]);
    expect(marginsOf('2/(s-1)')).toMatchObject({ encirclements: -1, openLoopUnstablePoles: 1 });
  });

  test('a DC gain of 1 is a gain crossing at ω = 0, and just above 1 it is one close by', () => {
    expectNear(phaseMargins(marginsOf('1/(s+1)')), [[0, 180]]);
    expect(marginsOf('1/(s+1)').delayMargin).toBe(Infinity);
    expectNear(marginsOf('1.000000001/(s+1)').phaseMargins[0].frequency, Math.sqrt(2e-9), 1e-6);
  });

  test.each([1e-14, 1e14])('finds a crossover at %s, far from every pole', (gain) => {
    expectNear(phaseMargins(marginsOf(`${gain}*(s+1)/(s*(s+1.000001))`)), [[gain, 90]], 1e-5);
  });

  test('separates two gain crossings a millionth apart', () => {
    const [damping, excess] = [0.1, 1e-11];
    const gain = 2 * damping * Math.sqrt(1 - damping ** 2) * (1 + excess);
    const half = Math.sqrt(gain ** 2 - 4 * damping ** 2 * (1 - damping ** 2));
    const found = marginsOf(`${gain}/(s^2+${2 * damping}*s+1)`).phaseMargins;
    expect(found).toHaveLength(2);
    expectNear(found[1].frequency ** 2 - found[0].frequency ** 2, 2 * half, 1e-3);
  });

  test('separates two phase crossings where the phase just dips below −180°', () => {
    // (s + a)²/(s (s + 1)²) is real where ω² − (a − 1) ω + a = 0.
    const a = 3 + 2 * Math.SQRT2 + 1e-8;
    const half = Math.sqrt((a - 1) ** 2 - 4 * a) / 2;
    const found = marginsOf(`(s+${a})^2/(s*(s+1)^2)`).gainMargins.map((m) => m.frequency);
    expectNear(found, [(a - 1) / 2 - half, (a - 1) / 2 + half], 1e-8);
  });

  test('finds the crossings of a narrow resonance behind a dead time', () => {
    const margins = marginsOf('exp(-s)*(0.3/s + 0.5/(s^2+0.002*s+1e6)*10)');
    const near = margins.phaseMargins.filter(({ frequency }) => Math.abs(frequency - 1000) < 0.01);
    expect(near).toHaveLength(2);
    expect(margins.stable).toBe(margins.encirclements === 0);
    expect(margins.note).toMatch(/never end/);
  });

  test('lists the crossings of a dead time up to a ratio of 100', () => {
    const expected = Array.from({ length: 8 }, (_, k) => Math.PI / 2 + 2 * Math.PI * k);
    expectNear(
      gainMargins(marginsOf('0.5*exp(-s)/s')),
      expected.map((frequency) => [frequency, 2 * frequency]),
    );
    expectNear(gainMargins(marginsOf('1e-6*exp(-s)/s')), [[Math.PI / 2, 5e5 * Math.PI]]);
  });

  test('a gain that never falls behind a dead time has a bounded list and no count', () => {
    expect(marginsOf('0.5*exp(-s)').gainMargins).toHaveLength(100);
    expectNear(gainMargins(marginsOf('0.5*exp(-s)'))[0], [Math.PI, 2]);
    expect(marginsOf('2*exp(-s)')).toMatchObject({ stable: false, encirclements: undefined });
  });

  test('passes poles and zeros on the axis without inventing crossings', () => {
    const poles = marginsOf('(s+1)/(s^2+1)');
    expectNear(phaseMargins(poles), [
      [0, 180],
      [Math.sqrt(3), 60],
    ]);
    expect(poles).toMatchObject({ gainMargins: [], axisPoles: [1], encirclements: 0 });
    expect(marginsOf('1/((s^2+1)*(s+1))')).toMatchObject({ stable: false, encirclements: 2 });
    expect(marginsOf('1/((s^2+4)^2*(s+1))')).toMatchObject({
      axisPoles: [expect.closeTo(2, 12)],
      encirclements: 2,
    });
    expect(marginsOf('(s^2+1)/(s+1)^3').gainMargins).toEqual([]);
  });

  test('keeps its digits when the poles span 20 decades', () => {
    const margins = marginsOf('1e15/((1e10*s+1)*(s+1)*(1e-10*s+1))');
    expectNear(gainMargins(margins), [[1e5, 1e5]], 1e-6);
    expectNear(margins.phaseMargins[0].frequency, Math.sqrt(Math.sqrt(1e10 + 0.25) - 0.5), 1e-6);
    expect(margins).toMatchObject({ axisPoles: [], encirclements: 0, stable: true });
  });

  test('follows a loop with dead time inside it', () => {
    const loop = loopOf(
      designOf([
        { name: 'error', type: 'sum', in: ['r', '-y', '-p'], out: ['e'] },
        block('C', '2*(s+1)/s', 'e', 'u'),
        block('P', '(1-exp(-3*s))/(s+1)', 'u', 'p'),
        block('G', 'exp(-3*s)/(s+1)', 'u', 'y'),
      ]),
    );
    // T = 2 exp(−3s)/(s + 2), and L = T/(1 − T) is real where T is.
    const margins = loopMargins(loop, 'y');
    const { frequency, ratio } = margins.gainMargins[0];
    expectNear(3 * frequency + Math.atan(frequency / 2), Math.PI);
    expectNear(ratio, 1 + Math.hypot(1, frequency / 2));
    expect(margins).toMatchObject({ stable: true, encirclements: 0, openLoopUnstablePoles: 0 });
  });

  test('a signal in no loop has no crossings, and a vector is refused', () => {
    expect(loopMargins(feedback('1/(s+1)'), 'r')).toMatchObject({
      gainMargins: [],
      phaseMargins: [],
      Ms: 1,
    });
    const wide = designOf(
      [
        {
          name: 'K',
          type: 'gain',
          k: [
            [1, 0],
            [0, 1],
          ],
          in: ['u'],
          out: ['y'],
        },
      ],
      {
        widths: { u: 2, y: 2 },
      },
    );
    expect(() => loopMargins(loopOf(wide), 'y')).toThrow('y[1]');
  });
});

describe('random loops', () => {
  const size = fc.integer({ min: -1500, max: 1500 }).map((k) => 10 ** (k / 1000));
  const sign = fc.constantFrom(1, 1, 1, -1);
  const root = fc.record({ size, sign, damping: fc.constantFrom(1, 1, 0.5, 0.02) });
  const loops = fc.record({
    gain: fc.tuple(size, sign).map(([a, b]) => 1.01 * a * b),
    integrators: fc.integer({ min: 0, max: 2 }),
    poles: fc.array(root, { minLength: 2, maxLength: 4 }),
    zeros: fc.array(
      root.map((r) => ({ ...r, size: 1.003 * r.size, damping: 1 })),
      { maxLength: 1 },
    ),
    delay: fc.constantFrom(0, 0, 0.05, 1),
  });
  const factor = ({ size, sign, damping }) =>
    damping === 1
      ? `(s/${size}+(${sign}))`
      : `(s^2/${size ** 2}+(${(2 * sign * damping) / size})*s+1)`;
  const source = ({ gain, integrators, poles, zeros, delay }) =>
    `(${gain})*exp(-${delay}*s)*${['1', ...zeros.map(factor)].join('*')}/(s^${integrators}*${poles.map(factor).join('*')})`;

  /** Gain and continuous phase, factor by factor. */
  function polar({ gain, integrators, poles, zeros, delay }, w) {
    let [modulus, phase] = [
      Math.abs(gain) / w ** integrators,
      (gain < 0 ? Math.PI : 0) - (integrators * Math.PI) / 2 - w * delay,
    ];
    for (const [list, power] of [
      [zeros, 1],
      [poles, -1],
    ]) {
      for (const { size, sign, damping } of list) {
        const x = w / size;
        const [re, im] = damping === 1 ? [sign, x] : [1 - x * x, 2 * sign * damping * x];
        [modulus, phase] = [
          modulus * Math.hypot(re, im) ** power,
          phase + power * Math.atan2(im, re),
        ];
      }
    }
    return { modulus, phase };
  }
  const grid = Array.from({ length: 12001 }, (_, k) => 10 ** (k / 1000 - 6));
  const changes = (values) => values.filter((value, k) => k > 0 && value !== values[k - 1]).length;

  test('every crossing solves its equation, and a dense grid shows no other', () => {
    fc.assert(
      fc.property(loops, (L) => {
        const margins = marginsOf(source(L));
        const dense = grid.map((w) => polar(L, w));
        for (const { frequency, degrees } of margins.phaseMargins) {
          const { modulus, phase } = polar(L, frequency);
          expectNear([modulus, Math.cos(phase + Math.PI - (degrees * Math.PI) / 180)], [1, 1]);
        }
        const finite = margins.gainMargins.filter(({ frequency }) => frequency > 0);
        for (const { frequency, ratio } of finite) {
          const { modulus, phase } = polar(L, frequency);
          expectNear([modulus * ratio, Math.cos(phase)], [1, -1]);
        }
        expect(margins.phaseMargins).toHaveLength(changes(dense.map(({ modulus }) => modulus > 1)));
        const turns = dense.map(({ phase }) => Math.floor(phase / (2 * Math.PI) + 0.5 + 1e-13));
        if (L.delay === 0) expect(finite).toHaveLength(changes(turns));
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  test('encirclements and unstable poles add up to the unstable closed-loop roots', () => {
    fc.assert(
      fc.property(loops, (L) => {
        const loop = feedback(source(L));
        const { encirclements, openLoopUnstablePoles } = loopMargins(loop, 'y');
        const { dynamics } = loop.modes();
        const right = dynamics.roots().filter(({ re }) => re > 0);
        const count = dynamics.delayed
          ? dynamics.winding().count
          : right.length + right.filter(({ im }) => im > 0).length;
        expect(encirclements + openLoopUnstablePoles).toBe(count);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  test('the delay margin is the dead time at which stability is lost', () => {
    fc.assert(
      fc.property(loops, (L) => {
        const { stable, delayMargin } = marginsOf(source(L));
        fc.pre(stable && delayMargin < Infinity);
        const stableWith = (share) =>
          feedback(source({ ...L, delay: L.delay + share * delayMargin }))
            .modes()
            .dynamics.stable();
        expect([stableWith(0.999), stableWith(1.001)]).toEqual([true, false]);
      }),
      { seed: 3, numRuns: 30 },
    );
  });
});
