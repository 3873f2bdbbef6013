import type { Design } from '../../src/design/design';
import { range } from '../../src/linalg/matrix';
import { createRandom } from '../../src/linalg/random';
import { table } from '../../src/loop/shapes';

/**
 * Two or three coupled, lightly damped modes under a static gain. Two to four parameters enter their
 * frequencies, damping and coupling, with repeats and rationally. The nominal loop need not be stable.
 */
export function randomLoop(seed: number): Design {
  const random = createRandom(seed);
  const pick = (count: number) => Math.floor(random.uniform() * count);
  const [modes, count] = [2 + pick(2), 2 + pick(3)];
  const name = () => `q${pick(count)}`;
  const varied = (size: number) => {
    const shape = [name(), `1/${name()}`, `${name()}*${name()}`, `(2-${name()})`][pick(4)];
    return `${size.toPrecision(3)}*${shape}`;
  };
  const A = table(2 * modes, 2 * modes, (row, col) => {
    if (row < modes) return Number(col === row + modes);
    if (col === row) return varied(-0.05 - 0.3 * random.uniform());
    if (col === row - modes) return varied(-0.7 - 2 * random.uniform());
    return col < modes ? varied(0.12 * random.normal()) : 0;
  });
  const B = table(2 * modes, 2, (row) => (row < modes ? 0 : random.normal()));
  const C = table(2, 2 * modes, () => random.normal());
  const parameters = range(count).map((k) => {
    const ends = [1 - 0.4 * random.uniform(), 1 + 0.4 * random.uniform()];
    return [`q${k}`, { value: 1, range: ends, uncertain: true }];
  });
  return {
    format: 1,
    parameters: Object.fromEntries(parameters),
    blocks: [
      { name: 'G', type: 'ss', in: ['w', 'u'], out: ['z', 'y'], A, B, C, D: 0 },
      { name: 'K', type: 'gain', in: ['y'], out: ['u'], k: 0.04 * random.normal() },
    ],
    goals: [{ name: 'gain', type: 'gain', from: ['w'], to: ['z'] }],
  };
}
