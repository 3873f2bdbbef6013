import { required } from '../loop/fields';
import { largestGain } from './frequency/criterion';
import { BAND_FIELDS, bandsOf, draggableBands, requireOneOf } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { defineGoal, LOOP_FIELDS } from './goalType';
import { portsAt, reciprocalAtLeast, round } from './measurement';

export const rejection = defineGoal({
  type: 'rejection',
  label: 'Disturbance rejection',
  summary: 'Feedback must shrink disturbances that enter at a signal by a factor, on chosen bands.',
  group: 'Frequency response',
  fields: {
    ...LOOP_FIELDS,
    attenuation: required('positive', 'Attenuation', { unit: 'gain' }),
    ...BAND_FIELDS,
  },
  create: ({ control, frequency }) => ({
    at: control,
    attenuation: 10,
    band: [0, round(frequency / 20)] as [number, number],
  }),
  reading: ({ attenuation }) => ({
    label: 'Attenuation',
    unit: 'gain',
    limit: attenuation,
    atLeast: true,
  }),
  prepare(goal, context) {
    requireOneOf(goal, 'band', 'bands');
    const search = new PeakSearch(largestGain(), bandsOf(goal));
    return {
      ports: portsAt(goal.at, context),
      frequencies: search.frequencies,
      evaluate: (loop, thorough) =>
        reciprocalAtLeast(search.run(loop.channel(goal.at, goal.at), thorough), goal.attenuation),
    };
  },
  pictures: (goal) => [
    {
      kind: 'gain',
      source: { kind: 'closed', from: goal.at, to: goal.at },
      side: 'upper',
      limit: () => 1 / goal.attenuation,
      ...draggableBands(goal),
      raise: (factor) => ({ attenuation: goal.attenuation / factor }),
    },
  ],
});
