import { modulus } from '../linalg/complex';
import { optional } from '../loop/fields';
import { largestGain, productAt } from './frequency/criterion';
import {
  againstTemplate,
  bandsOf,
  draggableBands,
  TEMPLATE_FIELDS,
  weightOf,
} from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { CHANNEL_FIELDS, defineGoal, type Goal, type GoalContext } from './goalType';
import { atMost, portsOf } from './measurement';
import type { DiskPicture, GainPicture, Picture } from './pictures';

export const GAIN_LIMIT_FIELDS = {
  max: optional('positive', 'At most', { unit: 'gain', help: 'Left out, the gain is minimised.' }),
  weight: optional('transfer', 'Weight', { advanced: true }),
  ...TEMPLATE_FIELDS,
};

type GainLimit = Goal<typeof GAIN_LIMIT_FIELDS>;

/** A template is a limit in itself. */
export const maxOf = ({ max, template }: GainLimit): number | undefined => max ?? (template && 1);

const weightsOf = (goal: GainLimit, context: GoalContext) => [
  ...weightOf('weight', goal.weight, context),
  ...againstTemplate(goal),
];

export const gainSearch = (goal: GainLimit, context: GoalContext): PeakSearch =>
  new PeakSearch(largestGain(weightsOf(goal, context)), bandsOf(goal));

/** The limit as a line and, for a plain limit on a scalar sensitivity, as a circle about −1. */
export function gainPictures(
  goal: GainLimit,
  source: GainPicture['source'],
  context: GoalContext,
): Picture[] {
  const [max, weights] = [maxOf(goal), weightsOf(goal, context)];
  const line: GainPicture = {
    kind: 'gain',
    source,
    side: 'upper',
    ...(max !== undefined && {
      limit: (frequency) => max / productAt(weights, frequency),
      raise: (factor) => ({ max: max * factor }),
    }),
    ...draggableBands(goal),
  };
  const plain = weights.length === 0 && !goal.band && !goal.bands;
  if (source.kind !== 'closed' || max === undefined || !plain) return [line];
  const [from, to] = [source.from, source.to].map((names) => context.signals.channels(names));
  if (from.length > 1 || to.length > 1 || from[0] !== to[0]) return [line];
  const disk: DiskPicture = {
    kind: 'disk',
    at: from[0],
    centre: -1,
    radius: 1 / max,
    through: ({ re, im }) => ({ max: 1 / Math.max(modulus({ re: re + 1, im }), 0.01) }),
  };
  return [line, disk];
}

export const gain = defineGoal({
  type: 'gain',
  label: 'Gain limit',
  summary:
    'Bounds the peak gain between any signals, on chosen bands, with a weight or a template.',
  group: 'Frequency response',
  fields: { ...CHANNEL_FIELDS, ...GAIN_LIMIT_FIELDS },
  create: ({ reference, output }) => ({ from: reference, to: output, max: 1.3 }),
  reading: (goal) => ({ label: 'Peak gain', unit: 'gain', limit: maxOf(goal) }),
  prepare(goal, context) {
    const search = gainSearch(goal, context);
    return {
      ports: portsOf(goal, context),
      frequencies: search.frequencies,
      evaluate: (loop, thorough) =>
        atMost(search.run(loop.channel(goal.from, goal.to), thorough), maxOf(goal)),
    };
  },
  pictures: (goal, context) =>
    gainPictures(goal, { kind: 'closed', from: goal.from, to: goal.to }, context),
});
