import { complex, modulus, type Complex } from '../../linalg/complex';
import { frequencySpan, mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { FrequencyResponse } from '../../lti/frequency/response';
import { magnitudeBound, ripplePeaks } from '../../lti/frequency/ripple';
import { toStateSpace } from '../../lti/system';
import type { Channel } from '../../loop/channel';
import { responseGradient } from '../../loop/derivatives';
import type { Band } from '../../loop/fields';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import { once, type Piece } from '../../optim/pieces';
import type { Finding } from '../measurement';
import type { Criterion } from './criterion';

export const WHOLE_AXIS: readonly Band[] = [[0, null]];

/** Peaks below this share of the highest cannot become active in one step. */
const NEARLY_ACTIVE = 0.25;
const MAX_PEAKS = 16;
/** The relative accuracy to which the Hamiltonian test confirms the highest peak. */
const CONFIRMED = 1e-9;

/** A stretch of the axis on which the criterion is smooth and finite. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  /** Pairs [end, beyond]: the criterion is infinite if it still grows from the one to the other. */
  readonly probes: readonly (readonly [number, number])[];
}

/**
 * Finds every peak of a criterion over a union of bands. A grid fitted to the poles shows the
 * peaks, and each is refined. Without dead time, a thorough search then proves by the Hamiltonian
 * test that none is higher; frequencies at which that test found one are tried first from then on.
 */
export class PeakSearch {
  private hints: number[] = [];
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
    const delay = system.delays.reduce((a, b) => a + b, 0);
    const resolved = dynamics.delayed ? dynamics.winding().nodes : [];
    const roots = dynamics.delayed
      ? [
          ...this.roots,
          complex(-1 / delay),
          complex(-(resolved[1] ?? 0)),
          ...dynamics.pencil.poles(),
        ]
      : [...this.roots, ...dynamics.roots()];
    if (system.delays.length > 0 && !dynamics.delayed) roots.push(...dynamics.pencil.poles());
    const fastest = frequencySpan(roots)[1];
    const grows = this.criterion.weights.some(({ growth }) => growth > 0);
    const far = Math.max(fastest, ...this.frequencies) * (grows || delay > 0 ? 1e4 : 1e9);
    const stretches = this.stretches(frequencySpan(roots)[0], far, grows);

    const ceiling = once(() => {
      const bound = magnitudeBound(system);
      return (frequency: number) => {
        const sizes = bound(frequency);
        return (sizes && this.criterion.ceiling?.(sizes, frequency)) ?? Infinity;
      };
    });
    const search = () =>
      stretches
        .flatMap(({ from, to }) => {
          const known = [...resolved, ...this.hints].filter((at) => at > from && at < to);
          const nodes = mergeNodes(resolvingGrid(roots, from, to), known);
          return delay > 0
            ? ripplePeaks(f, ceiling(), nodes, (2 * Math.PI) / delay)
            : localMaxima(f, nodes, MAX_PEAKS);
        })
        .sort((a, b) => b.value - a.value);

    let peaks = search();
    let confirmed = false;
    for (
      let round = 0;
      thorough && system.delays.length === 0 && !confirmed && round < 20;
      round++
    ) {
      const higher = this.higherThan(peaks[0].value, channel, stretches, f);
      if (!higher) break;
      confirmed = higher.length === 0;
      if (confirmed) break;
      this.hints = [...this.hints, ...higher].slice(-24);
      peaks = search();
    }

    const [top] = peaks;
    const divergent = stretches
      .flatMap(({ probes }) => probes)
      .find(([end, beyond]) => f(beyond) > Math.max(1.5 * f(end), top.value));
    const frequency = divergent?.[0] ?? top.position;
    return {
      value: divergent ? Infinity : top.value,
      frequency: frequency > far / 1e3 ? Infinity : frequency,
      basis: confirmed ? 'exact' : 'sampled',
      pieces: peaks
        .slice(0, MAX_PEAKS)
        .flatMap((peak) =>
          this.pieces(channel, response, peak, NEARLY_ACTIVE * top.value, fastest),
        ),
    };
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

  /** Splits the bands at the weights' corners, and keeps clear of their poles on the axis. */
  private stretches(slowest: number, far: number, grows: boolean): Stretch[] {
    const { weights } = this.criterion;
    const singular = weights
      .flatMap(({ poles }) => poles)
      .filter((pole) => Math.abs(pole.re) <= 1e-12 * pole.im)
      .map((pole) => pole.im);
    const corners = [...singular, ...weights.flatMap((weight) => weight.corners)];
    // At a pole of order k the limit is taken where rounding and curvature are both negligible.
    const approach = (at: number, direction: number) => {
      const order = singular.filter((pole) => pole === at).length;
      const gap = Math.min(slowest, at || slowest) * 10 ** (-4 / Math.sqrt(order));
      const closer = Math.min(gap / 4, slowest * 10 ** (-7 / order));
      return order > 0 ? ([at + direction * gap, at + direction * closer] as const) : undefined;
    };
    return this.bands.flatMap(([low, high]) => {
      const inside = mergeNodes(
        corners.filter((at) => at > low && at < (high ?? far)),
        [],
      );
      const edges = [low, ...inside, high ?? far];
      return edges.slice(1).map((end, i): Stretch => {
        const left = approach(edges[i], 1);
        const right = end === far && grows ? ([far, 4 * far] as const) : approach(end, -1);
        // A corner that is a jump has a value on either side.
        const to = right?.[0] ?? (corners.includes(end) ? end * (1 - 1e-12) : end);
        const from = left?.[0] ?? edges[i];
        return { from, to: Math.max(from, to), probes: [left, right].filter((probe) => !!probe) };
      });
    });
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
        gradient: once(() =>
          branch.directions
            .map(([u, v]) => responseGradient(channel, response, frequency, u, v))
            .reduce((total, part) => total.map((g, i) => g + part[i])),
        ),
      }));
  }
}
