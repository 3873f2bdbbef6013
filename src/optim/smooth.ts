import { Metric } from './metric';
import { along, difference, inner } from './vector';

/** Minimises a small, smooth, well-scaled function by BFGS with backtracking. */
export function minimiseSmooth(
  f: (x: Float64Array) => { value: number; gradient: Float64Array },
  start: Float64Array,
  tolerance = 1e-11,
): Float64Array {
  const metric = new Metric(start.length, 1);
  let [x, here] = [start, f(start)];
  for (let iteration = 0; iteration < 200; iteration++) {
    const direction = metric.unwhiten(metric.whiten(here.gradient));
    const decrease = inner(direction, here.gradient);
    if (!(decrease > tolerance)) break;
    let length = Math.min(1, 4 / Math.sqrt(inner(direction, direction)));
    let there = f(along(x, direction, -length));
    while (!(there.value < here.value - 1e-4 * length * decrease)) {
      if ((length /= 3) < 1e-9) return x;
      there = f(along(x, direction, -length));
    }
    const next = along(x, direction, -length);
    metric.update(difference(next, x), difference(there.gradient, here.gradient));
    [x, here] = [next, there];
  }
  return x;
}
