import type { Design } from '../../src/design/design';
import { range } from '../../src/linalg/matrix';
import { table } from '../../src/loop/shapes';

/**
 * A chain of masses and springs with a force and a sensor of position and speed at each end, under
 * a static gain. Each further model has stiffer springs.
 */
export function chainDesign(states: number, models = 1): Design {
  const n = states / 2;
  const spring = (i: number, j: number) => (i === j ? -2 : Number(Math.abs(i - j) === 1));
  const dynamics = (stiffness: number) =>
    table(states, states, (i, j) => {
      if (i < n) return Number(j === i + n);
      return j < n
        ? stiffness * spring(i - n, j)
        : 0.05 * spring(i - n, j - n) - 0.02 * Number(i === j);
    });
  const pushed = [n + Math.floor(n / 3), n, states - 1];
  const seen = [Math.floor(n / 2), 0, n - 1, n, states - 1];
  const B = table(states, 3, (i, k) => Number(i === pushed[k]));
  const C = table(5, states, (k, j) => Number(j === seen[k]));
  return {
    format: 1,
    widths: { u: 2, y: 4 },
    blocks: [
      { name: 'P', type: 'ss', in: ['w', 'u'], out: ['z', 'y'], A: dynamics(1), B, C, D: 0 },
      { name: 'K', type: 'gain', in: ['y'], out: ['u'], k: 0, tune: true },
    ],
    ...(models > 1 && {
      models: range(models).map((k) => ({
        name: `model ${k}`,
        blocks: { P: { A: dynamics(1 + k / models) } },
      })),
    }),
    goals: [{ name: 'gain', type: 'gain', from: ['w'], to: ['z', 'u'] }],
  };
}
