// A measured response as a part: interpolated between its samples, and continued beyond them.
import { argument, complex, complexZeros, exponential, modulus } from '../../linalg/complex';
import { times, type Complex, type ComplexMatrix } from '../../linalg/complex';
import { multiply, range, tabulate, transpose } from '../../linalg/matrix';
import { svd } from '../../linalg/svd';
import { dataOf, endSlopes, entryOf, unwrappedPhase, type FrequencyData } from '../fit/data';
import { counted } from '../inputError';
import { declaredPoles, keepingAxis, magnitudes, type Declared, type Part } from './part';
import type { Samples } from './samples';

/** A sweep skips the samples that lie this close, in log gain and phase, to a line between others. */
const RESOLUTION = 0.06;
/** The gain, as a logarithm, that stands for zero. */
const NOTHING = -600;

/** The number of poles at s = 0 that the slopes of the singular values at the lowest frequencies show. */
export const likelyIntegrators = (data: FrequencyData): number =>
  endSlopes(data, 'low').reduce((sum, slope) => sum + Math.max(0, Math.round(-slope)), 0);

/** A piecewise cubic through the points that has no overshoot between them (Fritsch and Butland). */
function monotoneCubic(x: readonly number[], y: readonly number[]) {
  const chords = x.slice(1).map((to, k) => (y[k + 1] - y[k]) / (to - x[k]));
  const slopes = x.map((_, k) => {
    const [a, b] = [chords[k - 1] ?? chords[k], chords[k] ?? chords[k - 1]];
    return a * b > 0 ? (2 * a * b) / (a + b) : 0;
  });
  /** At the share t of the way from point k to the next. */
  return (k: number, t: number) => {
    const bend = (1 - t) * (slopes[k] - chords[k]) - t * (slopes[k + 1] - chords[k]);
    return y[k] + (x[k + 1] - x[k]) * t * (chords[k] + (1 - t) * bend);
  };
}

/** The indices of the samples that show the course of all these curves (Douglas and Peucker). */
function outline(x: readonly number[], curves: readonly (readonly number[])[]): number[] {
  const kept = [0];
  for (const ends = [x.length - 1]; ends.length > 0;) {
    const [from, to] = [kept[kept.length - 1], ends[ends.length - 1]];
    const strays = (y: readonly number[]) => {
      const slope = (y[to] - y[from]) / (x[to] - x[from]);
      for (let k = from + 1; k < to; k++)
        if (Math.abs(y[k] - y[from] - slope * (x[k] - x[from])) > RESOLUTION) return true;
      return Math.abs(y[to] - y[from]) > 1;
    };
    if (to > from + 1 && (x[to] - x[from] > 1.2 || curves.some(strays)))
      ends.push((from + to) >> 1);
    else kept.push(...ends.splice(-1));
  }
  return kept;
}

/** Whether more than a few samples stand out from the cubic through their neighbours. */
function isNoisy(y: readonly number[]): boolean {
  const outliers = y.filter(
    (value, k) => Math.abs(value - (4 * (y[k - 1] + y[k + 1]) - y[k - 2] - y[k + 2]) / 6) > 1e-3,
  );
  return outliers.length > y.length / 10;
}

/** j to a whole power. */
const quarterTurns = (count: number) => complex([1, 0, -1, 0][count & 3], [0, 1, 0, -1][count & 3]);

/**
 * The response beyond one end of the data, at s = x·e^{j·angle} times its frequency. Each entry is
 * s^power times a real number, plus what makes it meet the last sample and fades with the distance. With
 * `rank`, the real numbers of the steepest entries are rounded to a matrix of that rank, so that
 * noise adds no integrator.
 */
