import { NumericalError } from '../../linalg/errors';
import { fromRows, toRows, transpose } from '../../linalg/matrix';
import { MINUS_ONE } from '../../lti/dual';
import { amplify, Circuit, mix, sumEach, type Signal } from '../../lti/realisation/circuit';
import { regulatorGain } from '../../lti/regulator';
import { defineBlock } from '../blockType';
import { optional } from '../fields';
import { matrixOf } from '../shapes';
import { completeModel, MODEL_FIELDS, modelNumbers } from './plantModel';

const negated = (signals: Signal[]) => signals.map((signal) => amplify(MINUS_ONE, signal));

export const observer = defineBlock({
  type: 'observer',
  label: 'Observer-based controller',
  summary: 'u = −Kc·x̂, with x̂ from an observer with the gain Kf.',
  fields: {
    kc: optional('matrix', 'State feedback Kc'),
    kf: optional('matrix', 'Observer gain Kf'),
    ...MODEL_FIELDS,
  },
  create: () => ({ tune: true }),
  complete: completeModel,
  numbers(block, size) {
    const model = modelNumbers(block, size);
    const n = model.A.entries.length;
    return {
      kc: { entries: matrixOf('kc', block.kc, size.outputs, n, 'outputs × states') },
      kf: { entries: matrixOf('kf', block.kf, n, size.inputs, 'states × inputs') },
      ...model,
    };
  },
  realise({ kc, kf, A, B, C, D }, { inputs }) {
    const circuit = new Circuit(inputs);
    const control = (x: Signal[]) => negated(mix(kc, x));
    const estimate = circuit.integrate(A.length, (x) => {
      const u = control(x);
      const innovation = sumEach(circuit.inputs, negated(sumEach(mix(C, x), mix(D, u))));
      return sumEach(mix(A, x), mix(B, u), mix(kf, innovation));
    });
    return circuit.finish(control(estimate));
  },
  /** A linear-quadratic regulator and a Kalman filter, which stabilise the model. */
  start(block, { frequency, random }) {
    const [A, B, C] = [block.A, block.B, block.C].map((value) =>
      fromRows((Array.isArray(value) ? value : [[value]]).map((row) => row.map(Number))),
    );
    const effort = () => Math.exp(1.5 * random.normal());
    try {
      const kc = regulatorGain(A, B, C, frequency, effort());
      const kf = regulatorGain(transpose(A), transpose(C), transpose(B), frequency, effort());
      return { kc: toRows(kc), kf: toRows(transpose(kf)) };
    } catch (error) {
      if (error instanceof NumericalError) return {} as Record<string, never>;
      throw error;
    }
  },
});
