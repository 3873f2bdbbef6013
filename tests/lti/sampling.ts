import { createRandom } from '../../src/linalg/random';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import { lone, systemOf } from '../designs';

export const logSpaced = (from, to, count) =>
  Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));

const copied = ({ rows, cols, re, im }) => ({ rows, cols, re: re.slice(), im: im.slice() });

/** Samples of a matrix of expressions, written as "a, b; c, d". */
export function sampled(source, frequencies) {
  const tf = source.split(';').map((row) => row.split(','));
  const widths = { y: tf.length, u: tf[0].length };
  const response = new FrequencyResponse(systemOf(lone({ type: 'tf', tf }, { widths })));
  return { frequencies, values: frequencies.map((w) => copied(response.at(w))) };
}

export function noisy({ frequencies, values }, share, seed = 1) {
  const random = createRandom(seed);
  const disturb = (value) => {
    const size = (e) => share * Math.hypot(value.re[e], value.im[e]) * Math.SQRT1_2;
    const [re, im] = [value.re, value.im].map((part) =>
      part.map((x, e) => x + size(e) * random.normal()),
    );
    return { ...value, re, im };
  };
  return { frequencies, values: values.map(disturb) };
}
