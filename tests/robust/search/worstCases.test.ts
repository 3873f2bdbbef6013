import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { randomLoop } from '../../../bench/robust/randomLoops';
import { patchBlock } from '../../../src/design/edits';
import { patchParameter } from '../../../src/design/modelEdits';
import { analyze } from '../../../src/design/report';
import { createRandom } from '../../../src/linalg/random';
import { boxOf, designAt, pointOf } from '../../../src/robust/search/box';
import { distanceToInstability } from '../../../src/robust/search/distance';
import { influences } from '../../../src/robust/search/influence';
import { Region } from '../../../src/robust/search/region';
import { worstCases } from '../../../src/robust/search/worstCases';
import { uncertainLoop } from '../loops';

const peak = (from, to, more = {}) => ({
  name: 'peak',
  type: 'gain',
  from: [from],
  to: [to],
  ...more,
});
const withPoles = (design) => ({ ...design, goals: [{ name: 'poles', type: 'poles' }] });

/** Unstable exactly where (q1 − 1)² + (q2 − 1)² ≤ `offset`. */
const island = (offset, factor = '') =>
  uncertainLoop(
    `1/(s^3+(q1+q2+1)*s^2+(q1+q2+3)*s+(${offset})+6*q1+6*q2+2*q1*q2)${factor}`,
    '1',
    { q1: [0.3, 1.4, 2.5], q2: [0, 0.85, 1.7] },
    { goals: [peak('r', 'y')] },
  );

const LEAD = uncertainLoop(
  'k/(s*(s+a)*(s+b))',
  '(s+2)/(s+10)',
  { k: [720, 800, 880], a: [3.8, 4, 4.2], b: [5.7, 6, 6.3] },
  { goals: [peak('r', 'e')] },
);

describe('parameters', () => {
  it('finds an island of instability that is 0.03% of the box, and its distance', () => {
    const { stable, abscissa, goals } = worstCases(island(0.0004));
    expect(stable).toBe(false);
    expect(abscissa.value / 1.428625e-5).toBeCloseTo(1, 4);
    expect(goals[0]).toMatchObject({ value: Infinity, point: abscissa.point });
    expect(distanceToInstability(island(0.0004)).value).toBeCloseTo(0.38 / 1.1, 5);
  });

  it('finds the island behind a slow pole that does not move', () => {
    const design = island(0.0004);
    const slow = { name: 'F', type: 'tf', in: ['y'], out: ['f'], tf: '1/(1e5*s+1)' };
    expect(worstCases({ ...design, blocks: [...design.blocks, slow] }).stable).toBe(false);
  });

  it('finds a sharp peak inside the box', () => {
    const { stable, goals } = worstCases(island(-0.0004));
    expect(stable).toBe(true);
    expect(goals[0].value).toBeCloseTo(4183.342, 2);
  });

  it('agrees with a sweep on a lead compensator', () => {
    const { abscissa, goals } = worstCases(LEAD);
    expect(abscissa.value).toBeCloseTo(-0.782419, 5);
    expect(goals[0].value).toBeCloseTo(4.690734, 5);
    expect(goals[0].point).toEqual({ k: 880, a: 3.8, b: 5.7 });
    expect(distanceToInstability(LEAD).value).toBeCloseTo(3.417396, 4);
    expect(influences(LEAD, 'peak', [])[0].name).toBe('k');
  });

  it('takes an uncertain dead time exactly', () => {
    // k·exp(−Ls)/s is stable while k·L < π/2.
    const design = uncertainLoop('exp(-L*s)/s', '1', { L: [0.5, 1, 1.25] });
    expect(distanceToInstability(design).value).toBeCloseTo((Math.PI / 2 - 1) / 0.25, 4);
  });

  it('searches an irrational plant, whose poles are not known', () => {
    const diffusion = (high) =>
      uncertainLoop('k/cosh(sqrt(s))', '1', { k: [1, 2, high] }, { goals: [peak('r', 'e')] });
    expect(worstCases(diffusion(5))).toMatchObject({ stable: true, goals: [{ point: { k: 5 } }] });
    // The ultimate gain is cosh π.
    expect(worstCases(diffusion(1.01 * Math.cosh(Math.PI))).stable).toBe(false);
  });

  it('searches every model, and a goal only in its own', () => {
    const design = uncertainLoop(
      'g*k/(s+1)^3',
      '1',
      { k: [1, 1.5, 2] },
      {
        parameters: { g: { value: 1 } },
        models: [{ name: 'weak' }, { name: 'strong', parameters: { g: 2 } }],
        goals: [peak('r', 'e'), peak('r', 'e', { name: 'own', models: ['weak'] })],
      },
    );
    expect(worstCases(design).goals.map(({ model }) => model)).toEqual(['strong', 'weak']);
    expect(distanceToInstability(design)).toMatchObject({
      model: 'strong',
      value: expect.closeTo(4, 4),
    });
  });

  it('looks just inside a corner without a meaning, and tells of ranges that have none', () => {
    const lag = uncertainLoop('1/((T*s+1)*(s+1))', '1', { T: [0, 0.1, 0.2] });
    expect(worstCases(lag)).not.toHaveProperty('meaningless');
    const delay = uncertainLoop('exp(-L*s)/(s+1)', '1', { L: [-0.1, 0.1, 0.2] });
    expect(worstCases(delay).meaningless).toEqual({ L: -0.1 });
  });

  it('refuses a nominal value outside its range', () => {
    expect(() => worstCases(patchParameter(LEAD, 'k', { value: 1 }))).toThrow(
      /Parameter k.*"range"/,
    );
  });

  it('reports cases that reproduce when set by hand, and that no sample beats', () => {
    const byHand = (design, point) =>
      Object.entries(point).reduce(
        (all, [name, value]) => patchParameter(all, name, { value }),
        design,
      );
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const design = randomLoop(seed);
        const { abscissa, goals, stable } = worstCases(design);
        const poles = analyze(withPoles(byHand(design, abscissa.point)));
        expect(poles.stable).toBe(stable);
        expect(poles.goals[0].value).toBeCloseTo(abscissa.value, 9);
        expect(analyze(byHand(design, goals[0].point)).goals[0].value).toBe(goals[0].value);
        const box = boxOf(design);
        for (const values of new Region(box).spread(5, createRandom(seed, 1))) {
          const sample = analyze(byHand(design, pointOf(box, values)));
          expect(sample.goals[0].value).toBeLessThanOrEqual(goals[0].value);
        }
      }),
      { seed: 3, numRuns: 10 },
    );
  });
});

