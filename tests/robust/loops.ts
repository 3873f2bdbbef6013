import { readDesign } from '../../src/design/read';

/** Uncertain parameters from `{ name: [low, value, high] }`. */
export const uncertain = (ranges) =>
  Object.fromEntries(
    Object.entries(ranges).map(([name, [low, value, high]]) => [
      name,
      { value, range: [low, high], uncertain: true },
    ]),
  );

/** A feedback loop r → e → C → u → G → y. A string is a transfer function, an object a block's fields. */
export function uncertainLoop(plant, controller, ranges, rest = {}) {
  const fields = (block) => (typeof block === 'object' ? block : { type: 'tf', tf: block });
  return readDesign({
    format: 1,
    goals: [],
    ...rest,
    parameters: { ...uncertain(ranges), ...rest.parameters },
    blocks: [
      { name: 'error', type: 'sum', in: ['r', '-y'], out: ['e'] },
      { name: 'C', in: ['e'], out: ['u'], ...fields(controller) },
      { name: 'G', in: ['u'], out: ['y'], ...fields(plant) },
      ...(rest.blocks ?? []),
    ],
  });
}

export const TWO_MASSES = {
  type: 'ss',
  A: [
    [0, 0, 1, 0],
    [0, 0, 0, 1],
    ['-k', 'k', 0, 0],
    ['k/m', '-k/m', 0, 0],
  ],
  B: [[0], [0], [0], ['1/m']],
  C: [[0, 1, 0, 0]],
  D: 0,
};
