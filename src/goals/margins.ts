import { complex, modulus, over } from '../linalg/complex';
import { InputError } from '../lti/inputError';
import { minusIdentity } from '../loop/channel';
import { optional } from '../loop/fields';
import { largestGain } from './frequency/criterion';
import { BAND_FIELDS, bandsOf } from './frequency/limits';
import { PeakSearch } from './frequency/peakSearch';
import { scaledGain } from './frequency/scaledGain';
import { defineGoal, LOOP_FIELDS, type Goal } from './goalType';
import { portsAt, reciprocalAtLeast, worstOf } from './measurement';

const fields = {
  ...LOOP_FIELDS,
  gain: optional('positive', 'Gain margin', { unit: 'dB' }),
  phase: optional('positive', 'Phase margin', { unit: 'degrees' }),
  multiloop: optional('flag', 'All loops at once', {
    help: 'Otherwise one loop varies at a time, with the others closed.',
  }),
  ...BAND_FIELDS,
};

/** The gain (dB) and phase (degrees) margins that a disk margin α guarantees. */
export const guaranteed = (alpha: number): { gain: number; phase: number } => ({
  gain: alpha < 2 ? 20 * Math.log10((2 + alpha) / (2 - alpha)) : Infinity,
  phase: (360 / Math.PI) * Math.atan(alpha / 2),
});

/** The disk margin that gives both of a goal's margins. */
function requiredDisk({ gain, phase }: Goal<typeof fields>): number | undefined {
  if (gain === undefined && phase === undefined) return undefined;
  return (
    2 *
    Math.max(Math.tanh(((gain ?? 0) * Math.LN10) / 40), Math.tan(((phase ?? 0) * Math.PI) / 360))
  );
}

/** Balanced disk margins, α = 1/‖S − ½‖∞ (Seiler, Packard and Gahinet). */
export const margins = defineGoal({
  type: 'margins',
  label: 'Gain and phase margins',
  summary:
    'Disk margins: the loop stays stable when gain and phase change together within these limits.',
  group: 'Stability',
  fields,
  create: ({ control }) => ({ at: control, gain: 6, phase: 40 }),
  reading: (goal) => ({ label: 'Disk margin α', limit: requiredDisk(goal), atLeast: true }),
  prepare(goal, context) {
    const ports = portsAt(goal.at, context);
    if ((goal.phase ?? 0) >= 90) {
      throw new InputError('"phase" must be below 90 degrees.', { field: 'phase' });
    }
    const channels = context.signals.channels(goal.at);
    const together = goal.multiloop && channels.length > 1;
    const parts = (together ? [channels] : channels.map((name) => [name])).map((at) => ({
      at,
      search: new PeakSearch(together ? scaledGain : largestGain(), bandsOf(goal)),
    }));
    return {
      ports,
      frequencies: parts[0].search.frequencies,
      evaluate(loop, thorough) {
        const worst = worstOf(
          parts.map(({ at, search }) =>
            reciprocalAtLeast(
              search.run(minusIdentity(loop.channel(at, at), 0.5), thorough),
              requiredDisk(goal),
            ),
          ),
        );
        const { gain, phase } = guaranteed(worst.value);
        return {
          ...worst,
          detail: `±${gain < Infinity ? gain.toFixed(1) : '∞'} dB, ±${phase.toFixed(1)}°`,
        };
      },
    };
  },
  pictures(goal, { signals }) {
    const alpha = requiredDisk(goal);
    if (alpha === undefined || alpha >= 2) return [];
    const reach = (2 + alpha) / (2 - alpha);
    return signals.channels(goal.at).map((at) => ({
      kind: 'disk',
      at,
      centre: -(reach + 1 / reach) / 2,
      radius: (reach - 1 / reach) / 2,
      through({ re, im }) {
        const size = 2 * modulus(over(complex(1 + re, im), complex(1 - re, -im)));
        return guaranteed(Math.min(Math.max(size, 0.01), 1.9));
      },
    }));
  },
});
