import { tabulate } from '../linalg/matrix';
import { counted, InputError } from '../lti/inputError';
import { inputCount } from '../lti/system';
import { withInputWeights, type Channel } from '../loop/channel';
import { required, type Corner, type Scalar } from '../loop/fields';
import type { Loop } from '../loop/loop';
import { CHANNEL_FIELDS, defineGoal, type GoalContext } from './goalType';
import { inField, round, widthOf } from './measurement';
import { ENVELOPE_FIELDS, envelopePicture, EXCURSION, prepareEnvelope } from './time/envelopeGoal';

/** The channel whose impulse response is the free response from a block's state. */
export function initialChannel(
  loop: Loop,
  block: string,
  state: readonly number[],
  to: readonly string[],
): Channel {
  const channel = loop.fromStates(block, to);
  const count = inputCount(channel.system);
  if (state.length > count) {
    throw new InputError(
      `"state" has ${counted(state.length, 'number')}, but block ${block} has ${counted(count, 'state')}.`,
      { field: 'state' },
    );
  }
  return withInputWeights(
    channel,
    tabulate(count, 1, (i) => state[i] ?? 0),
  );
}

const stateOf = (state: readonly Scalar[], { scope }: GoalContext) =>
  inField('state', () => state.map((entry) => scope.number(entry).value));

export const initial = defineGoal({
  type: 'initial',
  label: 'Initial-state envelope',
  summary: 'Keeps the free response from an initial state of one block between two limits.',
  group: 'Time response',
  fields: {
    block: required('block', 'Block'),
    state: required('vector', 'Initial state', { help: 'States left out start at 0.' }),
    to: CHANNEL_FIELDS.to,
    ...ENVELOPE_FIELDS,
  },
  create: ({ plant, output, frequency }) => ({
    block: plant,
    state: [1],
    to: output,
    horizon: round(15 / frequency),
    upper: [[round(5 / frequency), 0.1]] as Corner[],
    lower: [[round(5 / frequency), -0.1]] as Corner[],
  }),
  reading: () => EXCURSION,
  prepare(goal, context) {
    widthOf('to', goal.to, context);
    const state = stateOf(goal.state, context);
    const { frequencies, measure } = prepareEnvelope(goal, 'impulse');
    return {
      frequencies,
      evaluate: (loop) => measure(initialChannel(loop, goal.block, state, goal.to)),
    };
  },
  pictures: (goal, context) => [
    envelopePicture(goal, {
      signal: 'initial',
      block: goal.block,
      state: stateOf(goal.state, context),
    }),
  ],
});
