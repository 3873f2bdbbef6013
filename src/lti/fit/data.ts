// What can be read off a sampled frequency response without a model.
import type { Complex, ComplexMatrix } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { complexSvd } from '../../linalg/svd';
import type { Samples } from '../irrational/samples';

/** A transfer matrix at rising frequencies above 0, in radians per time unit. */
export interface FrequencyData {
  readonly frequencies: readonly number[];
  readonly values: readonly ComplexMatrix[];
}

export const dataOf = ({ frequencies, real, imaginary }: Samples): FrequencyData => {
  const [re, im] = [real.flat(), imaginary.flat()];
  return {
    frequencies,
    values: frequencies.map((_, k) => ({
      rows: real.length,
      cols: real[0].length,
      re: Float64Array.from(re, (entry) => entry[k]),
      im: Float64Array.from(im, (entry) => entry[k]),
    })),
  };
};

export const pick = (
  { frequencies, values }: FrequencyData,
  kept: readonly number[],
): FrequencyData => ({
  frequencies: kept.map((k) => frequencies[k]),
  values: kept.map((k) => values[k]),
});

export const scalar = ({ re, im }: Complex): ComplexMatrix => ({
  rows: 1,
  cols: 1,
  re: Float64Array.of(re),
  im: Float64Array.of(im),
});

/** The response from one input to one output, by its index among the entries, row by row. */
export const entryOf = ({ frequencies, values }: FrequencyData, entry: number): FrequencyData => ({
  frequencies,
  values: values.map(({ re, im }) => scalar({ re: re[entry], im: im[entry] })),
});

/** The Frobenius norm of Σ factors[k] · terms[k]. */
export function sizeOf(terms: readonly ComplexMatrix[], factors: readonly number[] = [1]): number {
  let sum = 0;
  for (let e = 0; e < terms[0].re.length; e++) {
    let [re, im] = [0, 0];
    for (let k = 0; k < terms.length; k++) {
      re += factors[k] * terms[k].re[e];
      im += factors[k] * terms[k].im[e];
    }
    sum += re * re + im * im;
  }
  return Math.sqrt(sum);
}

export const middle = (values: readonly number[]) =>
  Float64Array.from(values).sort()[values.length >> 1];

/** The size of the noise at each sample: the median, near it, of the distance from the neighbours' chord. */
export function scatterOf({ frequencies: w, values }: FrequencyData): number[] {
  const gaps = range(Math.max(w.length - 2, 0), 1).map((k) => {
    const share = (w[k] - w[k - 1]) / (w[k + 1] - w[k - 1]);
    return sizeOf(values.slice(k - 1, k + 2), [share - 1, 1, -share]);
  });
  const sizes = values.map((value) => sizeOf([value]));
  const shares = gaps.map((gap, k) => gap / sizes[k + 1] || 0);
  const near = (list: number[], k: number) => middle(list.slice(Math.max(k - 8, 0), k + 7)) ?? 0;
  // On a steep slope, the larger values to one side would pass for noise.
  return sizes.map((size, k) => {
    const local = Math.max(size, ((sizes[k - 1] ?? size) * (sizes[k + 1] ?? size)) ** 0.5);
    return Math.min(near(gaps, k), near(shares, k) * local || 0);
  });
}

/** Noise below this share of the response does not lower a sample's weight. */
const CLEAN = 0.03;

/** What an error at each sample is compared with: the response's size, or more where it is noisy. */
export function yardsticksOf(samples: FrequencyData): number[] {
  const sizes = samples.values.map((value) => sizeOf([value]));
  const least = 1e-30 * sizes.reduce((a, b) => Math.max(a, b)) || 1;
  return scatterOf(samples).map((noise, k) => Math.hypot(sizes[k], noise / CLEAN, least));
}

