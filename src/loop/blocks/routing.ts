import { InputError } from '../../lti/inputError';
import { defineBlock } from '../blockType';
import { eachChannel } from '../shapes';

/** Mux and demux differ only in how they are drawn: both pass their channels on in order. */
const passThrough = (type: string, label: string, summary: string) =>
  defineBlock({
    type,
    label,
    summary,
    fields: {},
    create: () => ({}),
    numbers(_, { inputs, outputs }) {
      if (inputs === outputs) return {};
      throw new InputError(
        `the widths of the inputs add up to ${inputs} and those of the outputs to ${outputs}. Make them equal.`,
      );
    },
    realise: (_, size) => eachChannel(size, (__, input) => input),
  });

export const mux = passThrough('mux', 'Mux', 'Joins signals into one vector.');
export const demux = passThrough('demux', 'Demux', 'Splits a vector into signals.');
