import { modulus, type Complex } from '../../linalg/complex';
import { frequencySpan, mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { FrequencyResponse } from '../../lti/frequency/response';
import { totalLag } from '../../lti/irrational/part';
import { toStateSpace } from '../../lti/system';
import type { Channel } from '../../loop/channel';
import { responseGradient } from '../../loop/derivatives';
import type { Band } from '../../loop/fields';
import type { Maximum } from '../../optim/localMaxima';
import { once, type Piece } from '../../optim/pieces';
import { accumulate } from '../../optim/vector';
import type { Finding } from '../measurement';
import type { Branch, Criterion } from './criterion';
import { GridSearch, knownBands, unknownBands, type Verification } from './gridSearch';
import { MAX_PEAKS, modalScan, NEARLY_ACTIVE, scan, suitsModalScan } from './scan';
import { stretchesOf, type Stretch } from './stretches';

export const WHOLE_AXIS: readonly Band[] = [[0, null]];

/** The relative accuracy to which the Hamiltonian test confirms the highest peak. */
const CONFIRMED = 1e-9;

/**
 * Finds every peak of a criterion over a union of bands. A grid fitted to the poles shows the
 * peaks, and each is refined. A thorough search then proves by the Hamiltonian test that none is
 * higher or, with dead times or parts, verifies that on a finer grid. Frequencies at which either
 * found one are tried first from then on.
 */
export class PeakSearch {
  private hints: number[] = [];
  /** How many more searches go without a modal scan, after one has failed. */
  private pause = 0;
  private readonly roots: Complex[];

  constructor(
    private readonly criterion: Criterion,
    private readonly bands: readonly Band[] = WHOLE_AXIS,
  ) {
    this.roots = criterion.weights.flatMap(({ poles, zeros }) => [...poles, ...zeros]);
  }

  /** The frequencies that the bands and weights speak of. */
  get frequencies(): number[] {
    const all = [...this.bands.flat(), ...this.roots.map(modulus)];
    return all.filter((frequency): frequency is number => Boolean(frequency));
  }

  run(channel: Channel, thorough: boolean): Finding {
    const { system, dynamics } = channel;
    const response = new FrequencyResponse(system, dynamics.pencil);
    const f = (frequency: number) => this.criterion.value(response.at(frequency), frequency);
    const roots = [...this.roots, ...dynamics.features()];
    if (system.delays.length > 0 && !dynamics.delayed) roots.push(...dynamics.pencil.poles());
    const [slowest, fastest] = frequencySpan(roots);
    const grows = this.criterion.weights.some(({ growth }) => growth > 0);
    const highest = Math.max(fastest, ...this.frequencies);
    // A fractional power of s nears its limit slowly.
    const far = highest * (grows || totalLag(system) > 0 ? 1e4 : system.parts ? 1e16 : 1e9);
    const split = (bands: readonly Band[]) =>
      stretchesOf(bands, this.criterion.weights, slowest, far, grows);
    const stretches = split(knownBands(this.bands, system));

    const grid = dynamics.delayed ? new GridSearch(this.criterion, channel, f, roots) : undefined;
    const search = (quick: boolean) =>
      stretches
        .flatMap((stretch) => {
          if (grid) return grid.peaks(stretch, this.hints, thorough);
          const { from, to } = stretch;
          const known = this.hints.filter((at) => at > from && at < to);
          const nodes = mergeNodes(resolvingGrid(roots, from, to), known);
          return (quick && this.quickScan(channel, response, nodes)) || scan(f, nodes);
        })
        .sort((a, b) => b.value - a.value);

    let peaks = search(true);
    let confirmed = false;
    let verification: Verification | undefined;
    for (let round = 0; thorough && round < 20; round++) {
      let higher: number[] | undefined;
      if (grid) {
        const marks = [...this.hints, ...peaks.map(({ position }) => position)];
        ({ higher, verification } = grid.verify(stretches, peaks[0].value, marks));
      } else if (system.delays.length === 0) {
        higher = this.higherThan(peaks[0].value, channel, stretches, f);
        confirmed = higher?.length === 0;
      }
      if (!higher?.length) break;
      this.remember(higher);
      peaks = search(false);
    }

    const [top] = peaks;
    // What a thorough search of a grid finds, the quick ones must not miss.
    if (grid && thorough) this.remember(peaks.slice(0, 6).map(({ position }) => position));
    const beyond = grid?.extrapolatedPeaks(split(unknownBands(this.bands, system))) ?? [];
    if (beyond.length > 0) peaks = [...peaks, ...beyond].sort((a, b) => b.value - a.value);
    const divergent = stretches
      .flatMap(({ probes }) => probes)
      .find(([end, past]) => f(past) > Math.max(1.5 * f(end), top.value));
    const frequency = divergent?.[0] ?? top.position;
    return {
      value: divergent ? Infinity : top.value,
      frequency: frequency > Math.min(far / 1e3, 1e6 * highest) ? Infinity : frequency,
      basis: confirmed ? 'exact' : 'sampled',
      ...(verification && { verification }),
      ...(peaks[0].value > top.value + 0.01 * Math.abs(top.value) && {
        detail: 'Worse beyond the measured range, if the data follows its asymptotes.',
      }),
      pieces: peaks
        .slice(0, MAX_PEAKS)
        .flatMap((peak) =>
          this.pieces(channel, response, peak, NEARLY_ACTIVE * top.value, fastest),
        ),
    };
  }

  private remember(frequencies: readonly number[]): void {
    this.hints = [...this.hints, ...frequencies].slice(-24);
  }

  private quickScan(
    { system, dynamics }: Channel,
    response: FrequencyResponse,
    nodes: readonly number[],
  ): Maximum[] | undefined {
    if (
      system.delays.length > 0 ||
      !suitsModalScan(response, dynamics.roots().length, nodes.length)
    )
      return undefined;
    if (this.pause-- > 0) return undefined;
    const peaks = modalScan(this.criterion, response, dynamics.roots(), nodes);
    this.pause = peaks ? 0 : 4;
    return peaks;
  }

  /** Frequencies at which the criterion exceeds `value`; undefined if the test does not apply. */
  private higherThan(
    value: number,
    { system }: Channel,
    stretches: readonly Stretch[],
    f: (frequency: number) => number,
  ): number[] | undefined {
    const level = value * (1 + CONFIRMED);
    const crossings = value > 0 ? this.criterion.crossings?.(toStateSpace(system), level) : [];
    return (
      crossings &&
      stretches.flatMap(({ from, to }) => {
        const edges = [from, ...crossings.filter((at) => at > from && at < to), to];
        const between = edges
          .slice(1)
          .map((at, i) => Math.min((edges[i] + at) / 2, 2 * edges[i] || at));
        return [...edges, ...between].filter((at) => f(at) > level);
      })
    );
  }

  private pieces(
    channel: Channel,
    response: FrequencyResponse,
    { position: frequency, value }: Maximum,
    floor: number,
    fastest: number,
  ): Piece[] {
    if (value < floor) return [];
    return this.criterion
      .branches(response.at(frequency), frequency)
      .filter((branch, k) => k === 0 || branch.value >= floor)
      .map((branch, k) => ({
        value: k === 0 ? value : branch.value,
        family: `branch ${k}`,
        position: Math.log(Math.min(frequency, 1e3 * fastest) + 1e-9 * fastest),
        gradient: once(() => branchGradient(channel, response, frequency, branch)),
      }));
  }
}

function branchGradient(
  channel: Channel,
  response: FrequencyResponse,
  frequency: number,
  { directions }: Branch,
): Float64Array {
  return directions
    .map(([u, v]) => responseGradient(channel, response, frequency, u, v))
    .reduce((total, part) => accumulate(total, part, 1));
}
