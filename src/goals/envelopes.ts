import type { Corner, Values } from '../loop/fields';
import type { TestSignal } from '../loop/timeResponse';
import { CHANNEL_FIELDS, defineGoal } from './goalType';
import { portsOf, round } from './measurement';
import { ENVELOPE_FIELDS, envelopePicture, EXCURSION, prepareEnvelope } from './time/envelopeGoal';

/** `shape` gives a new goal's envelope for a settling time. */
const envelopeGoal = (
  signal: TestSignal,
  label: string,
  shape: (settled: number) => Record<'upper' | 'lower', Corner[]>,
) =>
  defineGoal({
    type: signal,
    label,
    summary: `Keeps the response to a unit ${signal} between an upper and a lower limit.`,
    group: 'Time response',
    fields: { ...CHANNEL_FIELDS, ...ENVELOPE_FIELDS },
    create({
      reference,
      output,
      frequency,
    }): Values<typeof CHANNEL_FIELDS & typeof ENVELOPE_FIELDS> {
      const settled = round(5 / frequency);
      return { from: reference, to: output, horizon: round(3 * settled), ...shape(settled) };
    },
    reading: () => EXCURSION,
    prepare(goal, context) {
      const { frequencies, measure } = prepareEnvelope(goal, signal);
      return {
        ports: portsOf(goal, context),
        frequencies,
        evaluate: (loop) => measure(loop.channel(goal.from, goal.to)),
      };
    },
    pictures: (goal) => [envelopePicture(goal, { signal, from: goal.from })],
  });

export const step = envelopeGoal('step', 'Step envelope', (settled) => ({
  upper: [
    [0, 1.1],
    [settled, 1.1],
    [settled, 1.02],
  ],
  lower: [[settled, 0.98]],
}));

export const impulse = envelopeGoal('impulse', 'Impulse envelope', (settled) => ({
  upper: [
    [0, round(6 / settled)],
    [settled, round(6 / settled)],
    [settled, round(0.3 / settled)],
  ],
  lower: [[settled, -round(0.3 / settled)]],
}));

export const ramp = envelopeGoal('ramp', 'Ramp envelope', (settled) => ({
  upper: [
    [0, round(0.1 * settled)],
    [round(3 * settled), round(3 * settled) + round(0.1 * settled)],
  ],
  lower: [
    [round(0.4 * settled), 0],
    [round(3 * settled), round(3 * settled) - round(0.4 * settled)],
  ],
}));
