import { defineBlock } from '../blockType';
import { required } from '../fields';
import { eachChannel, requireSquare, scalarField } from '../shapes';

export const delay = defineBlock({
  type: 'delay',
  label: 'Delay',
  summary: 'An exact dead time on every channel.',
  fields: { time: required('scalar', 'Dead time', { unit: 'time' }) },
  create: () => ({ time: 1 }),
  numbers(block, size) {
    requireSquare(size);
    return { time: scalarField(block.time, true) };
  },
  realise: ({ time }, size) =>
    eachChannel(size, (circuit, input) => circuit.delay(input, time[0][0])),
});
