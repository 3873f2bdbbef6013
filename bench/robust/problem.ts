import type { Design, Parameter } from '../../src/design/design';
import { range } from '../../src/linalg/matrix';
import { table } from '../../src/loop/shapes';

const STATES = 20;

const around = (value: number, share: number): Parameter => ({
  value,
  range: [value * (1 - share), value * (1 + share)],
  uncertain: true,
});

/**
 * A loop of 20 states with 6 uncertain parameters: lightly damped masses in a chain from a wall, of
 * which three springs, two masses and the damping of a bearing are uncertain. A controller of this
 * even order pushes the second mass and sees the third; a load pushes the last, which should stay still.
 */
export function uncertainChain(order = 2): Design {
  const count = (STATES - order) / 2;
  const springs = [...range(count).map((i) => (i % 3 === 0 && i < 9 ? `k${i + 1}` : 1)), 0];
  const masses = range(count).map((i) => (i === 2 ? 'm3' : i === count - 1 ? 'mEnd' : 1));
  const perMass = (i: number, force: string | number) => `(${force})/${masses[i]}`;
  const stiffness = (i: number, j: number) =>
    i === j ? `-${springs[i]}-${springs[i + 1]}` : springs[Math.max(i, j)];
  const damping = (i: number, j: number) => (i !== j ? 0.1 : i === count - 1 ? '-0.1-c' : -0.21);
  const A = table(2 * count, 2 * count, (row, col) => {
    if (row < count) return Number(col === row + count);
    const [i, j] = [row - count, col % count];
    return Math.abs(i - j) > 1 ? 0 : perMass(i, (col < count ? stiffness : damping)(i, j));
  });
  const B = table(2 * count, 2, (row, k) =>
    row - count === [count - 1, 1][k] ? perMass(row - count, 1) : 0,
  );
  const C = [count - 1, 2].map((seen) => range(2 * count).map((j) => Number(j === seen)));
  return {
    format: 1,
    title: 'A chain of masses with six uncertain parameters',
    parameters: {
      k1: around(1, 0.3),
      k4: around(1, 0.3),
      k7: around(1, 0.3),
      m3: around(1, 0.2),
      mEnd: around(1, 0.2),
      c: around(0.02, 0.5),
    },
    blocks: [
      { name: 'G', type: 'ss', in: ['w', 'u'], out: ['z', 'x3'], A, B, C, D: 0 },
      { name: 'sensor', type: 'sum', in: ['x3', 'n'], out: ['y'] },
      { name: 'K', type: 'ss', in: ['y'], out: ['u'], order, tune: true },
    ],
    goals: [{ name: 'gain', type: 'gain', from: ['w', 'n'], to: ['z', 'u'] }],
  };
}
