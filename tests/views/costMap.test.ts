import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { patchBlock } from '../../src/design/edits';
import { analyze } from '../../src/design/report';
import { parseDesign } from '../../src/design/text';
import { costGrid } from '../../src/views/costMap/grid';
import { solverPaths } from '../../src/views/costMap/paths';
import { Plane } from '../../src/views/costMap/plane';

const design = parseDesign(
  readFileSync(new URL('../../public/lessons/nonsmooth.json', import.meta.url)),
);
const costAt = ([kp, ki]) =>
  Math.max(...analyze(patchBlock(design, 'C', { kp, ki })).goals.map(({ ratio }) => ratio));

test('the grid holds the report’s ratios, with the axes in either order and a third gain fixed', () => {
  const pid = patchBlock(design, 'C', {
    kd: 0.1,
    tf: 0.1,
    tune: ['kp', 'ki', 'kd'],
    bounds: undefined,
  });
  const { goals } = costGrid(
    new Plane(pid, [2, 0]),
    [
      [0, 0.4],
      [0, 16],
    ],
    2,
  );
  const report = analyze(patchBlock(pid, 'C', { kd: 0.3, kp: 4 }));
  goals.forEach(({ ratios }, k) => {
    expect(ratios[1]).toBeCloseTo(report.goals[k].ratio, 5);
    expect(ratios[2]).toBe(Infinity);
  });
});

test('steepest descent stalls on the crease, and the solvers go on to one minimum', () => {
  const [steepest, descent, bundle] = solverPaths(new Plane(design, [0, 1]), [
    [0, 3],
    [0, 1],
  ]);
  for (const { points, cost } of [steepest, descent, bundle]) {
    expect(points[0]).toEqual([2.5, 0.15]);
    expect(cost).toBeCloseTo(costAt(points.at(-1)), 5);
  }
  expect(steepest.cost).toBeGreaterThan(1);
  expect(descent.cost).toBeLessThan(1);
  expect(bundle.cost).toBeCloseTo(descent.cost, 4);
});
