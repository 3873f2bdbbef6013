// Proves a cell's claim on whole intervals of frequency. At a probe it looks for scalings, by small
// gain and then by D-G, and strikes out the interval on which they hold.
import { once } from '../../optim/pieces';
import type { Interval } from '../lft/interval';
import { balancedChart } from './balancedChart';
import { holdsOnBand, suitsBandTest } from './bandTest';
import { spanOf, unlessSingular, type Cell } from './cell';
import { chartAt } from './chartAt';
import { findScalings, type Blame } from './scalings';
import { validRange } from './validRange';

export const ALL_FREQUENCIES: readonly Interval[] = [[0, Infinity]];

/** The pruning tests, from the cheapest to the sharpest. */
export const TESTS = ['small gain', 'D-G scalings', 'LMI'] as const;
export type Test = (typeof TESTS)[number];

/** Where a sweep met most resistance. */
export interface Obstacle {
  readonly frequency: number;
  readonly blame: readonly Blame[];
  /** Whether no scalings exist there. Otherwise they only held for a narrow range. */
  readonly blocked: boolean;
}

export interface Swept {
  /** The bands on which the claim is still open, sorted. None if it is proven. */
  readonly open: readonly Interval[];
  /** The sharpest test that struck out an interval. */
  readonly test: Test;
  readonly obstacle?: Obstacle;
  /** Whether it gave up, and did not merely run out of probes or time. */
  readonly stuck: boolean;
}

export interface SweepOptions {
  /** A frequency to try first. */
  readonly hint?: number;
  /** The most probes in all, the most that clear only a sliver, and the most after one has failed. */
  readonly probes?: number;
  readonly slivers?: number;
  readonly patience?: number;
  /** No probe starts after this moment of `performance.now()`. */
  readonly until?: number;
}

/** A probe that clears less than this share of its band calls for the LMI. */
const SLIVER = 0.04;

interface Probe extends Obstacle {
  readonly cleared?: Interval;
  readonly test: Test;
}

/** ν for a frequency, in the chart at another. The map is its own inverse about infinity. */
const toChart = ([low, high]: Interval, at: number): Interval =>
  at < Infinity ? [low - at, high - at] : [0, 1 / low];

function probeAt(cell: Cell, frequency: number, band: Interval, coarse?: boolean): Probe {
  const failed: Probe = { frequency, blame: [], blocked: true, test: 'D-G scalings' };
  const probe = unlessSingular((): Probe => {
    const chart = balancedChart(chartAt(cell, frequency, coarse));
    const { multiplier, smallGain, blame } = findScalings(chart);
    if (!multiplier) return { ...failed, blame };
    const needed = toChart(band, frequency);
    const ends = validRange(chart, multiplier, needed);
    const reached = (side: number, end: number) => (ends[side] === needed[side] ? band[side] : end);
    const cleared: Interval =
      frequency < Infinity
        ? [reached(0, frequency + ends[0]), reached(1, frequency + ends[1])]
        : [ends[1] === needed[1] ? band[0] : 1 / ends[1], Infinity];
    if (cleared[0] === cleared[1] && band[0] < band[1]) return { ...failed, blame };
    return {
      frequency,
      blame,
      blocked: false,
      cleared,
      test: smallGain ? 'small gain' : failed.test,
    };
  });
  return probe ?? failed;
}

/** Beyond a dead time's first turn, a proof for every phase holds for far more frequencies. */
function bestProbe(cell: Cell, frequency: number, band: Interval): Probe {
  const turns = frequency < Infinity && cell.deadTimes.some(({ centre }) => centre * frequency > 2);
  const coarse = turns ? probeAt(cell, frequency, band, true) : undefined;
  return coarse?.cleared ? coarse : probeAt(cell, frequency, band);
}

function byLmi(cell: Cell, band: Interval): boolean {
  const at = (band[0] + band[1]) / 2;
  const holds = unlessSingular(() => {
    const chart = balancedChart(chartAt(cell, at));
    return suitsBandTest(chart) && holdsOnBand(chart, toChart(band, at));
  });
  return holds === true;
}

function merged(bands: readonly Interval[]): Interval[] {
  const union: Interval[] = [];
  for (const [low, high] of bands.toSorted((a, b) => a[0] - b[0] || 0)) {
    const last = union.at(-1);
    if (last && low <= last[1]) union[union.length - 1] = [last[0], Math.max(last[1], high)];
    else union.push([low, high]);
  }
  return union;
}

/** The share of a band that an interval within it covers, on a logarithmic axis. */
const shareOf = ([low, high]: Interval, [from, to]: Interval) =>
  from > 0 && to < Infinity ? Math.log(high / low) / Math.log(to / from) : 1;

/** Where to probe a band: at its ends on the axis first, and then in its middle. */
function placesIn([low, high]: Interval, typical: () => number): number[] {
  if (high === Infinity) return [0, Infinity, 4 * low || typical()];
  return [0, low > 0 ? Math.min(Math.max(Math.sqrt(low * high), low), high) : high / 4];
}

/** Strikes out of the bands every frequency at which it can prove the claim. */
export function sweep(cell: Cell, bands: readonly Interval[], options: SweepOptions = {}): Swept {
  const { hint = NaN, patience = 0, until = Infinity } = options;
  let { probes = 200, slivers = Infinity } = options;
  const holdsHint = ([low, high]: Interval) => Number(low <= hint && hint <= high);
  const pending = bands
    .toSorted((a, b) => holdsHint(b) - holdsHint(a))
    .map((band) => ({ band, slow: false }));
  const [tried, left] = [new Set<number>(), [] as Interval[]];
  const typical = once(() => Math.sqrt(spanOf(cell).reduce((a, b) => a * b)));
  let [rank, narrowest, lmi] = [0, Infinity, true];
  let obstacle: Obstacle | undefined;
  for (let next; probes-- > 0 && slivers > 0 && (next = pending.shift());) {
    const { band, slow } = next;
    if (lmi && slow && !obstacle?.blocked && (lmi = byLmi(cell, band))) {
      rank = TESTS.indexOf('LMI');
      continue;
    }
    const [low, high] = band;
    const frequency = [hint, ...placesIn(band, typical)].find(
      (at) => low <= at && at <= high && !tried.has(at),
    );
    if (frequency === undefined) {
      left.push(band);
      continue;
    }
    tried.add(frequency);
    const { cleared, test, ...met } = bestProbe(cell, frequency, band);
    const [from, to] = cleared ?? [frequency, frequency];
    const share = cleared ? shareOf(cleared, band) : 0;
    const rest: Interval[] = [
      [low, from],
      [to, high],
    ];
    pending.push(
      ...rest.filter(([a, b]) => a < b).map((part) => ({ band: part, slow: share < SLIVER })),
    );
    if (cleared) rank = Math.max(rank, TESTS.indexOf(test));
    else left.push([frequency, frequency]);
    if (cleared && share < SLIVER) slivers--;
    if (!cleared) probes = Math.min(probes, patience);
    const harder = !cleared || (share < narrowest && met.blame.length > 0);
    if (harder && !obstacle?.blocked) [obstacle, narrowest] = [met, share];
    if (performance.now() > until) break;
  }
  const open = merged([...left, ...pending.map(({ band }) => band)]);
  return { open, test: TESTS[rank], obstacle, stuck: left.length > 0 || slivers <= 0 };
}
