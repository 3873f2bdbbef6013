import { expressionWeight } from '../lti/frequency/weight';
import { minusIdentity } from '../loop/channel';
import { optional, required } from '../loop/fields';
import { largestGain } from './frequency/criterion';
import { BAND_FIELDS, bandsOf, draggableBands } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { CHANNEL_FIELDS, defineGoal, type Goal, type GoalContext } from './goalType';
import { atMost, portsOf, round } from './measurement';

const fields = {
  ...CHANNEL_FIELDS,
  bandwidth: required('positive', 'Bandwidth', {
    unit: 'frequency',
    help: 'Below it, the error must fall in proportion to the frequency.',
  }),
  steadyError: optional('nonNegative', 'Steady-state error', {
    help: 'As a fraction; 0.001 if left out.',
  }),
  peakError: optional('positive', 'Peak error', { unit: 'gain', help: '1.5 if left out.' }),
  ...BAND_FIELDS,
};

const USUAL_PEAK = 1.5;

/** The reciprocal of the error allowed, (s + ω·steady)/(s/peak + ω). */
export function errorExpression(goal: Goal<typeof fields>): string {
  const { bandwidth, steadyError = 0.001, peakError = USUAL_PEAK } = goal;
  return `(s/${peakError}+${bandwidth})/(s+${bandwidth * steadyError})`;
}

const errorWeight = (goal: Goal<typeof fields>, { scope }: GoalContext) =>
  expressionWeight(errorExpression(goal), scope);

export const tracking = defineGoal({
  type: 'tracking',
  label: 'Tracking',
  summary: 'Keeps the relative error between a reference and an output small up to a bandwidth.',
  group: 'Frequency response',
  fields,
  create: ({ reference, output, frequency }) => ({
    from: reference,
    to: output,
    bandwidth: round(frequency / 2),
  }),
  reading: () => ({ label: 'Error over its limit', limit: 1 }),
  prepare(goal, context) {
    const search = new PeakSearch(largestGain([errorWeight(goal, context)]), bandsOf(goal));
    return {
      ports: portsOf(goal, context, true),
      frequencies: [goal.bandwidth],
      evaluate: (loop, thorough) =>
        atMost(search.run(minusIdentity(loop.channel(goal.from, goal.to), 1), thorough), 1),
    };
  },
  pictures(goal, context) {
    const weight = errorWeight(goal, context);
    return [
      {
        kind: 'gain',
        source: { kind: 'complement', from: goal.from, to: goal.to },
        side: 'upper',
        limit: (frequency) => 1 / weight.at(frequency),
        ...draggableBands(goal),
        slide: (factor) => ({ bandwidth: goal.bandwidth * factor }),
        raise: (factor) => ({ peakError: (goal.peakError ?? USUAL_PEAK) * factor }),
      },
    ];
  },
});
