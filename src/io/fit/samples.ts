import type { Series } from '../logs/series';
import { countChanges, usualInterval } from '../statistics';
import type { Steps } from './simulate';

/** A test made ready for fitting: time counts from its start, and the input from its first value. */
export interface Samples {
  readonly t: Float64Array;
  readonly y: Float64Array;
  readonly input: Steps;
  /** The usual interval, and the time from the input's first move to the end. */
  readonly interval: number;
  readonly duration: number;
}

function stepsOf(t: Float64Array, u: Float64Array, origin: number): Steps {
  const [times, levels]: number[][] = [[], []];
  for (let k = 0; k < t.length; k++) {
    if (u[k] === (k > 0 ? u[k - 1] : origin)) continue;
    times.push(t[k]);
    levels.push(u[k] - origin);
  }
  return { times: Float64Array.from(times), levels: Float64Array.from(levels) };
}

/** The first row of each bin of about `size` rows. No bin spans a gap, unless gaps are the rule. */
function binStarts(t: Float64Array, size: number): number[] {
  const longest = 3 * size * usualInterval(t);
  const byCount = (width: number) => {
    const starts = [0];
    for (let k = 1, start = 0; k < t.length; k++) {
      if (k - start >= size || t[k] - t[start] > width) starts.push((start = k));
    }
    return starts;
  };
  const starts = byCount(longest);
  return starts.length > (2 * t.length) / size ? byCount(Infinity) : starts;
}

/** The input's mean over each bin, which keeps its integral. */
function meanInput(t: Float64Array, u: Float64Array, starts: readonly number[]): Steps {
  const levels = Float64Array.from(starts, (start, bin) => {
    const end = starts[bin + 1] ?? t.length - 1;
    let area = 0;
    for (let k = start; k < end; k++) area += (u[k] - u[start]) * (t[k + 1] - t[k]);
    return u[start] + (area && area / (t[end] - t[start]));
  });
  return stepsOf(
    Float64Array.from(starts, (start) => t[start]),
    levels,
    u[0],
  );
}

/** Averages neighbours down to about `most` samples. An input with fewer moves is kept exactly. */
export function samplesOf(series: Series, most = Infinity): Samples {
  const { u, y } = series;
  const t = series.t.map((time) => time - series.t[0]);
  const starts = binStarts(t, Math.max(1, Math.ceil(t.length / most)));
  const [times, means]: number[][] = [[], []];
  starts.forEach((start, bin) => {
    let [count, sumT, sumY] = [0, 0, 0];
    for (let k = start; k < (starts[bin + 1] ?? t.length); k++) {
      if (Number.isNaN(y[k])) continue;
      count++;
      sumT += t[k];
      sumY += y[k];
    }
    if (count === 0) return;
    times.push(sumT / count);
    means.push(sumY / count);
  });
  const input = countChanges(u) <= most ? stepsOf(t, u, u[0]) : meanInput(t, u, starts);
  const at = Float64Array.from(times);
  const interval = usualInterval(at);
  const duration = Math.max(t[t.length - 1] - (input.times[0] ?? 0), interval);
  return { t: at, y: Float64Array.from(means), input, interval, duration };
}

/** At most `count` rows, from shortly before the input's first large move. */
export function excerpt(series: Series, count: number): Series {
  const { t, u, y } = series;
  if (t.length <= count) return series;
  const moves = u.map((value) => Math.abs(value - u[0]));
  const largest = moves.reduce((a, b) => Math.max(a, b));
  const first = moves.findIndex((move) => move >= largest / 4);
  const start = Math.floor(Math.min(Math.max(first - count / 10, 0), t.length - count));
  const part = (values: Float64Array) => values.subarray(start, start + count);
  return { t: part(t), u: part(u), y: part(y) };
}
