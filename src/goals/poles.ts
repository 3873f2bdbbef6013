import { requireStates } from '../lti/irrational/part';
import { defineGoal } from './goalType';
import { round } from './measurement';
import { measureRegion, REGION_FIELDS } from './poleRegion';

export const poles = defineGoal({
  type: 'poles',
  label: 'Closed-loop poles',
  summary:
    'Keeps every pole of the closed loop in a region: fast enough, damped, and not too fast.',
  group: 'Stability',
  fields: REGION_FIELDS,
  create: ({ frequency }) => ({ minDecay: round(frequency / 5) }),
  reading: ({ minDecay = 0 }) => ({ label: 'Largest real part', unit: 'rate', limit: -minDecay }),
  prepare: (goal, context) => ({
    whenUnstable: true,
    frequencies: [goal.minDecay, goal.maxFrequency].filter((at): at is number => (at ?? 0) > 0),
    evaluate(loop, thorough) {
      const channel = loop.modes();
      requireStates(channel.system, 'this goal', 'Use a margins goal or a step envelope.');
      const roots = channel.dynamics.roots();
      const abscissa = thorough ? channel.dynamics.abscissa() : (roots[0]?.re ?? -Infinity);
      return measureRegion(channel, roots, abscissa, goal, context.frequency());
    },
  }),
  pictures: ({ minDecay = 0, minDamping, maxFrequency }) => [
    { kind: 'poles', minDecay, minDamping, maxFrequency },
  ],
});
