import { expect, test } from 'vitest';
import { Family } from '../../src/design/family';
import { table } from '../../src/loop/shapes';
import { runToEnd } from '../../src/tuning/method';
import { conclude } from '../../src/tuning/outcome';
import { Run } from '../../src/tuning/run';
import { standInFor } from '../../src/tuning/standIn';
import { Task } from '../../src/tuning/task';

const N = 48;

/** A rod, heated at one end and measured at the other in units of `unit`, under PI control. */
const rod = (entry = (value) => value, unit = 1) => ({
  format: 1,
  blocks: [
    { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
    {
      name: 'C',
      type: 'pid',
      in: ['e'],
      out: ['u'],
      kp: 0.5 / unit,
      ki: 0.5 / unit,
      kd: 0,
      tf: 0,
      tune: ['kp', 'ki'],
    },
    {
      name: 'G',
      type: 'ss',
      in: ['u'],
      out: ['y'],
      A: table(
        N,
        N,
        (i, j) => N * N * (i === j ? (i === N - 1 ? -1 : -2) : Number(Math.abs(i - j) === 1)),
      ),
      B: table(N, 1, (i) => (i === 0 ? entry(N * N) : 0)),
      C: table(1, N, (_, j) => (j === N - 1 ? unit : 0)),
    },
  ],
  goals: [
    { name: 'Ms', type: 'gain', from: ['y'], to: ['y'], max: 1.5, hard: true },
    { name: 'tracking', type: 'gain', from: ['r'], to: ['e'], weight: '1/s' },
  ],
});

const statesOfStandIn = (design) =>
  standInFor(new Task(new Family(design, 'tuned')), design)?.family.members[0].whole.states;

test('a diffusive plant gets a much smaller stand-in, whatever its units', () => {
  expect(statesOfStandIn(rod())).toBeLessThan(N / 2);
  expect(statesOfStandIn(rod(undefined, 1e6))).toBe(statesOfStandIn(rod()));
});

test('tuning through the stand-in gives the optimum of the true plant, for less work', () => {
  // An expression among its entries keeps a plant from being reduced.
  expect(statesOfStandIn(rod(String))).toBeUndefined();
  const [quick, slow] = [rod(), rod(String)].map((design) => {
    const progress = runToEnd(new Run(design));
    return { work: progress.work, ...conclude(design, [progress]) };
  });
  expect(quick.design.blocks[2]).toEqual(rod().blocks[2]);
  expect(quick.report.goals[0].met).toBe(true);
  expect(quick.report.goals[1].value / slow.report.goals[1].value).toBeCloseTo(1, 3);
  expect(quick.work).toBeLessThan(slow.work / 2);
});
