import { MINUS_ONE, ONE, type Dual } from '../../lti/dual';
import { InputError } from '../../lti/inputError';
import { amplify, Circuit, sum } from '../../lti/realisation/circuit';
import { defineBlock } from '../blockType';
import { optional } from '../fields';
import { scalarField } from '../shapes';
import { pid } from './pid';
import { PID_FIELDS, pidNumbers, pidOutput, pidStart, storePid } from './pidParts';

export const pid2 = defineBlock({
  type: 'pid2',
  label: 'Two-degree-of-freedom PID',
  summary: 'A PID with inputs [r, y] that weights the set-point by b and c.',
  fields: {
    ...PID_FIELDS,
    b: optional('scalar', 'b', { help: 'Set-point weight of the proportional term.' }),
    c: optional('scalar', 'c', { help: 'Set-point weight of the derivative term.' }),
  },
  create: ({ inputs, outputs }) => ({
    ...pid.create({ inputs: Math.ceil(inputs / 2), outputs }),
    b: 1,
    c: 0,
  }),
  numbers(block, { inputs, outputs }) {
    if (inputs % 2 !== 0) {
      throw new InputError(
        '"in" must be a set-point and a measurement of the same width: [r, y].',
        {
          field: 'in',
        },
      );
    }
    const weights = { b: scalarField(block.b ?? 1), c: scalarField(block.c ?? 1) };
    return { ...pidNumbers(block, { inputs: inputs / 2, outputs }), ...weights };
  },
  realise(numbers, { inputs }) {
    const circuit = new Circuit(inputs);
    const y = circuit.inputs.slice(inputs / 2);
    const error = (weight: Dual) =>
      y.map((measured, k) => sum(amplify(weight, circuit.inputs[k]), amplify(MINUS_ONE, measured)));
    const errors = {
      proportional: error(numbers.b[0][0]),
      integral: error(ONE),
      derivative: error(numbers.c[0][0]),
    };
    return circuit.finish(pidOutput(circuit, numbers, errors));
  },
  store: storePid,
  start(_, context) {
    const kp = context.gain.map((row) => row.slice(context.inputs / 2).map((k) => -k));
    return { ...pidStart(kp, context), b: [[context.random.uniform()]], c: [[0]] };
  },
});
