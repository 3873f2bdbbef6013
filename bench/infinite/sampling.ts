import type { Design } from '../../src/design/design';
import { Family } from '../../src/design/family';
import { range } from '../../src/linalg/matrix';
import { table } from '../../src/loop/shapes';
import { FrequencyResponse } from '../../src/lti/frequency/response';

export const logspace = (from: number, to: number, count: number): number[] =>
  range(count).map((k) => from * (to / from) ** (k / (count - 1)));

/** The design with one block known only by its response at these frequencies. */
export function asSamples(design: Design, name: string, frequencies: readonly number[]): Design {
  const { system } = new Family(design, 'tuned').loop(0).block(name);
  const response = new FrequencyResponse(system);
  const { rows, cols } = response.direct;
  const [real, imaginary] = (['re', 'im'] as const).map((part) => {
    const values = frequencies.map((frequency) => response.at(frequency)[part].slice());
    return table(rows, cols, (i, j) => values.map((value) => value[i * cols + j]));
  });
  const blocks = design.blocks.map((block) =>
    block.name === name
      ? { name, type: 'measured', in: block.in, out: block.out, frequencies, real, imaginary }
      : block,
  );
  return { ...design, blocks };
}
