import { InputError } from '../lti/inputError';
import { requireStates } from '../lti/irrational/part';
import { inputCount } from '../lti/system';
import { optional } from '../loop/fields';
import { largestGain } from './frequency/criterion';
import { PeakSearch } from './frequency/peakSearch';
import { defineGoal } from './goalType';
import { reciprocalAtLeast, round } from './measurement';

/** β = 1/‖(sI − A)⁻¹‖∞: the stabilising channel of Apkarian and Noll's multiband design. */
export const stabilityRadius = defineGoal({
  type: 'stabilityRadius',
  label: 'Distance to instability',
  summary:
    "The smallest change of the closed loop's A matrix that makes it unstable. It depends on the states' units.",
  group: 'Stability',
  fields: {
    min: optional('positive', 'At least', { unit: 'rate', help: 'Left out, it is maximised.' }),
  },
  create: ({ frequency }) => ({ min: round(frequency / 100) }),
  reading: ({ min }) => ({ label: 'Distance', unit: 'rate', limit: min, atLeast: true }),
  prepare(goal, { steadyBlocks }) {
    const search = new PeakSearch(largestGain());
    return {
      frequencies: [],
      evaluate(loop, thorough) {
        const channel = loop.resolvent(steadyBlocks);
        requireStates(channel.system, 'this goal', 'Use a margins goal.');
        if (inputCount(channel.system) === 0)
          throw new InputError('the plant has no states. Remove the goal.');
        return reciprocalAtLeast(search.run(channel, thorough), goal.min);
      },
    };
  },
});
