import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Family } from '../../src/design/family';
import { parseDesign } from '../../src/design/text';
import { Aliases } from '../../src/views/aliases';
import { nyquistContour } from '../../src/views/nyquistContour';
import { placeGoal, slots } from '../../src/views/placement';
import { plotSpec, storedPlots, withPlots } from '../../src/views/plotSpec';
import { withFittedRoots } from '../../src/views/fitted';
import { computeViews } from '../../src/views/views';
import { block, designOf, expectNear, feedbackDesign, sortedRoots } from './support';

const plotsOf = (design) => computeViews(design).views.plots;
const plotOf = (design, type, fields) => plotsOf(withPlots(design, [plotSpec(type, fields)]))[0];
const tracking = { from: ['r'], to: ['y'] };

describe('curves', () => {
  const lag = feedbackDesign('1/s', '2');

  test.each([
    ['step', (t) => 1 - Math.exp(-2 * t)],
    ['impulse', (t) => 2 * Math.exp(-2 * t)],
    ['ramp', (t) => t - (1 - Math.exp(-2 * t)) / 2],
  ])('the %s response follows its formula until it has settled', (type, formula) => {
    const { models, extent } = plotOf(lag, type, tracking);
    const [{ times, values }] = models[0].responses;
    times.forEach((t, k) => expect(values[k]).toBeCloseTo(formula(t), 4));
    expect(extent[1]).toBeGreaterThan(2);
    expect(extent[1]).toBeLessThan(4);
  });

  test('nothing happens before the dead time is over', () => {
    const [{ times, values }] = plotOf(feedbackDesign('exp(-3*s)/(s+1)', '0.5'), 'step', tracking)
      .models[0].responses;
    times.forEach(
      (t, k) => t < 6 && expect(values[k]).toBeCloseTo(t < 3 ? 0 : 0.5 - 0.5 * Math.exp(3 - t), 7),
    );
  });

  test('the gang of four and the Bode plot show the same S and T', () => {
    const formulas = [(w) => w, () => 2, () => 1, (w) => 2 * w].map(
      (f) => (w) => f(w) / Math.hypot(w, 2),
    );
    const gang = plotOf(lag, 'gang', { from: ['u'], to: ['y'] }).models[0].gains;
    const bode = plotOf(lag, 'bode', { at: ['y'] }).models[0].gains.slice(1);
    for (const gains of [gang, bode]) {
      gains.forEach(({ frequencies, values }, k) =>
        expectNear([...values[0]].slice(1), [...frequencies].slice(1).map(formulas[k]), 1e-8),
      );
    }
  });

  test('singular values are those of the matrix, and a narrow resonance is not stepped over', () => {
    const G = {
      name: 'G',
      type: 'tf',
      in: ['u'],
      out: ['y'],
      tf: [
        ['0', '3'],
        ['1/(s^2+0.002*s+1)', '0'],
      ],
    };
    const { gains } = plotOf(designOf([G], { widths: { u: 2, y: 2 } }), 'gain', {
      from: ['u'],
      to: ['y'],
    }).models[0];
    const [largest, smallest] = gains[0].values.map((values) => Math.max(...values));
    expectNear([largest, smallest], [500, 3], 0.01);
  });

  test('the root locus solves 1 + kL = 0, and says when it approximates', () => {
    const { models, note } = plotOf(feedbackDesign('1/(s*(s+2))'), 'locus', { at: ['y'] });
    const { factors, branches } = models[0].locus;
    for (const branch of branches) {
      branch.forEach(({ re, im }, k) =>
        expect(Math.hypot(re * re - im * im + 2 * re + factors[k], 2 * im * (re + 1))).toBeLessThan(
          1e-9,
        ),
      );
    }
    expect(note).toBeUndefined();
    expect(plotOf(feedbackDesign('exp(-s)/s'), 'locus', { at: ['y'] }).note).toMatch(/Approximate/);
  });

  test('with dead time the pole map has true poles and none of the approximation’s zeros', () => {
    const { models, note } = plotOf(
      feedbackDesign('exp(-s)*(s+3)/(s+1)^2', '0.2'),
      'poles',
      tracking,
    );
    expectNear(sortedRoots(models[0].zeros), [[-3, 0]]);
    for (const { re, im } of models[0].poles) {
      expectNear(
        (0.2 * Math.exp(-re) * Math.hypot(re + 3, im)) / Math.hypot(re + 1, im) ** 2,
        1,
        1e-7,
      );
    }
    expect(note).toMatch(/Padé/);
  });

  test.each([
    ['1/(s^3*(s+1))', 2],
    ['1/((s^2+1)*(s+1))', 2],
    ['(3.2*s+0.8)/(s*(s+2)*(s-1))', -1],
    ['50*(s+1)^2/(s^3*(0.01*s+1))', 0],
    ['10*exp(-s)/s', 4],
  ])('the drawn Nyquist contour of %s turns %i times about −1', (plant, turns) => {
    const [{ loop, margins }] = plotOf(feedbackDesign(plant), 'nyquist', { at: ['y'] }).models;
    const angles = nyquistContour(loop, 1.7).map(({ re, im }) => Math.atan2(im, re + 1));
    const steps = angles
      .slice(1)
      .map((angle, k) => Math.atan2(Math.sin(angle - angles[k]), Math.cos(angle - angles[k])));
    expect(Math.max(...steps.map(Math.abs))).toBeLessThan(1);
    expect(-steps.reduce((a, b) => a + b) / Math.PI).toBeCloseTo(turns, 1);
    expect(margins.encirclements).toBe(turns);
  });

  test('an unstable model has no metrics, and an opened loop is plotted open', () => {
    const models = [{ name: 'a' }, { name: 'b', blocks: { G: { tf: '1/(s-5)' } } }];
    const design = feedbackDesign('1/(s+1)', '2', { models });
    const [a, b] = plotOf(design, 'step', tracking).models;
    expect([a.stable, b.stable, b.metrics]).toEqual([true, false, undefined]);
    expectNear(a.metrics[0].final, 2 / 3);
    expectNear(
      plotOf(design, 'step', { from: ['u'], to: ['y'], open: ['e'] }).models[0].metrics[0].final,
      1,
    );
  });
});

