// Signs, in the data itself, that a response was misread or cannot be trusted.
import { range } from '../../linalg/matrix';
import { endSlopes, scatterOf, sizeOf, type FrequencyData } from '../../lti/fit/data';
import { lagsOf } from './loop';
import type { Facts } from './measuredPlant';

export function doubtsAbout(data: FrequencyData, facts: Facts): string[] {
  const { values } = data;
  const sizes = values.map((value) => sizeOf([value]));
  const rough = scatterOf(data).filter((noise, k) => noise > 0.3 * sizes[k]).length;
  const doubts = [
    rough > 0.05 * values.length &&
      `At ${rough} frequencies the response jumps from one sample to the next: it is noise there, or too sparse. Crop that range, or measure it again.`,
  ];
  if (values[0].re.length === 1) {
    const { sign, lags } = lagsOf(data, facts.integrators);
    const lead = range(lags.length).filter((k) => lags[k] < lags[0] - 1).length > lags.length / 8;
    const grows = sizes[sizes.length - 1] > 2 * sizes[0];
    const settled = Math.abs(endSlopes(data, 'low')[0] + facts.integrators) < 0.35;
    doubts.push(
      lead &&
        grows &&
        'Gain and phase both rise, as few plants’ do. Were the instrument’s channels swapped?',
      lead &&
        !grows &&
        facts.unstablePoles === 0 &&
        'The phase rises while the gain does not. Either the file counts a lag as positive, or the plant has unstable poles.',
      sign < 0 !== Boolean(facts.flip) &&
        facts.unstablePoles % 2 === 0 &&
        'The gain at low frequency is negative. If the measurement includes the minus sign of the feedback, flip the sign.',
      !settled &&
        'The slope of the gain at the lowest frequencies does not match the number of integrators. Check that number, or measure from lower down.',
    );
  }
  return doubts.filter((doubt) => doubt !== false);
}
