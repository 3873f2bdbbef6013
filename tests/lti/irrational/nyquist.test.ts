import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../src/design/report';
import { eigenvalues } from '../../../src/linalg/eigenvalues';
import { add, blockDiagonal, fromRows, join, multiply } from '../../../src/linalg/matrix';
import { range, tabulate, zeros } from '../../../src/linalg/matrix';
import { createRandom } from '../../../src/linalg/random';
import { Pencil } from '../../../src/lti/frequency/pencil';
import { countRoots } from '../../../src/lti/frequency/winding';
import { loopOf, singleLoop } from '../../designs';
import { disguised, ROD, sampled } from './support';

const dynamicsOf = (design) => loopOf(design).modes().dynamics;
const withGain = (tf, k) => singleLoop(tf, { type: 'gain', k });
const unstableAmong = (roots) => roots.reduce((n, r) => n + (r.re > 0 ? (r.im > 0 ? 2 : 1) : 0), 0);
const isClear = (roots) =>
  roots.every(({ re, im }) => Math.abs(re) > 1e-8 * Math.hypot(re, im) + 1e-9);

/** A damping from 1e-5 to 1, sometimes negative and sometimes 0. */
const damping = (random) =>
  [0, -1, 1, 1, 1, 1][Math.floor(6 * random.uniform())] * 10 ** (-5 * random.uniform());

describe('the Nyquist verdict agrees', () => {
  it('with the eigenvalues of random MIMO loops, lightly damped and integrating ones included', () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 1, max: 6 }),
        fc.integer({ min: 1, max: 3 }),
        (seed, modes, width) => {
          const random = createRandom(seed);
          const A = blockDiagonal(
            range(modes).map(() => {
              const [w, zeta] = [10 ** (3 * random.uniform() - 1.5), damping(random)];
              return fromRows(
                random.uniform() < 0.25
                  ? [[-zeta * w]]
                  : [
                      [0, w],
                      [-w, -2 * zeta * w],
                    ],
              );
            }),
          );
          const gain = 10 ** (4 * random.uniform() - 3);
          const B = tabulate(A.rows, width, () => gain * random.normal());
          const C = tabulate(width, A.rows, () => random.normal());
          const roots = eigenvalues(add(A, multiply(B, C)));
          fc.pre(isClear(roots));
          // Dead times of 0 cut the loop, so that the test knows only the open loop's poles.
          const matrix = join([
            [A, B],
            [C, zeros(width, width)],
          ]);
          const system = { states: A.rows, delays: range(width).map(() => 0), matrix };
          const { count } = countRoots(system, new Pencil(system), 0);
          expect(count).toBe(roots.filter(({ re }) => re > 0).length);
        },
      ),
      { seed: 11, numRuns: 300 },
    );
  });

  it('with the eigenvalues where the argument principle must also count the open loop’s poles', () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = createRandom(seed);
        const terms = range(1 + Math.floor(3 * random.uniform())).map(() => {
          const [w, zeta] = [10 ** (2 * random.uniform() - 1), damping(random)];
          return random.uniform() < 0.3
            ? `(${random.normal()})/(s+(${zeta * w || 0.5 * w}))`
            : `(${w * w * random.normal()})/(s^2+(${2 * zeta * w})*s+${w * w})`;
        });
        const tf = `(${terms.join('+')}+${random.uniform() < 0.2 ? 2 : 0})/${seed % 3 ? 1 : 's'}`;
        const [kp, ki, kd] = range(3).map(() => 10 ** (3 * random.uniform() - 2.5));
        const pid = { type: 'pid', kp, ki: seed % 2 ? ki : 0, kd, tf: 0.1 };
        const roots = dynamicsOf(singleLoop(tf, pid)).roots();
        fc.pre(isClear(roots));
        const { count } = dynamicsOf(singleLoop(disguised(tf), pid)).winding();
        expect(count, tf).toBe(unstableAmong(roots));
      }),
      { seed: 12, numRuns: 60 },
    );
  });

  it('with the known limits of delayed first-order loops, as functions and as samples', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: -90, max: 95 }),
        fc.integer({ min: -4, max: 4 }),
        (percent, decade) => {
          // k·exp(−τs)/(s + a) with k > |a| is stable exactly for τ < acos(−a/k)/√(k² − a²).
          const [k, a] = [10 ** decade, 10 ** (decade - 2) * percent];
          const limit = Math.acos(-a / k) / Math.sqrt(k * k - a * a);
          for (const side of [-1, 1]) {
            const plant = (gap) => `exp(-${limit * (1 + side * gap)}*s)/(s+(${a}))`;
            const data = sampled(withGain(plant(2e-3), k), { unstablePoles: Number(a < 0) }, [
              1e-4 * k,
              20 * k,
              200,
            ]);
            expect(dynamicsOf(withGain(disguised(plant(1e-6)), k)).winding().count).toBe(1 + side);
            expect(dynamicsOf(data).winding().count).toBe(1 + side);
          }
        },
      ),
      { seed: 13, numRuns: 15 },
    );
  });

  it.each([
    // The phase of exp(−√s) is −π where its gain is exp(−π).
    ['exp(-sqrt(s))', Math.exp(Math.PI)],
    ['1/cosh(sqrt(s))', Math.cosh(Math.PI)],
    ['exp(-sqrt(s))/sqrt(s)', Math.SQRT2 * 0.75 * Math.PI * Math.exp(0.75 * Math.PI)],
    ['1/(s+0.5*exp(-s))*exp(-s)', Math.PI / 2 - 0.5],
    ['(1-exp(-s))/s^2', Math.PI ** 2 / 2],
  ])('with the critical gain of %s', (tf, limit) => {
    expect(dynamicsOf(withGain(tf, limit * (1 - 1e-6))).winding().count).toBe(0);
    expect(dynamicsOf(withGain(tf, limit * (1 + 1e-6))).winding().count).toBe(2);
  });
});

