import { minusIdentity } from '../loop/channel';
import { choice } from '../loop/fields';
import { GAIN_LIMIT_FIELDS, gainPictures, gainSearch, maxOf } from './gain';
import { defineGoal, LOOP_FIELDS } from './goalType';
import { atMost, portsAt } from './measurement';

export const sensitivity = defineGoal({
  type: 'sensitivity',
  label: 'Sensitivity limit',
  summary: 'Bounds S = 1/(1 + L), or T = 1 − S, where the loop passes a signal. 1.2 to 2 is usual.',
  group: 'Frequency response',
  fields: { ...LOOP_FIELDS, of: choice(['S', 'T'], 'Of'), ...GAIN_LIMIT_FIELDS },
  create: ({ output }) => ({ at: output, max: 1.6 }),
  reading: (goal) => ({ label: `Peak of ${goal.of ?? 'S'}`, unit: 'gain', limit: maxOf(goal) }),
  prepare(goal, context) {
    const search = gainSearch(goal, context);
    return {
      ports: portsAt(goal.at, context),
      frequencies: search.frequencies,
      evaluate(loop, thorough) {
        const channel = minusIdentity(loop.channel(goal.at, goal.at), Number(goal.of === 'T'));
        return atMost(search.run(channel, thorough), maxOf(goal));
      },
    };
  },
  pictures: (goal, context) =>
    gainPictures(
      goal,
      { kind: goal.of === 'T' ? 'complement' : 'closed', from: goal.at, to: goal.at },
      context,
    ),
});
