import * as z from 'zod/mini';
import { InputError } from '../../lti/inputError';
import { LIMITS } from '../../lti/limits';
import { measuredPart } from '../../lti/irrational/measured';
import { realisePart, type Part } from '../../lti/irrational/part';
import type { Samples } from '../../lti/irrational/samples';
import { defineBlock, type Size } from '../blockType';
import { custom, optional, type Values } from '../fields';
import { table } from '../shapes';

const list = z.array(z.number()).check(z.minLength(2), z.maxLength(LIMITS.samples));
const rising = list.check(z.refine((all) => all.every((w, k) => w > (all[k - 1] ?? 0))));
const part = (label: string) => ({
  ...custom(
    z.union([list, z.array(z.array(list))]),
    label,
    'a list with a number for each frequency, or a list of rows of such lists',
  ),
  required: true as const,
});

const fields = {
  frequencies: {
    ...custom(rising, 'Frequencies', `a rising list of 2 to ${LIMITS.samples} frequencies above 0`),
    required: true as const,
  },
  real: part('Real parts'),
  imaginary: part('Imaginary parts'),
  flip: optional('flag', 'Flip the sign', {
    help: 'For a measurement that includes the minus sign of the feedback.',
  }),
  integrators: optional('count', 'Integrators', {
    help: 'The number of poles at s = 0. Left out, it is read from the slope at the lowest frequencies.',
  }),
  unstablePoles: optional('count', 'Unstable poles', {
    help: 'The number of poles right of the imaginary axis, which no measurement shows. Left out, it is 0.',
  }),
  source: optional('text', 'Source', { advanced: true, help: 'Where the data came from.' }),
};

/** The response that a block's fields describe, with its sign flipped if they say so. */
export function samplesOf(block: Values<typeof fields>, { inputs, outputs }: Size): Samples {
  const { frequencies, flip } = block;
  const entries = (field: 'real' | 'imaginary') => {
    const stored = block[field];
    const rows = isMatrix(stored) ? stored : [[stored]];
    if (rows.length !== outputs || rows.some((row) => row.length !== inputs)) {
      throw new InputError(
        `"${field}" is ${rows.length}×${rows[0]?.length ?? 0} but must be ${outputs}×${inputs} (outputs × inputs). Change it, or the widths of the signals.`,
        { field },
      );
    }
    const odd = rows.flat().find((entry) => entry.length !== frequencies.length);
    if (odd) {
      throw new InputError(
        `"${field}" has a list of ${odd.length} numbers for ${frequencies.length} frequencies. Give one for each.`,
        { field },
      );
    }
    return flip ? rows.map((row) => row.map((entry) => entry.map((value) => -value))) : rows;
  };
  return { frequencies, real: entries('real'), imaginary: entries('imaginary') };
}

const isMatrix = (stored: number[] | number[][][]): stored is number[][][] =>
  typeof stored[0] !== 'number';

/** A design is compiled many times, and preparing its data takes longer than all the rest. */
const prepared = new WeakMap<object, Values<typeof fields> & { key: string; part: Part }>();

export const measured = defineBlock({
  type: 'measured',
  label: 'Measured response',
  summary: 'A frequency response that is known only at the frequencies of a measurement.',
  fields,
  /** Samples of 1/(s + 1) on the diagonal. */
  create({ inputs, outputs }) {
    const frequencies = Array.from({ length: 61 }, (_, k) => +(10 ** (k / 10 - 3)).toPrecision(3));
    const sampled = (f: (w: number) => number) => {
      const all = table(outputs, inputs, (i, j) =>
        frequencies.map((w) => (i === j ? +f(w).toPrecision(5) : 0)),
      );
      return inputs * outputs === 1 ? all[0][0] : all;
    };
    const [real, imaginary] = [sampled((w) => 1 / (1 + w * w)), sampled((w) => -w / (1 + w * w))];
    return { frequencies, real, imaginary };
  },
  numbers: () => ({}),
  realise(_, { block, ...size }) {
    const key = JSON.stringify([
      size.inputs,
      size.outputs,
      block.flip,
      block.integrators,
      block.unstablePoles,
    ]);
    const earlier = prepared.get(block.real);
    const same =
      earlier?.key === key &&
      earlier.imaginary === block.imaginary &&
      earlier.frequencies === block.frequencies;
    const part = same ? earlier.part : measuredPart(samplesOf(block, size), block);
    prepared.set(block.real, { ...block, key, part });
    return realisePart(part, block.name);
  },
});
