import { optional, type Corner } from '../loop/fields';
import { inverseGain, largestGain, productAt } from './frequency/criterion';
import { againstTemplate, bandsOf, draggableBands, requireOneOf } from './frequency/limits';
import { TEMPLATE_FIELDS, weightOf } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { defineGoal, LOOP_FIELDS, type Goal, type GoalContext } from './goalType';
import { atMost, portsAt, round } from './measurement';

const fields = {
  ...LOOP_FIELDS,
  gain: optional('transfer', 'Gain', { help: 'A number or an expression in s, such as 0.5/s.' }),
  ...TEMPLATE_FIELDS,
};

const weightsOf = (goal: Goal<typeof fields>, context: GoalContext) => [
  ...weightOf('gain', goal.gain, context, true),
  ...againstTemplate(goal),
];

/** The limit times a factor, kept as one number in front of an expression. */
function raised(gain: string | number, factor: number): string | number {
  if (typeof gain === 'number') return gain * factor;
  const [, before = '1', rest = gain] = /^([\d.]+(?:e[+-]?\d+)?)\*\(([^()]*)\)$/.exec(gain) ?? [];
  return `${Number((Number(before) * factor).toPrecision(4))}*(${rest})`;
}

const loopGainGoal = (side: 'lower' | 'upper', type: string, label: string, summary: string) =>
  defineGoal({
    type,
    label,
    summary,
    group: 'Loop shape',
    fields,
    create({ control, frequency }) {
      const at = side === 'lower' ? [0.02, 0.2] : [5, 50];
      return {
        at: control,
        template: at.map((k): Corner => [round(k * frequency), (side === 'lower' ? 0.5 : 2) / k]),
      };
    },
    reading: () => ({ label: side === 'lower' ? 'Limit over gain' : 'Gain over limit', limit: 1 }),
    prepare(goal, context) {
      requireOneOf(goal, 'template', 'gain');
      requireOneOf(goal, 'band', 'bands', 'template');
      const criterion = side === 'lower' ? inverseGain : largestGain;
      const search = new PeakSearch(criterion(weightsOf(goal, context)), bandsOf(goal));
      return {
        ports: portsAt(goal.at, context),
        frequencies: search.frequencies,
        evaluate: (loop, thorough) => atMost(search.run(loop.loopGain(goal.at), thorough), 1),
      };
    },
    pictures(goal, context) {
      const weights = weightsOf(goal, context);
      return [
        {
          kind: 'gain',
          source: { kind: 'loop', at: goal.at },
          side,
          limit: (frequency) => 1 / productAt(weights, frequency),
          raise: (factor) => ({ gain: raised(goal.gain ?? 1, factor) }),
          ...draggableBands(goal),
        },
      ];
    },
  });

export const minLoopGain = loopGainGoal(
  'lower',
  'minLoopGain',
  'Minimum loop gain',
  'Keeps the smallest singular value of the open loop above a line, for performance at low frequency.',
);

export const maxLoopGain = loopGainGoal(
  'upper',
  'maxLoopGain',
  'Maximum loop gain',
  'Keeps the largest singular value of the open loop below a line, for roll-off at high frequency.',
);