/** The indices of at most `most` samples, evenly spread by the change of frequency or of response. */
export function tellingSamples(samples: FrequencyData, most: number): number[] {
  const { frequencies, values } = samples;
  let kept = range(frequencies.length);
  if (kept.length <= most) return kept;
  const [yardsticks, last] = [yardsticksOf(samples), kept.length - 1];
  for (let step = Math.log(frequencies[last] / frequencies[0]) / most; kept.length > most;) {
    let before = 0;
    kept = range(last + 1).filter((k) => {
      const moved =
        Math.log(frequencies[k] / frequencies[before]) > step ||
        sizeOf([values[k], values[before]], [1, -1]) > 4 * step * yardsticks[k];
      if (moved) before = k;
      return moved || k === 0 || k === last;
    });
    step *= Math.max(1.05, Math.sqrt(kept.length / most));
  }
  return kept;
}

export const thinned = (data: FrequencyData, most: number): FrequencyData =>
  pick(data, tellingSamples(data, most));

/** The first entry's phase in radians, without jumps. It follows a dead time across sparse samples. */
export function unwrappedPhase({ frequencies: w, values }: FrequencyData): number[] {
  const phases: number[] = [];
  values.forEach(({ re, im }, k) => {
    const angle = Math.atan2(im[0], re[0]);
    const lag = k === 0 ? 0 : phases[k - 1] - phases[0];
    const drift = lag < -2 * Math.PI ? lag * (w[k] / w[k - 1] - 1) : 0;
    const expected = k === 0 ? angle : phases[k - 1] + drift;
    phases.push(angle + 2 * Math.PI * Math.round((expected - angle) / (2 * Math.PI)));
  });
  return phases;
}

/** The slope of the least-squares line through the points. */
function slopeOf(x: readonly number[], y: readonly number[]): number {
  const centre = x.reduce((sum, value) => sum + value / x.length, 0);
  const moment = (of: (k: number) => number) =>
    x.reduce((sum, value, k) => sum + (value - centre) * of(k), 0);
  return moment((k) => y[k]) / moment((k) => x[k] - centre) || 0;
}

/** How the singular values grow with frequency, in decades per decade, over the octave at one end. */
export function endSlopes(samples: FrequencyData, end: 'low' | 'high'): number[] {
  const all = samples.frequencies;
  const inward = end === 'low' ? range(all.length) : range(all.length).reverse();
  const near = inward.filter((k, n) => n < 5 || Math.abs(Math.log2(all[k] / all[inward[0]])) <= 1);
  const { frequencies, values } = pick(samples, near.slice(0, 2000));
  const gains = values.map((value) => complexSvd(value).sigma);
  return range(gains[0].length).map((i) =>
    slopeOf(
      frequencies.map(Math.log),
      gains.map((sigma) => Math.log(sigma[i] + 1e-14 * sigma[0])),
    ),
  );
}

/**
 * A dead time that would explain the first entry's phase. By Bode's relation a system without one has
 * about 90° for each unit of its gain's slope; the rest is fitted by a line in the frequency.
 */
export function likelyDelay(samples: FrequencyData): number {
  const sizes = samples.values.map((value) => sizeOf([value]));
  const [w, phases] = [samples.frequencies, unwrappedPhase(samples)];
  const logs = [w.map(Math.log), sizes.map(Math.log)];
  const reach = Math.max(2, w.length >> 5);
  // Past the point where the gain sinks into noise, the phase says nothing.
  const last = Math.max(
    4,
    scatterOf({ frequencies: w, values: sizes.map((re) => scalar({ re, im: 0 })) })
      .map((noise, k) => noise < 0.2 * sizes[k])
      .lastIndexOf(true),
  );
  const excess = phases.slice(0, last + 1).map((phase, k) => {
    const [x, y] = logs.map((list) => list.slice(Math.max(k - reach, 0), k + reach + 1));
    return phase - (Math.PI / 2) * slopeOf(x, y);
  });
  return Math.max(0, -slopeOf(w.slice(0, excess.length), excess));
}
