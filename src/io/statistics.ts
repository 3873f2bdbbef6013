export function mean(values: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k];
  return sum / values.length;
}

export const median = (values: Float64Array): number => values.toSorted()[values.length >> 1];

export const differences = (values: Float64Array): Float64Array =>
  values.subarray(1).map((value, k) => value - values[k]);

/** The values that are not NaN. */
export const present = (values: Float64Array): Float64Array =>
  values.some(Number.isNaN) ? values.filter((value) => !Number.isNaN(value)) : values;

/** The least and the greatest value. NaN is passed over. */
export function extent(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  return [low, high];
}

/** How often a value differs from the one before. NaN is passed over. */
export function countChanges(values: Float64Array): number {
  let [count, last] = [0, NaN];
  for (let k = 0; k < values.length; k++) {
    if (values[k] > last || values[k] < last) count++;
    if (!Number.isNaN(values[k])) last = values[k];
  }
  return count;
}

/** Pearson's coefficient, or 0 where one of the two is constant. */
export function correlation(a: Float64Array, b: Float64Array): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let [ab, aa, bb] = [0, 0, 0];
  for (let k = 0; k < a.length; k++) {
    ab += (a[k] - meanA) * (b[k] - meanB);
    aa += (a[k] - meanA) ** 2;
    bb += (b[k] - meanB) ** 2;
  }
  return ab / Math.sqrt(aa) / Math.sqrt(bb) || 0;
}

/** The usual interval between rising times: the median of those that are not zero. */
export const usualInterval = (times: Float64Array): number =>
  median(differences(times).filter((interval) => interval > 0));

/** The sum of the squared distances from the mean. */
export function spreadOf(values: Float64Array): number {
  const level = mean(values);
  return values.reduce((sum, value) => sum + (value - level) ** 2, 0);
}
