import { useMemo } from 'react';
import type { Design } from '../../../design/design';
import { patchBlock } from '../../../design/edits';
import { Family } from '../../../design/family';
import { NumericalError } from '../../../linalg/errors';
import { fromRows } from '../../../linalg/matrix';
import type { Block } from '../../../loop/blockType';
import { InputError } from '../../../lti/inputError';
import type { StateSpace } from '../../../lti/system';
import { useDesign } from '../../state/designStore';

/** Makes a block take its model from the diagram again. */
export const NO_MODEL = { A: undefined, B: undefined, C: undefined, D: undefined };

/** The result of `task`, or nothing while the design has a problem, which the studio reports elsewhere. */
export function unlessBroken<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError) return undefined;
    throw error;
  }
}

function modelOf({ A, B, C, D }: Block): StateSpace | undefined {
  if (![A, B, C, D].every(Array.isArray)) return undefined;
  const [a, b, c, d] = [A, B, C, D].map((rows) => fromRows(rows as number[][]));
  return { A: a, B: b, C: c, D: d };
}

function plantInDiagram(design: Design, name: string): StateSpace | undefined {
  const family = unlessBroken(
    () => new Family(patchBlock(design, name, { ...NO_MODEL, modes: [] }), 'tuned'),
  );
  const block = family?.blocks.find((each) => each.name === name);
  return block && modelOf(block);
}

const same = (a: StateSpace, b: StateSpace): boolean =>
  (['A', 'B', 'C', 'D'] as const).every(
    (M) =>
      a[M].data.length === b[M].data.length &&
      a[M].data.every((x, k) => Math.abs(x - b[M].data[k]) <= 1e-9 * Math.abs(x)),
  );

/** The model on which a block assigns its modes, and whether the diagram has changed since it was stored. */
export function usePlant(block: Block): { plant?: StateSpace; outdated: boolean } {
  const design = useDesign((state) => state.design);
  const present = useMemo(() => plantInDiagram(design, block.name), [design, block.name]);
  const stored = modelOf(block);
  return {
    plant: stored ?? present,
    outdated: Boolean(stored && present && !same(stored, present)),
  };
}