function asymptote(edge: ComplexMatrix, powers: readonly number[], rank?: number) {
  const { rows, cols } = edge;
  const level = powers.map((n, k) => times(complex(edge.re[k], edge.im[k]), quarterTurns(-n)));
  const steepest = Math.min(...powers);
  let limits = level.map(({ re }) => re);
  if (rank !== undefined && rank < Math.min(rows, cols)) {
    const isSteep = (k: number) => powers[k] === steepest;
    const { U, sigma, V } = svd(
      tabulate(rows, cols, (i, j) => (isSteep(i * cols + j) ? limits[i * cols + j] : 0)),
    );
    const kept = tabulate(rows, rank, (i, k) => U.data[i * U.cols + k] * sigma[k]);
    const { data } = multiply(
      kept,
      transpose(tabulate(cols, rank, (j, k) => V.data[j * V.cols + k])),
    );
    limits = limits.map((limit, k) => (isSteep(k) ? data[k] : limit));
  }
  return (x: number, angle = Math.PI / 2): ComplexMatrix => {
    const G = complexZeros(rows, cols);
    const fade = Math.min(x, 1 / x);
    powers.forEach((n, k) => {
      const re = limits[k] + (level[k].re - limits[k]) * fade ** 2;
      const rest = complex(re, level[k].im * fade * Math.sin(angle));
      const value = times(rest, exponential(complex(n * Math.log(x), n * angle)));
      [G.re[k], G.im[k]] = [value.re, value.im];
    });
    return G;
  };
}

/** Both asymptotes. The entries' own slopes decide, as far as the number of integrators allows. */
function asymptotes(data: FrequencyData, entries: readonly FrequencyData[], integrators: number) {
  const slopes = (end: 'low' | 'high') => entries.map((one) => Math.round(endSlopes(one, end)[0]));
  const low = slopes('low').map((n) =>
    entries.length === 1 && integrators > 0 ? -integrators : Math.max(n, -integrators),
  );
  const depth = -Math.min(...low);
  const high = slopes('high').map((n) => Math.max(Math.min(n, 0), -2));
  return [
    asymptote(data.values[0], low, depth > 0 ? Math.ceil(integrators / depth) : undefined),
    asymptote(data.values[data.values.length - 1], high),
  ];
}

/** The index of the last of the rising `list` that is at most x, and not the list's last. */
function locate(list: readonly number[], x: number): number {
  let [low, high] = [0, list.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (list[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function measuredPart(samples: Samples, declared: Declared): Part {
  const data = dataOf(samples);
  const { frequencies, values } = data;
  const { rows, cols } = values[0];
  const { unstablePoles = 0, integrators = likelyIntegrators(data) } = declared;
  const entries = range(rows * cols).map((k) => entryOf(data, k));
  const logs = frequencies.map(Math.log);
  const gains = entries.map((entry) =>
    entry.values.map((value) => Math.max(Math.log(magnitudes(value)[0]), NOTHING)),
  );
  const phases = entries.map(unwrappedPhase);
  const [gain, phase] = [gains, phases].map((curves) => curves.map((y) => monotoneCubic(logs, y)));
  const [below, above] = asymptotes(data, entries, integrators);
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];

  const at = (s: Complex): ComplexMatrix => {
    const frequency = s.re === 0 ? s.im : modulus(s);
    if (frequency < low) return below(Math.max(frequency / low, 1e-18), argument(s));
    if (frequency >= high) return above(frequency / high);
    const k = locate(frequencies, frequency);
    if (frequency === frequencies[k]) return values[k];
    const t = (Math.log(frequency) - logs[k]) / (logs[k + 1] - logs[k]);
    const G = complexZeros(rows, cols);
    for (let e = 0; e < gain.length; e++) {
      const [size, angle] = [Math.exp(gain[e](k, t)), phase[e](k, t)];
      G.re[e] = size * Math.cos(angle);
      G.im[e] = size * Math.sin(angle);
    }
    return G;
  };
  const source = declared.integrators === undefined ? 'as its first slope suggests' : 'as declared';
  const span = Math.log10(high / low);
  return {
    rows,
    cols,
    at: keepingAxis(at),
    slopes: [],
    sizes: (frequency) => magnitudes(at(complex(0, frequency))),
    poles: declaredPoles({ unstablePoles, integrators }),
    corners: [0.2, 0.5, 0.8].map((share) => low * 10 ** (share * span)),
    nodes: outline(logs, [...gains, ...phases]).map((k) => frequencies[k]),
    lag: 0,
    measured: frequencies,
    noisy: gains.some(isNoisy),
    assumptions: [
      `has ${counted(unstablePoles, 'unstable pole')}, which no measurement shows, and ${counted(integrators, 'integrator')}, ${source}`,
      'is smooth between its samples, and follows its asymptotes beyond them',
    ],
  };
}
