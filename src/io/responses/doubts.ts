// Signs, in the data itself, that a response was misread or cannot be trusted.
import { endSlopes, scatterOf, sizeOf, type FrequencyData } from '../../lti/fit/data';
import { lagsOf } from './loop';
import type { Facts } from './measuredPlant';

export interface Doubt {
  readonly text: string;
  /** The choice that would remove it, if it is changed. */
  readonly remedy?: 'invert' | 'lag' | 'flip';
}

function* scalarDoubts(data: FrequencyData, facts: Facts): Generator<Doubt> {
  const { sign, lags } = lagsOf(data, facts.integrators);
  const leads = lags.filter((lag) => lag < lags[0] - 1).length > lags.length / 8;
  const [first, last] = [0, lags.length - 1].map((k) => sizeOf([data.values[k]]));
  if (leads && last > 2 * first) {
    const text =
      'Gain and phase both rise, which is rare in a plant. Were the instrument’s channels swapped?';
    yield { text, remedy: 'invert' };
  } else if (leads && facts.unstablePoles === 0) {
    const text =
      'The phase rises while the gain does not. Either the file counts a lag as positive, or the plant has unstable poles.';
    yield { text, remedy: 'lag' };
  }
  if (sign < 0 !== Boolean(facts.flip) && facts.unstablePoles % 2 === 0) {
    const text =
      'The gain at low frequency is negative. If the measurement includes the minus sign of the feedback, flip the sign.';
    yield { text, remedy: 'flip' };
  }
  if (Math.abs(endSlopes(data, 'low')[0] + facts.integrators) > 0.35) {
    yield {
      text: 'The slope of the gain at the lowest frequencies does not match the number of integrators. Check that number, or measure from lower down.',
    };
  }
}

export function doubtsAbout(data: FrequencyData, facts: Facts): Doubt[] {
  const { values } = data;
  const rough = scatterOf(data).filter((noise, k) => noise > 0.3 * sizeOf([values[k]])).length;
  const text = `At ${rough} frequencies the response jumps from one sample to the next: it is noise there, or too sparse. Crop that range, or measure it again.`;
  return [
    ...(rough > 0.05 * values.length ? [{ text }] : []),
    ...(values[0].re.length === 1 ? scalarDoubts(data, facts) : []),
  ];
}
