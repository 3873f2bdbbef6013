// Proves a cell's claim on whole intervals of frequency. At a probe it looks for scalings, by small
// gain and then by D-G, and strikes out the interval on which they hold.
import { once } from '../../optim/pieces';
import type { Interval } from '../lft/interval';
import { holdsOnBand, suitsBandTest } from './bandTest';
import { spanOf, unlessSingular, type Cell } from './cell';
import { chartAt } from './chart';
import { balancedChart, findScalings, type Blame } from './scalings';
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
}

export interface SweepOptions {
  /** A frequency to try first. */
  readonly hint?: number;
  /** The most probes in all, and after one has failed. */
  readonly probes?: number;
  readonly patience?: number;
}

/** After this many probes in one band without a failure, the LMI is tried on what is left of it. */
const CRAWL = 4;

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
    return { frequency, blame, blocked: false, cleared, test: smallGain ? 'small gain' : failed.test };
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

/** Strikes out of the bands every frequency at which it can prove the claim. */
export function sweep(cell: Cell, bands: readonly Interval[], options: SweepOptions = {}): Swept {
  const { hint = NaN, patience = 0 } = options;
  let { probes = 200 } = options;
  const holdsHint = ([low, high]: Interval) => Number(low <= hint && hint <= high);
  const pending = bands.toSorted((a, b) => holdsHint(b) - holdsHint(a)).map((band) => ({ band, depth: 0 }));
  const tried = new Set<number>();
  const typical = once(() => Math.sqrt(spanOf(cell).reduce((a, b) => a * b)));
  const inside = ([low, high]: Interval) =>
    high === Infinity ? 4 * low || typical() : low > 0 ? Math.sqrt(low * high) : high / 4;
  const given: Interval[] = [];
  let [rank, narrowest, lmi] = [0, Infinity, true];
  let obstacle: Obstacle | undefined;
  for (let next; probes-- > 0 && (next = pending.shift());) {
    const { band, depth } = next;
    if (lmi && depth >= CRAWL && !obstacle?.blocked && (lmi = byLmi(cell, band))) {
      rank = TESTS.indexOf('LMI');
      continue;
    }
    const [low, high] = band;
    const frequency = [hint, 0, Infinity, inside(band)].find((at) => low <= at && at <= high && !tried.has(at));
    if (frequency === undefined) {
      given.push(band);
      continue;
    }
    tried.add(frequency);
    const { cleared, test, ...met } = bestProbe(cell, frequency, band);
    const [from, to] = cleared ?? [frequency, frequency];
    if (low < from) pending.push({ band: [low, from], depth: depth + 1 });
    if (to < high) pending.push({ band: [to, high], depth: depth + 1 });
    if (cleared) rank = Math.max(rank, TESTS.indexOf(test));
    else given.push([frequency, frequency]);
    if (obstacle?.blocked) continue;
    const share = cleared ? shareOf(cleared, band) : 0;
    if (!cleared) probes = Math.min(probes, patience);
    if (!cleared || (share < narrowest && met.blame.length > 0)) [obstacle, narrowest] = [met, share];
  }
  return { open: merged([...given, ...pending.map(({ band }) => band)]), test: TESTS[rank], obstacle };
}
