import { multiply, ONE, scale } from '../../lti/dual';
import { defineBlock } from '../blockType';
import { optional, required } from '../fields';
import { filterEachChannel, requirePositive, requireSquare, scalarField } from '../shapes';

export const notch = defineBlock({
  type: 'notch',
  label: 'Notch',
  summary: '(s² + 2·depth·ζ·ω·s + ω²)/(s² + 2·ζ·ω·s + ω²).',
  fields: {
    frequency: required('scalar', 'Frequency ω', { unit: 'frequency' }),
    depth: optional('scalar', 'Depth', { unit: 'gain', help: 'The gain at the notch.' }),
    damping: optional('scalar', 'Width ζ', { help: 'The damping of the poles.' }),
  },
  create: () => ({ frequency: 10, depth: 0.1, damping: 0.5 }),
  numbers(block, size) {
    requireSquare(size);
    return {
      frequency: scalarField(block.frequency, true),
      depth: scalarField(block.depth ?? 0.1, true),
      damping: scalarField(block.damping ?? 0.5, true),
    };
  },
  realise({ frequency: [[frequency]], depth: [[depth]], damping: [[damping]] }, size) {
    requirePositive('frequency', frequency);
    requirePositive('damping', damping);
    const square = multiply(frequency, frequency);
    const width = scale(multiply(damping, frequency), 2);
    return filterEachChannel(size, [square, multiply(depth, width), ONE], [square, width, ONE]);
  },
});
