import { range } from '../linalg/matrix';
import { expressionWeight, type Weight } from '../lti/frequency/weight';
import { InputError } from '../lti/inputError';
import { minusIdentity } from '../loop/channel';
import { optional, required, type MatrixValue } from '../loop/fields';
import { matrixOf } from '../loop/shapes';
import { largestGain } from './frequency/criterion';
import { PeakSearch } from './frequency/peakSearch';
import { defineGoal, type GoalContext } from './goalType';
import { inField, reciprocalAtLeast, widthOf } from './measurement';

/** The diagonal of a weight that is one expression for all channels, or a diagonal matrix. */
function diagonalWeights(
  field: string,
  value: MatrixValue,
  width: number,
  { scope }: GoalContext,
  inverted: boolean,
): Weight[] {
  const read = (source: string | number) =>
    inField(field, () => expressionWeight(source, scope, inverted));
  if (!Array.isArray(value)) return Array<Weight>(width).fill(read(value));
  const entries = matrixOf(field, value, width, width, 'square, as wide as its signals');
  if (entries.some((row, i) => row.some((entry, j) => i !== j && Number(entry) !== 0))) {
    throw new InputError(`"${field}" must be diagonal. Put a coupling weight in the diagram.`, {
      field,
    });
  }
  return range(width).map((i) => read(entries[i][i]));
}

/**
 * McFarlane and Glover's criterion for the shaped plant W2·G·W1, written on the real loop so that
 * the controller keeps its structure (Apkarian, Bompart and Noll, "Nonsmooth structured control
 * design with application to PID loop-shaping of a process").
 */
export const coprime = defineGoal({
  type: 'coprime',
  label: 'Coprime-factor loop shaping',
  summary:
    'Makes the loop robust around the shape W2·G·W1. A margin ε above 0.25 is good; it cannot exceed 1.',
  group: 'Loop shape',
  fields: {
    input: required('signals', 'Plant input'),
    output: required('signals', 'Plant output'),
    w1: optional('transferMatrix', 'W1', {
      help: 'Before the plant: one expression, or a diagonal matrix.',
    }),
    w2: optional('transferMatrix', 'W2', {
      help: 'After the plant: one expression, or a diagonal matrix.',
    }),
    minMargin: optional('fraction', 'Margin ε at least', { help: 'Left out, ε is maximised.' }),
  },
  create: ({ control, output }) => ({ input: control, output, w1: 1, w2: 1, minMargin: 0.25 }),
  reading: ({ minMargin }) => ({ label: 'Margin ε', limit: minMargin, atLeast: true }),
  prepare(goal, context) {
    const [inputs, outputs] = [
      widthOf('input', goal.input, context),
      widthOf('output', goal.output, context),
    ];
    const w1 = (inverted: boolean) =>
      diagonalWeights('w1', goal.w1 ?? 1, inputs, context, inverted);
    const w2 = (inverted: boolean) =>
      diagonalWeights('w2', goal.w2 ?? 1, outputs, context, inverted);
    const search = new PeakSearch(
      largestGain([], [...w2(false), ...w1(true)], [...w2(true), ...w1(false)]),
    );
    const both = [...goal.output, ...goal.input];
    return {
      ports: { from: both, to: both },
      frequencies: search.frequencies,
      evaluate(loop, thorough) {
        // The controller's output is the plant's input less the test input added there.
        const gamma = search.run(minusIdentity(loop.channel(both, both), 1, outputs), thorough);
        return {
          ...reciprocalAtLeast(gamma, goal.minMargin),
          detail: `γ = ${gamma.value.toPrecision(4)}`,
        };
      },
    };
  },
});