describe('the report', () => {
  const peak = { name: 'Ms', type: 'gain', from: ['y'], to: ['y'] };

  it('says what is certified, on how many frequencies and on which assumptions', () => {
    const design = singleLoop(ROD, { type: 'gain', k: 10 }, [peak]);
    const [loose, tight] = [0.05, 1e-6].map((tolerance) => analyze({ ...design, tolerance }));
    const { claims, assumptions, nyquist } = loose.certificate;
    expect(claims).toEqual([
      `Stability is certified by the winding number on ${nyquist[0].nodes.length} frequencies.`,
      `Goal Ms: the peak is certified to 5% on ${loose.goals[0].verification.nodes.length} frequencies.`,
    ]);
    expect(assumptions.join(' ')).toMatch(
      /estimated from samples.*G has 0 unstable poles, counted/,
    );
    const [few, many] = [loose, tight].map(({ goals }) => goals[0].verification.nodes.length);
    expect(many).toBeGreaterThan(few);
  });

  it.each([
    ['a neutral loop', withGain('exp(-s)*(2+1/sqrt(s+1))', 0.6), /neutral system/],
    ['a neutral plant', withGain(disguised('exp(-s)/(1+0.5*exp(-2*s))'), 0.6), /neutral system/],
    ['a hidden integrator', singleLoop(ROD, { type: 'tf', tf: 's/(s+1)' }), /imaginary axis/],
    ['an open integrator', sampled(withGain('1/s', 0)), /imaginary axis/],
    [
      'a short measurement',
      sampled(withGain('1/(s+1)', 50), {}, [0.01, 10, 50]),
      /highest measured/,
    ],
    ['an undeclared pole', sampled(withGain('1/(s-1)', 5)), /declared unstable poles/],
  ])('does not call %s stable, and says why', (_, design, reason) => {
    const { stable, warnings, certificate } = analyze(design);
    expect(stable).toBe(false);
    expect(warnings.join()).toMatch(reason);
    expect(certificate.claims[0]).toMatch(/no verdict/);
  });

  it('limits its claims to the measured range, and warns where the samples are too sparse', () => {
    const design = singleLoop('s/(s^2+0.002*s+1.1)', { type: 'gain', k: 0.2 }, [peak]);
    const [sparse, dense] = [40, 4000].map((count) =>
      analyze(sampled(design, {}, [0.5, 2, count])),
    );
    expect(sparse.warnings.join()).toMatch(/too sparse.*from 1.0\d to 1.0\d rad\/s/);
    expect(sparse.certificate.claims[0]).not.toMatch(/is certified/);
    expect([dense.stable, dense.warnings]).toEqual([true, []]);
    expect(dense.certificate.claims.at(-1)).toMatch(/measured range, 0.5 to 2 rad\/s/);
    const outside = { ...sampled(design, {}, [0.5, 2, 400]), goals: [{ ...peak, band: [5, 9] }] };
    expect(() => analyze(outside)).toThrow(/outside the measured range/);
  });

  it('counts one integrator in a measured matrix whose entries share it', () => {
    const tf = [
      ['1/(s*(s+1))', '2/s'],
      ['1/s', '2/s+1/(s+2)'],
    ];
    const widths = { r: 2, e: 2, u: 2, y: 2 };
    for (const sign of [1, -1]) {
      const k = [
        [0.5, 0],
        [0, 0.5],
      ].map((row) => row.map((x) => sign * x));
      const design = singleLoop(
        tf,
        { type: 'pid', kp: k, ki: k.map((row) => row.map((x) => x / 50)), kd: 0, tf: 0 },
        [],
        { widths },
      );
      const { count } = dynamicsOf(sampled(design, {}, [0.01, 100, 200])).winding();
      expect(count).toBe(unstableAmong(dynamicsOf(design).roots()));
    }
  });
});
