// The peaks of a criterion on a loop with dead times or parts, where no algebraic test applies
// (Apkarian and Noll, "Structured H∞-control of infinite dimensional systems", section 5).
import type { Complex } from '../../linalg/complex';
import { mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { SAFETY } from '../../lti/frequency/polygon';
import { magnitudeBound, ripplePeaks } from '../../lti/frequency/ripple';
import { InputError } from '../../lti/inputError';
import { longestLag, measuredRange, totalLag } from '../../lti/irrational/part';
import type { System } from '../../lti/system';
import type { Channel } from '../../loop/channel';
import type { Band } from '../../loop/fields';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import { once } from '../../optim/pieces';
import type { Criterion } from './criterion';
import { MAX_PEAKS, scan } from './scan';
import type { Stretch } from './stretches';

/** The most values that one verification may add to its grid. */
const MAX_REFINEMENTS = 6000;
/** A noisy measurement is read at every sample wherever the criterion is above this share of its peak. */
const NEAR_THE_TOP = 0.7;

/** The grid on which a peak was verified. */
export interface Verification {
  readonly nodes: readonly number[];
  /** Whether the criterion is below (1 + tolerance) times the peak between all of them. */
  readonly verified: boolean;
}

/** The parts of the bands for which a system has data. */
export function knownBands(bands: readonly Band[], system: System): readonly Band[] {
  const range = measuredRange(system);
  if (!range) return bands;
  const known = bands
    .map(([low, high]) => [Math.max(low, range[0]), Math.min(high ?? Infinity, range[1])] as Band)
    .filter(([low, high]) => high !== null && low <= high);
  if (known.length > 0) return known;
  const [low, high] = range.map((at) => Number(at.toPrecision(3)));
  throw new InputError(
    low > high
      ? 'the measured responses have no frequency in common. Measure them over the same range.'
      : `its band lies outside the measured range, which is ${low} to ${high} in radians. Move the band.`,
    { field: 'band' },
  );
}

/** The rest of the bands, where only a measurement's asymptotes say what happens. */
export function unknownBands(bands: readonly Band[], system: System): Band[] {
  const [from, to] = measuredRange(system) ?? [0, Infinity];
  return bands.flatMap(([low, high]): Band[] => [
    ...(low < from ? [[low, Math.min(from, high ?? from)] as Band] : []),
    ...((high ?? Infinity) > to ? [[Math.max(low, to), high] as Band] : []),
  ]);
}

export class GridSearch {
  private readonly lag: number;

  /** `f` is the criterion on the channel, and `roots` are the points near which it changes. */
  constructor(
    private readonly criterion: Criterion,
    private readonly channel: Channel,
    private readonly f: (frequency: number) => number,
    private readonly roots: readonly Complex[],
  ) {
    this.lag = totalLag(channel.system);
  }

  /**
   * The refined peaks on one stretch. A thorough search follows the ripple of all dead times
   * together, and a quick one that of the longest, which is by far the larger, over a few
   * periods and about the `hints`.
   */
  peaks(stretch: Stretch, hints: readonly number[], thorough: boolean): Maximum[] {
    const { f, lag } = this;
    const nodes = this.withNoisySamples(this.nodes(stretch, hints));
    if (lag === 0) return scan(f, nodes);
    const spacing = thorough ? 0.5 / lag : 1 / Math.max(longestLag(this.channel.system), lag / 2);
    const limits = thorough ? { strides: 600, peaks: 48 } : { strides: 12, peaks: MAX_PEAKS };
    const peaks = ripplePeaks(f, this.ceiling(), nodes, { spacing, ...limits });
    for (const hint of hints) {
      const around = [hint - spacing, hint, hint + spacing];
      const inside = around[0] > stretch.from && around[2] < stretch.to;
      if (inside && peaks.every(({ position }) => Math.abs(position - hint) > 2 * spacing))
        peaks.push(...localMaxima(f, around, 1));
    }
    return peaks;
  }

  /** The peaks on a measurement's asymptotes. No claim rests on them, but tuning must not hide one there. */
  extrapolatedPeaks(stretches: readonly Stretch[]): Maximum[] {
    return stretches
      .flatMap((stretch) => this.peaks(stretch, [], false))
      .filter(({ position }) => !measuredRange(this.channel.system)?.includes(position));
  }

  /**
   * Refines the grid until lemma 3 holds on every interval: with L a bound on the slope, f stays
   * below `level` if L·(b − a) < 2·level − f(a) − f(b). L comes from the parabola through the ends
   * and the middle. Also returns the frequencies at which it met a value above `peak`.
   */
  verify(stretches: readonly Stretch[], peak: number, hints: readonly number[]) {
    const level = peak + this.channel.dynamics.tolerance * Math.abs(peak);
    const [nodes, higher] = [[] as number[], [] as Maximum[]];
    let spare = MAX_REFINEMENTS;
    const sample = (position: number): Maximum => {
      const found = { position, value: this.f(position), atEdge: false };
      if (found.value > peak + 1e-7 * Math.abs(peak)) higher.push(found);
      return found;
    };
    const cover = (a: Maximum, b: Maximum): void => {
      const [low, high] = [a.position, b.position];
      const middle = low > 0 ? Math.sqrt(low * high) : high / 2;
      const ripples = (high - low) * this.lag > 2;
      const isBelow = (...heights: number[]) => {
        const [x, m, y] = heights;
        return SAFETY * (Math.abs(y - x) + 2 * Math.abs(x + y - 2 * m)) < 2 * level - x - y;
      };
      const done = spare < 0 || higher.length > 0 || high - low < 1e-12 * high;
      if (done || (ripples && isBelow(...[low, middle, high].map(this.ceiling())))) return;
      const m = sample(middle);
      if (!ripples && isBelow(a.value, m.value, b.value)) return;
      spare--;
      cover(a, m);
      nodes.push(middle);
      cover(m, b);
    };
    for (const stretch of stretches) {
      const samples = this.channel.system.parts?.flatMap(({ part }) => part.measured ?? []) ?? [];
      const grid = this.nodes(stretch, [...hints, ...samples]).map(sample);
      grid.forEach((point, k) => {
        if (k > 0 && peak !== 0) cover(grid[k - 1], point);
        nodes.push(point.position);
      });
    }
    const worst = higher.sort((a, b) => b.value - a.value).slice(0, 8);
    const verification: Verification = { nodes, verified: spare >= 0 && higher.length === 0 };
    return { verification, higher: worst.map(({ position }) => position) };
  }

  private nodes({ from, to }: Stretch, hints: readonly number[]): number[] {
    const { system, dynamics } = this.channel;
    const resolved = system.parts?.flatMap(({ part }) => part.nodes) ?? [];
    const known = [...dynamics.winding().nodes, ...resolved, ...hints];
    return mergeNodes(
      resolvingGrid(this.roots, from, to, 0.7),
      known.filter((at) => at > from && at < to),
    );
  }

  private withNoisySamples(nodes: number[]): number[] {
    const { parts = [] } = this.channel.system;
    const samples = parts.flatMap(({ part }) => (part.noisy && part.measured) || []);
    if (!samples.some((at) => at > nodes[0] && at < nodes[nodes.length - 1])) return nodes;
    const values = nodes.map((at) => this.f(at));
    const floor = NEAR_THE_TOP * values.reduce((a, b) => Math.max(a, b));
    let next = 0;
    const matters = (at: number) => {
      while (nodes[next] < at) next++;
      return Math.max(values[next - 1], values[next]) >= floor;
    };
    return mergeNodes(nodes, mergeNodes(samples, []).filter(matters));
  }

  /** A bound on the criterion over all phases of the dead times. */
  private readonly ceiling = once(() => {
    const { criterion } = this;
    const bound = magnitudeBound(this.channel.system);
    return (frequency: number): number => {
      const parts = bound(frequency);
      if (!parts || !criterion.ceiling) return Infinity;
      const bySizes = criterion.ceiling(parts.whole, frequency);
      // Sizes lose the phases between entries, which matters most where the ripple has died away.
      if (!criterion.isNorm || parts.whole.re.length === 1) return bySizes;
      return Math.min(
        bySizes,
        criterion.value(parts.undelayed, frequency) + criterion.ceiling(parts.ripple, frequency),
      );
    };
  });
}
