import { Circuit, mix } from '../../lti/realisation/circuit';
import { defineBlock } from '../blockType';
import { optional } from '../fields';
import { diagonal, matrixOf } from '../shapes';

export const gain = defineBlock({
  type: 'gain',
  label: 'Gain',
  summary: 'Multiplies by a number or a matrix.',
  fields: { k: optional('matrix', 'Gain') },
  create: (size) => ({ k: diagonal(size, 1) }),
  numbers: (block, { inputs, outputs }) => ({
    k: { entries: matrixOf('k', block.k, outputs, inputs) },
  }),
  realise({ k }, { inputs }) {
    const circuit = new Circuit(inputs);
    return circuit.finish(mix(k, circuit.inputs));
  },
  start: (_, { gain }) => ({ k: gain }),
});
