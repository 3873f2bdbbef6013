import { InputError } from '../../lti/inputError';
import { Circuit, mix, sumEach } from '../../lti/realisation/circuit';
import { defineBlock } from '../blockType';
import { optional, type MatrixValue } from '../fields';
import { compact, diagonal, matrixOf, table } from '../shapes';

const orderOf = (A: MatrixValue) => (Array.isArray(A) ? A.length : 1);

export const ss = defineBlock({
  type: 'ss',
  label: 'State space',
  summary: 'ẋ = Ax + Bu, y = Cx + Du. Tuned, it is a free controller of a given order.',
  fields: {
    A: optional('matrix', 'A'),
    B: optional('matrix', 'B'),
    C: optional('matrix', 'C'),
    D: optional('matrix', 'D'),
    order: optional('count', 'Order', { help: 'Used only while the block has no matrices.' }),
  },
  create: ({ inputs, outputs }) => ({
    A: -1,
    B: compact(table(1, inputs, () => 1)),
    C: compact(table(outputs, 1, () => 1)),
    D: diagonal({ inputs, outputs }, 0),
  }),
  numbers(block, { inputs, outputs }) {
    const n = block.A === undefined ? block.order : orderOf(block.A);
    if (n === undefined) {
      throw new InputError('"A" is missing. Give the matrices, or an "order" and "tune": true.', {
        field: 'A',
      });
    }
    const D = block.D ?? (block.A === undefined ? undefined : 0);
    return {
      A: { entries: matrixOf('A', block.A, n, n, 'square') },
      B: { entries: matrixOf('B', block.B, n, inputs, 'states × inputs') },
      C: { entries: matrixOf('C', block.C, outputs, n, 'outputs × states') },
      D: { entries: matrixOf('D', D, outputs, inputs) },
    };
  },
  realise({ A, B, C, D }, { inputs }) {
    const circuit = new Circuit(inputs);
    const u = circuit.inputs;
    const x = circuit.integrate(A.length, (states) => sumEach(mix(A, states), mix(B, u)));
    return circuit.finish(sumEach(mix(C, x), mix(D, u)));
  },
  /** A static gain plus first-order lags spread around the frequency. */
  start(block, { inputs, outputs, frequency, gain, random }) {
    const n = block.A === undefined ? (block.order ?? 0) : orderOf(block.A);
    const poles = Array.from({ length: n }, () => frequency * Math.exp(1.5 * random.normal()));
    const share = 0.1 + random.uniform();
    // Gains factor as (size of the output) × (size of the input), whatever their units.
    const outputSize = gain.map((row) => Math.hypot(...row));
    const inputSize = gain[0].map((_, j) =>
      Math.hypot(...gain.map((row, i) => (outputSize[i] ? row[j] / outputSize[i] : 0))),
    );
    return {
      A: table(n, n, (i, j) =>
        i === j ? -poles[i] : 0.1 * Math.min(poles[i], poles[j]) * random.normal(),
      ),
      B: table(n, inputs, (i, j) => poles[i] * inputSize[j] * random.normal()),
      C: table(outputs, n, (i) => (share * outputSize[i] * random.normal()) / Math.sqrt(n)),
      D: gain,
    };
  },
});