describe('which plots are open', () => {
  const types = (design) => plotsOf(design).map(({ spec }) => spec.type);

  test('a loop gets the usual four, a lone block no loop plots, and a goal its own', () => {
    expect(types(feedbackDesign('1/s'))).toEqual(['step', 'nyquist', 'bode', 'poles']);
    expect(types(designOf([block('G', '1/(s+1)', 'u', 'y')]))).toEqual(['step', 'gain', 'poles']);
    const goals = [{ name: 'load', type: 'gain', from: ['u'], to: ['y'] }];
    expect(types(feedbackDesign('1/s', '1', { goals })).at(-1)).toBe('gain');
  });

  test('goals on the same curve under other names share its plot, unless a loop is opened', () => {
    const design = feedbackDesign('1/s');
    const aliases = new Aliases(design);
    const [L, S, T] = slots(plotSpec('bode', { at: ['y'] }), aliases);
    const slotOf = (goal) => placeGoal(design, { name: 'goal', ...goal }, aliases)[0].slot;
    expect(slotOf({ type: 'gain', from: ['r'], to: ['e'] })).toBe(S);
    expect(slotOf({ type: 'gain', ...tracking })).toBe(T);
    expect(slotOf({ type: 'tracking', ...tracking, bandwidth: 1 })).toBe(S);
    expect(slotOf({ type: 'minLoopGain', at: ['u'], gain: 2 })).toBe(L);
    expect(slotOf({ type: 'gain', from: ['r'], to: ['e'], open: ['u'] })).not.toBe(S);
  });

  test('the inner and the outer loop of a cascade are different points', () => {
    const aliases = new Aliases(
      designOf([
        { name: 'outer', type: 'sum', in: ['r', '-y'], out: ['e'] },
        { name: 'inner', type: 'sum', in: ['e', '-v'], out: ['u'] },
        block('A', '1/s', 'u', 'v'),
        block('B', '1/s', 'v', 'y'),
      ]),
    );
    const [e, y, u, v] = ['e', 'y', 'u', 'v'].map((name) => aliases.point([name], []));
    expect([e === y, u === v, u === y]).toEqual([true, true, false]);
  });

  test('stored plots are read defensively, and one that fails does not stop the others', () => {
    const plots = [
      null,
      { type: 'pie' },
      { type: 'bode', at: 3 },
      { type: 'bode', at: ['gone'] },
      { type: 'step' },
      { type: 'poles' },
      { type: 'poles' },
    ];
    const design = feedbackDesign('1/s', '1', { view: { plots } });
    expect(plotsOf(design).map(({ error }) => error)).toEqual([
      expect.stringContaining('no signal "gone"'),
      'Choose the signals to plot.',
      undefined,
    ]);
    expect(storedPlots({ ...design, view: { plots: 'all' } })).toBeUndefined();
  });

  const examples = readdirSync('public/examples')
    .map((file) => [file, parseDesign(readFileSync(`public/examples/${file}`), () => {})])
    .filter(([, design]) =>
      new Family(design, 'tuned').variables.every(({ value }) => !Number.isNaN(value)),
    );

  test.each(examples)('%s plots without errors and shows every picture', (_, design) => {
    const { plots } = withFittedRoots(design, computeViews(design).views);
    const aliases = new Aliases(design);
    expect(plots.flatMap(({ error }) => error ?? [])).toEqual([]);
    const open = plots.flatMap(({ spec }) => slots(spec, aliases));
    const needed = design.goals
      .filter(({ off }) => !off)
      .flatMap((goal) => placeGoal(design, goal, aliases).map(({ slot }) => slot));
    expect(open).toEqual(expect.arrayContaining(needed));
  });
});
