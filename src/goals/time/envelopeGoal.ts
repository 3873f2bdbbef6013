import { InputError } from '../../lti/inputError';
import type { Channel } from '../../loop/channel';
import { optional, required, type Values } from '../../loop/fields';
import { TimeResponse, type TestSignal } from '../../loop/timeResponse';
import { rescaled } from '../../optim/pieces';
import type { Measurement, Reading } from '../goalType';
import type { TimePicture, TimeSource } from '../pictures';
import { fencesOf, largestExcursion, pairings, type Pairing } from './excursions';

export const HORIZON_FIELD = { horizon: required('positive', 'Horizon', { unit: 'time' }) };

export const ENVELOPE_FIELDS = {
  ...HORIZON_FIELD,
  upper: optional('envelope', 'Upper limit'),
  lower: optional('envelope', 'Lower limit'),
  coupling: optional('positive', 'Cross-coupling at most', {
    advanced: true,
    help: 'With several inputs and as many outputs: the limit on each output that should not respond.',
  }),
};

type Envelope = Values<typeof ENVELOPE_FIELDS>;

export const EXCURSION: Reading = { label: 'Excursion', limit: 0 };

export function envelopePicture(
  goal: Envelope & { to: string[] },
  source: TimeSource,
): TimePicture {
  const { to, horizon, upper = [], lower = [], coupling } = goal;
  return { kind: 'time', source, to, horizon, upper, lower, coupling, editable: true };
}

/**
 * Makes an envelope ready. Its ratio is 1 + excursion/size, where the size is the envelope's
 * largest level, so that leaving it by a tenth counts like a gain a tenth over its limit.
 */
export function prepareEnvelope(
  { horizon, upper = [], lower = [], coupling }: Envelope,
  signal: TestSignal,
) {
  const main = [...fencesOf(upper, 1, horizon), ...fencesOf(lower, -1, horizon)];
  if (main.length === 0) {
    throw new InputError(
      'the envelope sets no limit within the horizon. Add a corner to "upper" or "lower", or lengthen "horizon".',
      { field: 'upper' },
    );
  }
  const cross = coupling
    ? ([1, -1] as const).flatMap((sign) => fencesOf([[0, sign * coupling]], sign, horizon))
    : [];
  const corners = [...upper, ...lower];
  const size = Math.max(...corners.map(([, level]) => Math.abs(level))) || 1;
  const times = [horizon, ...corners.map(([t]) => t).filter((t) => t > 0)];
  return {
    frequencies: [4 / Math.max(...times), 4 / Math.min(...times)],
    measure(channel: Channel): Measurement {
      const response = new TimeResponse(channel, signal, horizon);
      const fences = (pair: Pairing) => (pair.cross ? cross : main);
      const found = largestExcursion(response, pairings(channel.system), fences, horizon);
      const pieces = rescaled(found.pieces, 1 / size, 1);
      return { ...found, ratio: 1 + found.value / size, met: found.value <= 0, pieces };
    },
  };
}
