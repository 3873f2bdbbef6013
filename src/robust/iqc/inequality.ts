import { productAt, scaledMatrix } from '../../goals/frequency/criterion';
import { scan } from '../../goals/frequency/scan';
import { stretchesOf } from '../../goals/frequency/stretches';
import type { ComplexMatrix } from '../../linalg/complex';
import { complexProduct, complexSlice } from '../../linalg/complexMatrices';
import { hermitianEigen, hermitianEigenvalues } from '../../linalg/hermitian';
import { range } from '../../linalg/matrix';
import { frequencySpan, mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { FrequencyResponse } from '../../lti/frequency/response';
import type { Channel } from '../../loop/channel';
import { responseGradient } from '../../loop/derivatives';
import type { Loop } from '../../loop/loop';
import { once } from '../../optim/pieces';
import { inner } from '../../optim/vector';
import type { Interval } from '../lft/interval';
import type { Condition } from './conditions';
import type { Multiplier } from './multiplier';

/** A multiplier at work on some frequencies, with the goal's gain divided by `level` times its limit. */
export interface Band {
  readonly condition: Condition;
  readonly span: Interval;
  readonly multiplier: Multiplier;
  readonly level: number;
}

/** An eigenvalue of H at a frequency where the largest one peaks. */
export interface Peak {
  readonly frequency: number;
  readonly value: number;
  readonly branch: number;
  slopes(): {
    readonly multiplier: readonly number[];
    /** By the logarithms of the level and of the frequency. */
    readonly level: number;
    frequency(): number;
    /** By the tuned numbers. */
    tuned(): Float64Array;
  };
}

/** The steps of the usual and of the fine grid, as shares of the distance to the nearest pole. */
export const GRIDS = { usual: 0.35, fine: 0.06 };
/** The ripple of a dead time is followed for this many turns. */
const TURNS = 12;
const MOST_BRANCHES = 6;

const dotted = (a: ComplexMatrix, b: ComplexMatrix, from = 0) =>
  inner(a.re.subarray(from), b.re.subarray(from)) + inner(a.im.subarray(from), b.im.subarray(from));

/** A condition's frequency-domain inequality, for one controller. */
export class Inequality {
  readonly channel: Channel;
  /** How many of M's rows and columns belong to Δ. */
  readonly first: readonly [row: number, col: number];
  private readonly response = once(
    () => new FrequencyResponse(this.channel.system, this.channel.dynamics.pencil),
  );
  private readonly grids = new Map<number, number[][]>();

  /** `loop` is one of the condition's LFT. */
  constructor(
    readonly condition: Condition,
    loop: Loop,
  ) {
    const { lft, open, from, to } = condition;
    this.channel = loop.opened(open).channel([...lft.from, ...from], [...lft.to, ...to]);
    const size = (side: 'rows' | 'cols') => lft.blocks.reduce((sum, block) => sum + block[side], 0);
    this.first = [size('cols'), size('rows')];
  }

  private readonly roots = once(() => [
    ...this.channel.dynamics.features(),
    ...Object.values(this.condition.weights).flatMap((list) =>
      list.flatMap(({ poles, zeros }) => [...poles, ...zeros]),
    ),
  ]);

  /** The least and greatest frequency at which anything happens. */
  get extent(): Interval {
    return frequencySpan(this.roots());
  }

  /** For each stretch of the band on which the weights are smooth, nodes fitted to the poles. */
  nodes([low, high]: Interval, step = GRIDS.usual): number[][] {
    const grid = this.grids.get(step) ?? this.wholeGrid(step);
    this.grids.set(step, grid);
    return grid.flatMap((nodes) => {
      const [from, to] = [Math.max(low, nodes[0]), Math.min(high, nodes[nodes.length - 1])];
      const inside = [...nodes, ...this.condition.hints].filter((at) => at > from && at < to);
      return from <= to ? [mergeNodes([from, to], inside)] : [];
    });
  }

  /** M(jω), with the weights and the level. */
  matrix(frequency: number, level: number): ComplexMatrix {
    const T = this.response().at(frequency);
    const [[row, col], [amount, first = 0] = [0]] = [this.first, this.condition.minus];
    for (let k = first; amount !== 0 && row + k < T.rows; k++)
      T.re[(row + k) * T.cols + col + k] -= amount;
    return scaledMatrix(T, ...this.factors(frequency, level));
  }

  /** The eigenvalues of H at one frequency, descending. The inequality holds where all are below 1. */
  eigenvalues({ multiplier, level }: Band, frequency: number): Float64Array {
    const { rows, cols } = this.condition.structure;
    this.condition.work +=
      6 + (cols * (cols * (rows + cols) + this.channel.system.states ** 2)) / 100;
    return hermitianEigenvalues(multiplier.form(this.matrix(frequency, level)));
  }

  /** The peaks that matter, highest first. */
  peaks(band: Band, step = GRIDS.usual): Peak[] {
    const largest = (frequency: number) => this.eigenvalues(band, frequency)[0];
    const maxima = this.nodes(band.span, step).flatMap((nodes) =>
      nodes.length > 1 ? scan(largest, nodes) : { position: nodes[0], value: largest(nodes[0]) },
    );
    const top = Math.max(...maxima.map(({ value }) => value));
    const floor = top - 0.5 * Math.max(Math.abs(top), 1);
    return maxima
      .filter(({ value }) => value >= floor)
      .flatMap(({ position }) => this.branches(band, position, floor))
      .sort((a, b) => b.value - a.value);
  }

  private branches(band: Band, frequency: number, floor: number): Peak[] {
    const { multiplier, level } = band;
    const M = this.matrix(frequency, level);
    const vectors = once(() => hermitianEigen(multiplier.form(M)).vectors);
    const slopesOf = (branch: number) => {
      const { left, right, own } = multiplier.slopes(
        M,
        complexSlice(vectors(), 0, branch, M.cols, 1),
      );
      const along = (at: number) => dotted(left, complexProduct(this.matrix(at, level), right));
      const [rows, cols] = this.factors(frequency, level);
      return {
        multiplier: own,
        level: -dotted(left, complexProduct(M, right), this.first[0]),
        frequency: () => (along(frequency * (1 + 1e-7)) - along(frequency * (1 - 1e-7))) / 2e-7,
        tuned: () =>
          responseGradient(
            this.channel,
            this.response(),
            frequency,
            scaledMatrix(left, rows, []),
            scaledMatrix(right, cols, []),
          ),
      };
    };
    return [...this.eigenvalues(band, frequency).subarray(0, MOST_BRANCHES)]
      .map((value, branch) => ({ frequency, value, branch, slopes: once(() => slopesOf(branch)) }))
      .filter(({ value, branch }) => branch === 0 || value >= floor);
  }

  /** What multiplies each row and each column of the channel. */
  private factors(frequency: number, level: number): [number[], number[]] {
    const { structure, weights, limit } = this.condition;
    const [row, col] = this.first;
    const common = productAt(weights.common, frequency) / (level * limit);
    return [
      range(structure.rows).map((i) =>
        i < row ? 1 : common * (weights.rows[i - row]?.at(frequency) ?? 1),
      ),
      range(weights.cols.length && structure.cols).map(
        (j) => weights.cols[j - col]?.at(frequency) ?? 1,
      ),
    ];
  }

  private wholeGrid(step: number): number[][] {
    const { span, weights } = this.condition;
    const all = Object.values(weights).flat();
    const delay = this.channel.system.delays.reduce((a, b) => a + b, 0);
    const [slowest, fastest] = this.extent;
    const grows = all.some(({ growth }) => growth > 0);
    const far = Math.max(fastest, span[0]) * (grows || delay > 0 ? 1e4 : 1e7);
    const ripple =
      delay > 0
        ? range(Math.ceil((2 * Math.PI * TURNS) / step / 2), 1).map((k) => (2 * k * step) / delay)
        : [];
    return stretchesOf(
      [[span[0], span[1] < Infinity ? span[1] : null]],
      all,
      slowest,
      far,
      grows,
    ).map(({ from, to }) =>
      mergeNodes(
        resolvingGrid(this.roots(), from, to, step),
        ripple.filter((at) => at > from && at < to),
      ),
    );
  }
}
