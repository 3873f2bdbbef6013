import { describe, expect, it } from 'vitest';
import { Family } from '../../src/design/family';
import { readDesign } from '../../src/design/read';
import { analyze } from '../../src/design/report';
import { describeBound, fullOrderBound } from '../../src/tuning/fullOrder';
import { reducedStarts } from '../../src/tuning/reducedStarts';
import { tune } from '../../src/tuning/tune';
import aircraft from '../../public/examples/aircraft-order-4.json';
import mixed from '../../public/examples/mixed-sensitivity-3x3.json';
import tower from '../../public/examples/tower.json';

const FREE = { type: 'ss', order: 1, tune: true };

const loop = (plant, goal, controller = FREE, more = {}) =>
  readDesign({
    format: 1,
    blocks: [
      { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
      { name: 'K', in: ['e'], out: ['u'], ...controller },
      { name: 'G', type: 'tf', in: ['u'], out: ['y'], tf: plant },
    ],
    goals: [{ name: 'goal', ...goal }],
    ...more,
  });

const boundOf = (design) => fullOrderBound(readDesign(design))[0];
const coprime = { type: 'coprime', input: ['u'], output: ['y'] };
/** The least ‖K S‖ for 1 / (s − p) is 2p. */
const effort = { type: 'gain', from: ['r'], to: ['u'] };

describe('the full-order bound', () => {
  it.each([
    [0.5108, aircraft],
    [1.2101, mixed],
    [2.7727, tower],
  ])('is %d on a published example', (value, design) => {
    expect(boundOf(design).bound).toBeCloseTo(value, 4);
  });

  it('applies the weight, and takes the worst model', () => {
    const models = [{ name: 'slow' }, { name: 'fast', blocks: { G: { tf: '1/(s-3)' } } }];
    const goal = { ...effort, weight: '(2*s+1)/(s+2)' };
    expect(boundOf(loop('1/(s-1)', goal, FREE, { models })).bound).toBeCloseTo((6 * 7) / 5, 3);
    expect(
      boundOf(loop('1/(s-1)', { ...goal, models: ['slow'] }, FREE, { models })).bound,
    ).toBeCloseTo(2, 4);
  });

  it('counts a block as tuned through its parameters', () => {
    const parameters = { k: { value: 3, tune: true } };
    expect(
      boundOf(loop('1/(s-1)', effort, { type: 'tf', tf: 'k/(0.1*s+1)' }, { parameters })).bound,
    ).toBeCloseTo(2, 4);
  });

  it.each([
    ['1/s', {}, Math.SQRT1_2],
    ['1/s', { w1: '1/s' }, Math.sin(Math.PI / 8)],
    ['1', { w1: '1/s', w2: '1/s' }, Math.sin(Math.PI / 8)],
  ])('is just above the best coprime margin of %s with %j', (plant, weights, margin) => {
    const { bound } = boundOf(loop(plant, { ...coprime, ...weights }));
    expect(bound).toBeGreaterThanOrEqual(margin);
    expect(bound).toBeLessThan(1.001 * margin);
  });

  it('is the least H2 norm', () => {
    // Stabilising 1 / (s − 1) takes at least K S = 4 (s − 1) / (s + 1)².
    expect(boundOf(loop('1/(s-1)', { ...effort, type: 'h2' })).bound).toBeCloseTo(Math.sqrt(8), 10);
  });

  it.each([
    [
      /singular.*control effort/,
      '(s+1)/(s^2+0.5*s+4)',
      { type: 'gain', from: ['r'], to: ['e'], weight: '(2*s^2-2.2*s+1)/(3*s^2+0.2*s+0.01)' },
    ],
    [/dead time/, 'exp(-0.1*s)/(s-1)', effort],
    [/bands/, '1/(s-1)', { ...effort, band: [0, 1] }],
    [/opens a loop/, '1/(s-1)', { ...effort, open: ['y'] }],
    [/s = 2.*belongs to a weight/, '1/(s-1)', { ...effort, weight: '(s+1)/(s-2)' }],
  ])('is withheld with the reason %s', (reason, plant, goal) => {
    expect(boundOf(loop(plant, goal))).toEqual({
      goal: 'goal',
      reason: expect.stringMatching(reason),
    });
  });

  it('is put into words that round against the result', () => {
    const found = { goal: 'goal', bound: 2 };
    expect(describeBound(found, 2.082)).toBe(
      'Within 5% of the best that any controller can do (2).',
    );
    expect(describeBound(found, 2.0041)).toMatch(/^Within 0.3%/);
    expect(describeBound(found, Infinity)).toBe(
      'No controller, of any structure, can do better than 2.',
    );
  });
});

describe('starts by balanced reduction', () => {
  function bestStart(design) {
    const family = new Family(readDesign(design), 'tuned');
    return Math.min(
      ...reducedStarts(family).map((x) => analyze(family.designAt(x)).goals[0].value),
    );
  }
  const withController = (design, K) => ({
    ...design,
    blocks: design.blocks.map((block) =>
      block.name === 'K' ? { name: 'K', in: block.in, out: block.out, ...K } : block,
    ),
  });

  it.each([{ type: 'ss', order: 2 }, { type: 'ss', order: 6 }, { type: 'observer' }])(
    'come near the bound for %j',
    (K) => {
      expect(bestStart(withController(aircraft, { ...K, tune: true }))).toBeLessThan(1.05 * 0.5108);
    },
  );

  it('come within 15% when the order is cut to 4', () => {
    expect(bestStart(mixed)).toBeLessThan(1.15 * 1.2101);
  });

  it('stabilise in a singular problem too', () => {
    expect(
      bestStart(
        loop('1/((s-1)*(s-2))', { type: 'gain', from: ['r'], to: ['e'] }, { ...FREE, order: 2 }),
      ),
    ).toBeLessThan(Infinity);
  });

  it('are none for other blocks', () => {
    expect(reducedStarts(new Family(readDesign(tower), 'tuned'))).toEqual([]);
  });
});

it('is reached by tuning a full-order controller for an H2 goal, whose D is held at zero', () => {
  const design = loop('1/(s-1)', { type: 'h2', from: ['r'], to: ['u', 'y'] });
  const tuned = tune(design, { starts: 1 }).design;
  expect(tuned.blocks[1].D).toBe(0);
  expect(analyze(tuned).goals[0].value / boundOf(design).bound).toBeCloseTo(1, 4);
});
