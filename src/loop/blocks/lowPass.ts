import { range } from '../../linalg/matrix';
import { multiply, ONE, scale } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import { section } from '../../lti/realisation/cascade';
import { defineBlock } from '../blockType';
import { optional, required } from '../fields';
import { eachChannel, requirePositive, requireSquare, scalarField } from '../shapes';

const MAX_ORDER = 8;

export const lowPass = defineBlock({
  type: 'lowPass',
  label: 'Low-pass filter',
  summary: 'A Butterworth filter; of order 1, ω/(s + ω).',
  fields: {
    frequency: required('scalar', 'Corner ω', { unit: 'frequency' }),
    order: optional('count', 'Order'),
  },
  create: () => ({ frequency: 10, order: 1 }),
  numbers({ frequency, order = 1 }, size) {
    requireSquare(size);
    if (order < 1 || order > MAX_ORDER) {
      throw new InputError(`"order" is ${order} but must be 1 to ${MAX_ORDER}.`, {
        field: 'order',
      });
    }
    return { frequency: scalarField(frequency, true) };
  },
  realise({ frequency: [[frequency]] }, context) {
    requirePositive('frequency', frequency);
    const order = context.block.order ?? 1;
    const stages = range(Math.floor(order / 2)).map((k) => {
      const damping = Math.sin(((2 * k + 1) * Math.PI) / (2 * order));
      return [multiply(frequency, frequency), scale(frequency, 2 * damping), ONE];
    });
    if (order % 2 === 1) stages.push([frequency, ONE]);
    return eachChannel(context, (circuit, input) =>
      stages.reduce((signal, stage) => section(circuit, signal, [[stage[0]]], stage)[0], input),
    );
  },
});
