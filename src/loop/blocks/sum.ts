import { MINUS_ONE, ONE } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import { amplify, Circuit, sumEach } from '../../lti/realisation/circuit';
import { defineBlock } from '../blockType';
import { isSubtracted, signalName } from '../signals';

export const sum = defineBlock({
  type: 'sum',
  label: 'Sum',
  summary: 'Adds or subtracts signals.',
  fields: {},
  create: () => ({}),
  numbers(block, { outputs }, widths) {
    for (const signal of block.in.map(signalName)) {
      if (widths.get(signal) === outputs) continue;
      throw new InputError(
        `the input "${signal}" has width ${widths.get(signal)} and the output ${outputs}. Give the signals the same width.`,
        { signal },
      );
    }
    return {};
  },
  realise(_, { block, inputs, outputs }) {
    const circuit = new Circuit(inputs);
    const terms = block.in.map((name, k) =>
      circuit.inputs
        .slice(k * outputs, (k + 1) * outputs)
        .map((input) => amplify(isSubtracted(name) ? MINUS_ONE : ONE, input)),
    );
    return circuit.finish(sumEach(...terms));
  },
});
