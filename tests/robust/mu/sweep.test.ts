import { describe, expect, test } from 'vitest';
import { Family } from '../../../src/design/family';
import { finish } from '../../../src/optim/sdp/solver';
import { balancedChart } from '../../../src/robust/mu/balancedChart';
import { holdsOnBand } from '../../../src/robust/mu/bandTest';
import { cellOf } from '../../../src/robust/mu/cell';
import { responseAt } from '../../../src/robust/mu/chart';
import { chartAt } from '../../../src/robust/mu/chartAt';
import { muBounds } from '../../../src/robust/mu/muBounds';
import { normsOf } from '../../../src/robust/mu/norms';
import { findScalings, holdsFor } from '../../../src/robust/mu/scalings';
import { ALL_FREQUENCIES, sweep } from '../../../src/robust/mu/sweep';
import { UncertainModel } from '../../../src/robust/mu/uncertainModel';
import { validRange } from '../../../src/robust/mu/validRange';
import { readCase } from '../../designs';
import { uncertainLoop } from '../loops';

const modelOf = (design) => new UncertainModel(new Family(design, 'fixed'), 0);
const stabilityCell = (design, size = 1) => {
  const { modes, box } = modelOf(design);
  return cellOf(modes, box, { line: 0, size });
};

/** Its poles reach the axis at k = 8 and ω = √3, so that μ is 0 at every other frequency above 0. */
const lags = (highest) => uncertainLoop('k/(s+1)^3', 1, { k: [1, 2, highest] });

describe('a spike of real μ at one frequency', () => {
  test('is never swept over', () => {
    const { open } = sweep(stabilityCell(lags(8.001)), ALL_FREQUENCIES, { patience: 20 });
    expect(open.some(([low, high]) => low <= Math.sqrt(3) && Math.sqrt(3) <= high)).toBe(true);
  });

  test('is passed when it stays just below 1', () => {
    expect(sweep(stabilityCell(lags(7.999)), ALL_FREQUENCIES).open).toEqual([]);
  });

  test('stops the LMI on a band that holds it, and on no other', () => {
    const holds = (highest, frequency) =>
      holdsOnBand(balancedChart(chartAt(stabilityCell(lags(highest)), frequency)), [-0.1, 0.1]);
    expect([holds(8.01, 1.7), holds(7.9, 1.7), holds(8.01, 1.5)]).toEqual([false, true, true]);
  });
});

test('the Hamiltonian test finds where scalings cease to hold', () => {
  const design = readCase('lead-three-parameters');
  const { modes } = modelOf(design);
  const box = [
    [550, 1050],
    [3.4, 4.6],
    [5.1, 6.9],
  ];
  const chart = balancedChart(chartAt(cellOf(modes, box, { line: 0, size: 1 }), 8));
  const { multiplier, smallGain } = findScalings(chart);
  expect(smallGain).toBe(false);
  for (const end of validRange(chart, multiplier, [-Infinity, Infinity])) {
    for (const share of [0.1, 0.5, 0.9, 1])
      expect(holdsFor(multiplier, responseAt(chart, share * end))).toBe(true);
    expect(holdsFor(multiplier, responseAt(chart, 1.01 * end))).toBe(false);
  }
});

test('an uncertain dead time is proven up to its true margin, and not beyond', () => {
  const open = (longest) =>
    sweep(
      stabilityCell(uncertainLoop('exp(-L*s)/s', 1, { L: [longest - 0.05, longest, longest] })),
      ALL_FREQUENCIES,
    ).open;
  expect(open(0.999 * (Math.PI / 2))).toEqual([]);
  expect(open(1.0001 * (Math.PI / 2))).not.toEqual([]);
});

test.each([
  ['a weight with a pole at 0', { from: ['r'], to: ['e'], weight: '1/s' }, 1 / 0.5],
  ['an improper weight', { from: ['r'], to: ['y'], weight: 's' }, 2],
  ['an uncertain weight', { from: ['r'], to: ['y'], weight: '3/k' }, 6],
  [
    'a template',
    {
      from: ['r'],
      to: ['y'],
      template: [
        [0.01, 0.1],
        [100, 0.001],
      ],
    },
    100,
  ],
])('%s is bounded tightly over its whole band', (_, fields, peak) => {
  const goal = { name: 'g', type: 'gain', ...fields };
  const design = uncertainLoop('k/s', 1, { k: [0.5, 1, 2] }, { goals: [goal] });
  const [norm] = normsOf(goal, new Family(design, 'fixed').signals);
  const model = modelOf(design);
  const { plant, bands, covered } = model.weighted(norm);
  const holds = (gain) =>
    sweep(cellOf(plant, model.box, { line: 0, size: 1, gain, template: norm.template }), bands).open
      .length === 0;
  expect([covered, holds(0.999 * peak), holds(1.005 * peak)]).toEqual([undefined, false, true]);
});

describe('the bounds on μ', () => {
  const peaks = ({ steps, lower }) =>
    [lower.map(({ mu }) => mu), steps.map(({ upper }) => upper)].map((list) => Math.max(...list));

  test('find a spike, and cover the axis without a gap', () => {
    const { steps, lower } = finish(muBounds(lags(4)));
    expect(steps.map(({ band }) => band[0])).toEqual([
      0,
      ...steps.slice(0, -1).map(({ band }) => band[1]),
    ]);
    expect(steps.at(-1).band[1]).toBe(Infinity);
    const spike = lower.find(({ frequency }) => frequency > 0);
    expect(spike.frequency).toBeCloseTo(Math.sqrt(3), 7);
    expect(spike.mu).toBeCloseTo(1 / 3, 7);
    const { band, upper } = steps.find((step) => step.band[1] > Math.sqrt(3));
    expect(upper).toBeGreaterThan(1 / 3);
    expect(upper).toBeLessThan(1.04 / 3);
    expect(band[1] / band[0]).toBeLessThan(1.01);
  });

  test('peak at the reciprocal of the distance to instability', () => {
    const [least, most] = peaks(finish(muBounds(readCase('lead-three-parameters'))));
    expect(1 / least).toBeCloseTo(3.417396, 4);
    expect(most / least).toBeGreaterThan(1);
    expect(most / least).toBeLessThan(1.04);
  });

  test('of unmodelled dynamics alone are |W·T|', () => {
    const error = { name: 'D', type: 'unmodelled', in: ['v'], out: ['y'], weight: 's/(s+5)' };
    const design = uncertainLoop({ type: 'tf', tf: '2/s', out: ['v'] }, 1, {}, { blocks: [error] });
    const exact = (w) => (2 * w) / Math.hypot(w, 5) / Math.hypot(w, 2);
    const { steps, lower } = finish(muBounds(design));
    expect(lower.length).toBeGreaterThan(30);
    for (const { frequency, mu } of lower) expect(mu).toBeCloseTo(exact(frequency), 7);
    for (const { band, upper } of steps.slice(0, -1))
      expect(upper).toBeGreaterThan(Math.max(...band.map(exact)));
  });
});
