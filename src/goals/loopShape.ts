import { minusIdentity } from '../loop/channel';
import { optional, type Band } from '../loop/fields';
import { largestGain, productAt } from './frequency/criterion';
import { BAND_FIELDS, bandsOf, draggableBands, requireOneOf, weightOf } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { defineGoal, LOOP_FIELDS, type Goal, type GoalContext } from './goalType';
import { atMost, portsAt, round, worstOf } from './measurement';

const fields = {
  ...LOOP_FIELDS,
  crossover: optional('positive', 'Crossover', {
    unit: 'frequency',
    help: 'The target is then crossover/s.',
  }),
  shape: optional('transfer', 'Target', {
    advanced: true,
    help: 'An expression in s, in place of a crossover.',
  }),
  tolerance: optional('positive', 'Tolerance', {
    unit: 'gain',
    help: 'A factor; 1.5 if left out.',
  }),
  ...BAND_FIELDS,
};

type LoopShape = Goal<typeof fields>;

export const targetOf = ({ shape, crossover }: LoopShape) => shape ?? `${crossover}/s`;

const target = (goal: LoopShape, context: GoalContext, inverted: boolean) =>
  weightOf('shape', targetOf(goal), context, inverted);

/** Two decades to each side of a crossover, unless bands are given. */
export function shapeBands(goal: LoopShape): readonly Band[] {
  const { crossover, shape, band, bands } = goal;
  return crossover && shape === undefined && !band && !bands
    ? [[crossover / 100, crossover * 100]]
    : bandsOf(goal);
}

export const loopShape = defineGoal({
  type: 'loopShape',
  label: 'Loop shape',
  summary:
    'The open loop should follow a target: S stays below 1/target and T below the target, to within a tolerance.',
  group: 'Loop shape',
  fields,
  create: ({ control, frequency }) => ({ at: control, crossover: round(frequency) }),
  reading: ({ tolerance = 1.5 }) => ({ label: 'Departure', unit: 'gain', limit: tolerance }),
  prepare(goal, context) {
    requireOneOf(goal, 'crossover', 'shape');
    const searches = [false, true].map(
      (inverted) => new PeakSearch(largestGain(target(goal, context, inverted)), shapeBands(goal)),
    );
    return {
      ports: portsAt(goal.at, context),
      frequencies: goal.crossover ? [goal.crossover] : searches[0].frequencies,
      evaluate: (loop, thorough) =>
        worstOf(
          searches.map((search, k) =>
            atMost(
              search.run(minusIdentity(loop.channel(goal.at, goal.at), k), thorough),
              goal.tolerance ?? 1.5,
            ),
          ),
        ),
    };
  },
  pictures(goal, context) {
    const weights = target(goal, context, false);
    const { crossover } = goal;
    const move =
      crossover && goal.shape === undefined && ((by: number) => ({ crossover: crossover * by }));
    return [
      {
        kind: 'gain',
        source: { kind: 'loop', at: goal.at },
        side: 'target',
        limit: (frequency) => productAt(weights, frequency),
        ...draggableBands(goal),
        bands: shapeBands(goal),
        ...(move && { slide: move, raise: move }),
      },
    ];
  },
});
