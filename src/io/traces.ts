/** A curve to draw. */
export interface Trace {
  readonly t: Float64Array;
  readonly values: Float64Array;
}

const COLUMNS = 1000;

/** The least and greatest value in each of a thousand stretches: all that a screen can show. */
export function traceOf(t: Float64Array, values: Float64Array): Trace {
  const size = Math.ceil(t.length / COLUMNS);
  const rows: number[] = [];
  for (let start = 0; start < t.length; start += size) {
    let [low, high] = [-1, -1];
    for (let k = start; k < Math.min(start + size, t.length); k++) {
      if (Number.isNaN(values[k])) continue;
      if (low < 0 || values[k] < values[low]) low = k;
      if (high < 0 || values[k] > values[high]) high = k;
    }
    if (low >= 0) rows.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  const take = (list: Float64Array) => Float64Array.from(rows, (k) => list[k]);
  return { t: take(t), values: take(values) };
}
