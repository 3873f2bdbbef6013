import * as z from 'zod/mini';
import { fromRows } from '../../linalg/matrix';
import type { Dual } from '../../lti/dual';
import { counted, InputError } from '../../lti/inputError';
import { Circuit, mix } from '../../lti/realisation/circuit';
import { defineBlock, type NumberField, type Size } from '../blockType';
import { assign } from '../eigenstructure/assignment';
import { toDuals } from '../eigenstructure/dualMatrix';
import {
  GROUPS,
  MODES_SCHEMA,
  poleCount,
  tunedNumbers,
  withNumbers,
  type Mode,
  type TunedNumber,
} from '../eigenstructure/modes';
import { custom } from '../fields';
import { completeModel, MODEL_FIELDS, modelNumbers } from './plantModel';

function check(modes: readonly Mode[], states: number, { inputs, outputs }: Size): void {
  const refuse = (message: string) => {
    throw new InputError(message, { field: 'modes' });
  };
  if (poleCount(modes) > Math.min(inputs, states)) {
    const limit = inputs <= states ? counted(inputs, 'measurement') : counted(states, 'state');
    refuse(
      `${poleCount(modes)} poles cannot be assigned with ${limit}. Remove a mode; a complex pair counts as two poles.`,
    );
  }
  modes.forEach(({ pole, box, real = [], imaginary = [] }, k) => {
    if (Math.max(real.length, imaginary.length) > states + outputs) {
      refuse(
        `mode ${k + 1} has more entries than the plant's ${counted(states, 'state')} and ${counted(outputs, 'control')}. Remove the last ones.`,
      );
    }
    if (pole[1] > 0 && box && box.im[0] <= 0) {
      refuse(
        `the box of mode ${k + 1} reaches the real axis, where its pair would merge. Start its "im" above 0.`,
      );
    }
  });
}

const values = (entries: Dual[][]) => fromRows(entries.map((row) => row.map(({ value }) => value)));

export const eigenstructure = defineBlock({
  type: 'eigenstructure',
  label: 'Eigenstructure',
  summary: 'A static gain that places chosen poles and shapes their eigenvectors.',
  fields: {
    modes: custom(
      MODES_SCHEMA,
      'Modes',
      'a list such as [{"pole": [-1, 2], "box": {"re": [-2, -1], "im": [1, 3]}, "real": [null, 0, 1]}], with imaginary parts of 0 or more',
    ),
    states: custom(z.array(z.string()), 'State names', 'a list of names in quotes'),
    ...MODEL_FIELDS,
  },
  create: () => ({ modes: [], tune: true }),
  complete: completeModel,
  numbers(block, size) {
    const model = modelNumbers(block, size);
    check(block.modes ?? [], model.A.entries.length, size);
    const tuned = tunedNumbers(block.modes ?? [], size.outputs);
    const fields = GROUPS.map((group): [string, NumberField] => [
      group,
      {
        entries: [tuned[group].map(({ value }) => value)],
        min: [tuned[group].map(({ range }) => range[0])],
        max: [tuned[group].map(({ range }) => range[1])],
      },
    ]);
    return { ...Object.fromEntries(fields), ...model };
  },
  realise(numbers, { block, inputs, outputs }) {
    const [A, B, C, D] = [numbers.A, numbers.B, numbers.C, numbers.D].map(values);
    const { gain } = assign(
      { A, B, C, D },
      withNumbers(block.modes ?? [], outputs, (group, k) => numbers[group][0][k]),
    );
    const circuit = new Circuit(inputs);
    return circuit.finish(mix(toDuals(gain), circuit.inputs));
  },
  store({ modes = [], B }, numbers) {
    const controls = Array.isArray(B) ? B[0].length : 1;
    return { modes: withNumbers(modes, controls, (group, k) => Number(numbers[group][0][k])) };
  },
  /** Anywhere in the boxes and ranges, with directions scattered about the present ones. */
  start({ modes = [] }, { outputs, random }) {
    const tuned = tunedNumbers(modes, outputs);
    const draw = ({ value, range: [low, high] }: TunedNumber) =>
      high < Infinity ? low + (high - low) * random.uniform() : value + 0.5 * random.normal();
    return Object.fromEntries(GROUPS.map((group) => [group, [tuned[group].map(draw)]]));
  },
});
