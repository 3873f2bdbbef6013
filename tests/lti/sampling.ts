import { complex, complexZeros, exponential, times } from '../../src/linalg/complex';
import { createRandom } from '../../src/linalg/random';
import { FrequencyResponse } from '../../src/lti/frequency/response';
import { lone, systemOf } from '../designs';

export const logSpaced = (from, to, count) =>
  Array.from({ length: count }, (_, k) => from * (to / from) ** (k / (count - 1)));

export function responseOf(system, frequencies, delay = 0) {
  const response = new FrequencyResponse(system);
  const values = frequencies.map((w) => {
    const { rows, cols, re, im } = response.at(w);
    const value = complexZeros(rows, cols);
    re.forEach((_, e) => {
      const z = times(complex(re[e], im[e]), exponential(complex(0, -w * delay)));
      [value.re[e], value.im[e]] = [z.re, z.im];
    });
    return value;
  });
  return { frequencies, values };
}

/** Samples of a matrix of expressions, written as "a, b; c, d". */
export function sampled(source, frequencies) {
  const tf = source.split(';').map((row) => row.split(','));
  const widths = { y: tf.length, u: tf[0].length };
  return responseOf(systemOf(lone({ type: 'tf', tf }, { widths })), frequencies);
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
