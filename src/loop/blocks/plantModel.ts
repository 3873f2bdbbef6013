// For blocks that are designed on a model of the plant, and keep it among their fields.
import { toRows } from '../../linalg/matrix';
import { InputError } from '../../lti/inputError';
import { approximate } from '../../lti/pade';
import type { System } from '../../lti/system';
import type { NumberField, Size } from '../blockType';
import { optional, type Values } from '../fields';
import { matrixOf } from '../shapes';

const field = (label: string) =>
  optional('matrix', label, {
    advanced: true,
    help: "The block's model of the plant. Left out, it is the plant that the block sees.",
  });

export const MODEL_FIELDS = { A: field('A'), B: field('B'), C: field('C'), D: field('D') };

type WithModel = Values<typeof MODEL_FIELDS>;

export function completeModel<B extends WithModel>(block: B, surroundings: () => System): B {
  if (block.A !== undefined) return block;
  const { A, B, C, D } = approximate(surroundings(), 2);
  if (A.rows === 0) {
    throw new InputError('it sees no states. Connect it in a loop with a plant.');
  }
  return { ...block, A: toRows(A), B: toRows(B), C: toRows(C), D: toRows(D) };
}

export function modelNumbers(
  block: WithModel,
  { inputs, outputs }: Size,
): Record<keyof WithModel, NumberField> {
  const n = Array.isArray(block.A) ? block.A.length : 1;
  return {
    A: { entries: matrixOf('A', block.A, n, n, 'square'), fixed: true },
    B: { entries: matrixOf('B', block.B, n, outputs, 'states × outputs'), fixed: true },
    C: { entries: matrixOf('C', block.C, inputs, n, 'inputs × states'), fixed: true },
    D: { entries: matrixOf('D', block.D ?? 0, inputs, outputs, 'inputs × outputs'), fixed: true },
  };
}
