// The frequencies at which a plot is drawn.
import { modulus, type Complex } from '../linalg/complex';
import { range } from '../linalg/matrix';
import { mergeNodes, resolvingGrid } from '../lti/frequency/grid';
import { measuredRange } from '../lti/irrational/part';
import type { System } from '../lti/system';
import type { GainCurves } from './plotData';

const PER_DECADE = 24;
/** The curves go on by this factor beyond the plot, for zooming out. */
const BEYOND = 30;
const MAX_RIPPLE_SAMPLES = 700;

export type Extent = readonly [number, number];

/** A range that holds the `anchors`, and those `roots` that lie within two decades of them. */
export function extentAround(anchors: readonly number[], roots: readonly Complex[]): Extent {
  const usable = (list: readonly number[]) => list.filter((at) => at > 0 && at < Infinity);
  const sizes = usable(roots.map(modulus)).sort((a, b) => a - b);
  const given = usable(anchors);
  const marks = given.length > 0 ? given : [sizes[Math.floor((sizes.length - 1) / 2)] ?? 1];
  const [low, high] = [Math.min(...marks), Math.max(...marks)];
  const near = sizes.filter((size) => size > low / 100 && size < high * 100);
  return [
    Math.min(low / 10, ...near.map((at) => at / 3)),
    Math.max(high * 10, ...near.map((at) => at * 3)),
  ];
}

/** A plot's range, cut to the frequencies at which a system is measured. */
export function measuredExtent(extent: Extent, system: System): Extent {
  const known = measuredRange(system);
  if (!known) return extent;
  const [low, high] = [Math.max(extent[0], known[0]), Math.min(extent[1], known[1])];
  return high > 10 * low ? [low, high] : known;
}

/** Gains without the frequencies at which a measured system only follows its asymptotes. */
export function measuredGains(curves: GainCurves, system: System): GainCurves {
  const known = measuredRange(system);
  if (!known) return curves;
  const from = curves.frequencies.findIndex((at) => at >= known[0]);
  const to = curves.frequencies.findLastIndex((at) => at <= known[1]) + 1;
  const cut = (list: Float64Array) => list.slice(from, to);
  return { frequencies: cut(curves.frequencies), values: curves.values.map(cut) };
}

/** Frequencies that resolve a system's parts. */
export const partNodes = ({ parts = [] }: System): number[] =>
  parts.flatMap(({ part }) =>
    part.measured && part.measured.length < 3000 ? part.measured : part.nodes,
  );

/** Frequencies that draw a smooth curve through every resonance of these roots. */
export function smoothGrid([low, high]: Extent, roots: readonly Complex[]): number[] {
  const [from, to] = [low / BEYOND, high * BEYOND];
  const count = Math.min(Math.ceil(PER_DECADE * Math.log10(to / from)), 600);
  const even = range(count + 1).map((k) => from * (to / from) ** (k / count));
  const resonant = roots.filter(({ re, im }) => Math.abs(re) < 0.4 * im && im > from && im < to);
  const fraction = resonant.length > 20 ? 0.6 : 0.2;
  const peaks = resonant.flatMap(({ re, im }) => {
    // An undamped root is approached only as far as a plot can show.
    const root = { re: Math.max(Math.abs(re), 1e-5 * im), im };
    return resolvingGrid([root], 0.8 * im, 1.25 * im, fraction);
  });
  return mergeNodes(even, peaks);
}

/** Adds samples that follow the ripple of a dead time, wherever `matters` at the lower neighbour. */
export function withRipples(
  grid: readonly number[],
  deadTime: number,
  matters: (frequency: number) => boolean,
): number[] {
  let spare = MAX_RIPPLE_SAMPLES;
  return grid.flatMap((from, k) => {
    const width = (grid[k + 1] ?? from) - from;
    const steps = Math.ceil(3 * width * deadTime);
    if (steps <= 1 || steps > spare || !matters(from)) return [from];
    spare -= steps;
    return range(steps).map((i) => from + (width * i) / steps);
  });
}
