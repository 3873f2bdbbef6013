import { Circuit } from '../../lti/realisation/circuit';
import { defineBlock } from '../blockType';
import { diagonal } from '../shapes';
import { PID_FIELDS, pidNumbers, pidOutput, pidStart, storePid } from './pidParts';

export const pid = defineBlock({
  type: 'pid',
  label: 'PID',
  summary: 'Kp + Ki/s + Kd·s/(Tf·s + 1), with numbers or matrices for gains.',
  fields: PID_FIELDS,
  create: (size) => ({
    kp: diagonal(size, 1),
    ki: diagonal(size, 0.1),
    kd: 0,
    tf: 0,
    tune: ['kp', 'ki'],
  }),
  numbers: pidNumbers,
  realise(numbers, { inputs }) {
    const circuit = new Circuit(inputs);
    const e = circuit.inputs;
    return circuit.finish(
      pidOutput(circuit, numbers, { proportional: e, integral: e, derivative: e }),
    );
  },
  store: storePid,
  start: (_, context) => pidStart(context.gain, context),
});
