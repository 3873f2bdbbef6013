import { expect, it } from 'vitest';
import { controllerBlocks } from '../../src/views/sampled/controllerBlocks';
import { probe } from '../../src/views/uncertain/probe';
import { stabilityMap } from '../../src/views/uncertain/stabilityMap';
import { uncertainViews } from '../../src/views/uncertain/views';
import { uncertainLoop } from '../robust/loops';
import { example } from '../studio/support';

/** Stable while k < a·(a + 1). */
const DESIGN = uncertainLoop(
  'k/(s*(s+1)*(s+a))',
  '1',
  { k: [0.5, 1, 1.5], a: [1, 2, 3] },
  {
    goals: [{ name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 2 }],
  },
);

it('plots the nominal loop, the worst case and samples, and reports on the worst', () => {
  const { report, views } = uncertainViews(DESIGN, true);
  expect(report).toMatchObject({ stable: true, warnings: [], goals: [{ met: false }] });
  expect(report.goals[0].value).toBeLessThan(2);
  for (const { models } of views.plots) {
    expect(models.slice(0, 3).map(({ role }) => role)).toEqual(['nominal', 'worst', 'sample']);
    expect(models.length).toBeGreaterThan(10);
  }
  const { margins } = views.plots.find(({ spec }) => spec.type === 'bode').models[1];
  expect(margins.Ms).toBeCloseTo(report.goals[0].worstFound, 5);
  const probed = probe(DESIGN, { point: report.goals[0].worstAt }, views.plots);
  expect(probed.report.goals[0].value).toBe(report.goals[0].worstFound);
  expect(probed.plots).toHaveLength(views.plots.length);
});

it('maps stability as Routh’s test does', () => {
  const request = { axes: ['k', 'a'], through: { k: 1.5, a: 1 }, reach: 1.7 };
  const { ranges, cells } = stabilityMap(DESIGN, request);
  const kinds = cells.map(({ x, y, size }) => {
    const [k, a] = [x, y].map(
      (at, i) => ranges[i][0] + (at + size / 2) * (ranges[i][1] - ranges[i][0]),
    );
    return k < a * (a + 1) ? 'stable' : 'unstable';
  });
  expect(cells.map(({ kind }) => kind)).toEqual(kinds);
  expect(kinds).toContain('unstable');
  expect(cells.reduce((sum, { size }) => sum + size ** 2, 0)).toBeCloseTo(1, 9);
});

it('does not take unmodelled dynamics for a part of the controller', () => {
  expect(controllerBlocks(example('uncertain-pid'))).toEqual(['error', 'C']);
});
