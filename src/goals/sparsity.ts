import { zeros } from '../linalg/matrix';
import { InputError } from '../lti/inputError';
import { gain } from '../loop/blocks/gain';
import { hasTuning, hasType } from '../loop/blockType';
import { matrixGradient } from '../loop/derivatives';
import { optional, required } from '../loop/fields';
import { once, type Piece } from '../optim/pieces';
import { defineGoal } from './goalType';
import { atMost } from './measurement';

/** Σ|kᵢⱼ| is the largest Σ ±kᵢⱼ. Its pieces are that sum, and those with one sign changed. */
export const sparsity = defineGoal({
  type: 'sparsity',
  label: 'Sparse gain',
  summary: 'The sum of the absolute entries of a gain. Lowering it drives entries to zero.',
  group: 'Norms',
  fields: {
    block: required('block', 'Block'),
    max: optional('positive', 'At most', { help: 'Left out, it is minimised.' }),
  },
  suits: (blocks) => blocks.some((block) => hasType(block, gain) && hasTuning(block)),
  create: ({ controller }) => ({ block: controller }),
  reading: ({ max }) => ({ label: 'Sum of gains', limit: max }),
  prepare: ({ block, max }) => ({
    frequencies: [],
    evaluate(loop) {
      const channel = loop.block(block);
      const { states, delays, matrix } = channel.system;
      if (states + delays.length > 0)
        throw new InputError(`${block} has dynamics. Choose a gain block.`, { field: 'block' });
      const value = matrix.data.reduce((sum, entry) => sum + Math.abs(entry), 0);
      const piece = (flipped: number): Piece => ({
        value: value - 2 * Math.abs(matrix.data[flipped] ?? 0),
        family: `sign ${flipped}`,
        position: 0,
        gradient: once(() => {
          const signs = zeros(matrix.rows, matrix.cols);
          matrix.data.forEach(
            (entry, k) => (signs.data[k] = entry < 0 === (k === flipped) ? 1 : -1),
          );
          return matrixGradient(channel, signs);
        }),
      });
      const pieces = [piece(-1), ...Array.from(matrix.data, (_, k) => piece(k))];
      return atMost({ value, pieces, basis: 'exact' }, max);
    },
  }),
});