describe('unmodelled dynamics', () => {
  const WEIGHT = '(s+0.2)/(0.5*s+5)';
  const behind = (design, fields) => {
    const block = {
      name: 'D',
      type: 'unmodelled',
      in: ['u'],
      out: ['v'],
      weight: WEIGHT,
      ...fields,
    };
    const moved = patchBlock(design, 'G', { in: ['v'] });
    return { ...moved, blocks: [...moved.blocks, block] };
  };
  const around = (design) =>
    analyze({ ...design, goals: [peak('v', 'u', { weight: WEIGHT })] }).goals[0].value;
  const SCALAR = behind(uncertainLoop('1/(s+1)^3', '1+0.5/s', {}, { goals: [peak('y', 'y')] }));

  it('is nothing nominally', () => {
    const plain = uncertainLoop('1/(s+1)^3', '1+0.5/s', {});
    expect(analyze(withPoles(SCALAR)).goals).toEqual(analyze(withPoles(plain)).goals);
  });

  it('reaches the worst sensitivity, 1/(|1 + L| − |WL|), with a sample that reproduces it', () => {
    const at = (w) => {
      const size = Math.hypot(1, 0.5 / w) / (1 + w * w) ** 1.5;
      const phase = -Math.atan(0.5 / w) - 3 * Math.atan(w);
      const distance = Math.hypot(1 + size * Math.cos(phase), size * Math.sin(phase));
      return 1 / (distance - (size * Math.hypot(w, 0.2)) / Math.hypot(0.5 * w, 5));
    };
    const exact = Math.max(...Array.from({ length: 3000 }, (_, k) => at((k + 1) / 1000)));
    const [{ value, point }] = worstCases(SCALAR).goals;
    expect(value).toBeCloseTo(exact, 5);
    const sample = { gain: point['D.gain'], corners: [point['D.corners.1']] };
    expect(analyze(patchBlock(SCALAR, 'D', sample)).goals[0].value).toBe(value);
  });

  it('meets the small-gain theorem, for one channel and for a full block', () => {
    const plant = {
      type: 'tf',
      tf: [
        ['2/(s+1)^2', '-1/(s+2)'],
        ['0.5/(s^2+s+1)', '1/(s+1)'],
      ],
    };
    const controller = {
      type: 'gain',
      k: [
        [1.5, 0.4],
        [-0.3, 2],
      ],
    };
    const widths = { r: 2, e: 2, u: 2, v: 2, y: 2 };
    for (const design of [SCALAR, behind(uncertainLoop(plant, controller, {}, { widths }))]) {
      const { value, point } = distanceToInstability(design);
      expect(value * around(design)).toBeCloseTo(1, 3);
      expect(analyze(designAt(design, point)).stable).toBe(false);
    }
  });

  it('refuses a weight that is unstable', () => {
    expect(() => analyze(patchBlock(SCALAR, 'D', { weight: '1/s' }))).toThrow(/"weight".*stable/);
  });
});
