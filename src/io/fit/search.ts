// Finds each model's best point among the many local minima that a dead time brings.
import { range } from '../../linalg/matrix';
import { MODEL_TYPES, type ModelType } from './forms';
import { clampTo } from './leastSquares';
import { OutputError, type Point } from './outputError';
import type { Samples } from './samples';

const ROUGH = 1e-4;

/** `count` logarithms, evenly from that of `low` to that of `high`. */
const logarithms = (low: number, high: number, count: number) =>
  range(count).map((k) => Math.log(low) + (k * Math.log(high / low)) / (count - 1));

/** Dead times to try: closer together when they are short, and the more often the input moves. */
function delaysOf({ interval, duration, input }: Samples): number[] {
  const finest = duration / Math.min(20 + 4 * input.times.length, 400);
  const delays = [0];
  for (let delay = interval; delay < 0.7 * duration;) {
    delays.push(delay);
    delay += Math.max(interval, Math.min(delay / 2, Math.max(finest, delay / 30)));
  }
  return delays;
}

const cheapest = <T extends { cost: number }>(items: readonly T[], count: number) =>
  items.toSorted((a, b) => a.cost - b.cost || 0).slice(0, count);

/** From a row of groups of points, the best of each of the `count` deepest valleys along it. */
function valleys(error: OutputError, groups: readonly Point[][], count: number): Point[] {
  const profile = groups.map((group) => {
    const points = group.map((point) => clampTo(error.box, point));
    return cheapest(
      points.map((x) => ({ x, cost: error.cost(x) })),
      1,
    )[0];
  });
  const floors = profile.filter(
    ({ cost }, k) => !(profile[k - 1]?.cost <= cost) && !(profile[k + 1]?.cost < cost),
  );
  return cheapest(floors, count).map(({ x }) => x);
}

/** Refines each start, then looks along the dead time for a deeper valley than the best one's. */
function bestFrom(error: OutputError, starts: readonly Point[]): Point {
  const [best] = cheapest(
    starts.map((start) => error.refine(start, ROUGH)),
    1,
  );
  const shifted = delaysOf(error.samples).map((delay) => [best.x.with(0, delay)]);
  const others = valleys(error, shifted, 2).filter((point) => error.cost(point) < 1.5 * best.cost);
  return cheapest([best, ...others.map((start) => error.refine(start, ROUGH))], 1)[0].x;
}

export function searchFirstOrder(samples: Samples, atRest: boolean): Point {
  const error = new OutputError('first-order', samples, atRest);
  const lags = logarithms(samples.interval, samples.duration, 6);
  const grid = delaysOf(samples).map((delay) => lags.map((lag) => [delay, lag]));
  return bestFrom(error, valleys(error, grid, 3));
}

type Found = Record<ModelType, Point>;

/** Where to start each model: from the simpler ones, with part of their dead time made a lag. */
function startsOf(error: OutputError, found: Found): Point[] {
  const { interval, duration } = error.samples;
  const [delay, logLag] = found['first-order'];
  const lag = Math.exp(logLag);
  const twoLags = (share: number): Point => {
    const moved = Math.max(share * delay, 0.02 * lag);
    const ratio = (moved * lag) / (moved + lag) ** 2;
    return [delay - moved, Math.log(lag + moved), Math.log(ratio)];
  };
  const resonances = () => {
    const grid = logarithms(interval / 2, duration / 2, 40).map((time) =>
      [0.07, 0.4].flatMap((zeta) =>
        [0, delay - Math.exp(time)].map((shorter) => [shorter, time, Math.log(zeta)]),
      ),
    );
    return valleys(error, grid, 2);
  };
  const anyLag = (ratios: readonly number[], longest: number) => {
    const grid = logarithms(interval, duration, 10).map((time) =>
      ratios.flatMap((ratio) =>
        [0, longest / 2, longest].map((shorter) => [shorter, time, Math.log(ratio)]),
      ),
    );
    return valleys(error, grid, 2);
  };
  switch (error.type) {
    case 'first-order':
      return [found['first-order']];
    case 'integrating':
      return [[delay]];
    case 'second-order':
      return [twoLags(0.2), twoLags(0.9)];
    case 'underdamped':
      return [
        [found['second-order'][0], found['second-order'][1] - Math.LN2, -0.3],
        ...resonances(),
      ];
    case 'integrating-lag':
      return [[delay, logLag], ...anyLag([1], found.integrating[0])];
    case 'second-order-zero':
      return [found['second-order'], ...anyLag([0.03, 0.2], delay)];
    case 'underdamped-zero':
      return [found.underdamped, ...resonances()];
    case 'integrating-zero':
      return [found['integrating-lag'], ...anyLag([1], found.integrating[0])];
  }
}

export function searchAll(samples: Samples, atRest: boolean): Found {
  const found = { 'first-order': searchFirstOrder(samples, atRest) } as Found;
  for (const type of MODEL_TYPES) {
    const error = new OutputError(type, samples, atRest);
    found[type] ??= bestFrom(error, startsOf(error, found));
  }
  return found;
}
