import { complex, complexZeros, type ComplexMatrix } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { addScaled } from '../../linalg/vectors';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import type { System } from '../system';
import { FrequencyResponse } from './response';
import { opened, throughSizes } from './slotGain';

/** Ripples are sampled in strides of this many samples. */
const STRIDE = 12;

/** How closely ripples are followed. */
export interface Effort {
  /** The largest distance between samples. */
  readonly spacing: number;
  /** The most strides sampled, and the most peaks refined. */
  readonly strides: number;
  readonly peaks: number;
}

/** What is known of T(jω) over all phases of the dead times. */
export interface MagnitudeBound {
  /** T₂₂, the part that passes through no dead time. */
  readonly undelayed: ComplexMatrix;
  /** Bounds on the sizes of the entries of the rest, |T₂₁|(I − |T₁₁|)⁻¹|T₁₂|, and of the whole. */
  readonly ripple: ComplexMatrix;
  readonly whole: ComplexMatrix;
}

/** Undefined where the gain around the dead times reaches 1. The next call overwrites the result. */
export function magnitudeBound(system: System): (frequency: number) => MagnitudeBound | undefined {
  const response = new FrequencyResponse(opened(system));
  const k = system.delays.length;
  const { rows, cols } = response.direct;
  const [undelayed, ripple, whole] = range(3).map(() => complexZeros(rows - k, cols - k));
  const sizes = new Float64Array(rows * cols);
  return (frequency) => {
    const { re, im } = response.at(frequency);
    for (let at = 0; at < sizes.length; at++) sizes[at] = Math.sqrt(re[at] ** 2 + im[at] ** 2);
    for (let i = k; i < rows; i++) sizes.fill(0, i * cols + k, (i + 1) * cols);
    if (system.parts) throughSizes(system, complex(0, frequency), sizes, cols);
    for (let d = 0; d < k; d++) {
      const pivot = 1 - sizes[d * cols + d];
      if (!(pivot > 0)) return undefined;
      for (let i = d + 1; i < rows; i++) {
        addScaled(
          cols - d - 1,
          sizes[i * cols + d] / pivot,
          sizes,
          d * cols + d + 1,
          sizes,
          i * cols + d + 1,
        );
      }
    }
    for (let i = k, to = 0; i < rows; i++) {
      for (let at = i * cols + k; at < (i + 1) * cols; at++, to++) {
        undelayed.re[to] = re[at];
        undelayed.im[to] = im[at];
        ripple.re[to] = sizes[at];
        whole.re[to] = sizes[at] + Math.sqrt(re[at] ** 2 + im[at] ** 2);
      }
    }
    return { undelayed, ripple, whole };
  };
}

interface Samples {
  readonly nodes: number[];
  readonly values: number[];
}

/**
 * Samples of a function that dead times make ripple for ever, at `nodes` and between them.
 * `ceiling` bounds it and does not ripple; only stretches where the ceiling could beat the highest sample
 * so far are visited, highest ceiling first. Each run of neighbouring samples is one list.
 */
function sampleRipples(
  f: (frequency: number) => number,
  ceiling: (frequency: number) => number,
  nodes: readonly number[],
  { spacing, strides: most }: Effort,
) {
  const visited: Samples[] = [];
  let best = -Infinity;
  const visit = (from: number, to: number, inside: readonly number[]) => {
    const run = [from];
    for (const next of [...inside, to]) {
      const last = run[run.length - 1];
      const count = Math.ceil((next - last) / spacing);
      for (let k = 1; k < count; k++) run.push(last + ((next - last) * k) / count);
      run.push(next);
    }
    const values = run.map((at) => f(at));
    for (const value of values) best = Math.max(best, value);
    visited.push({ nodes: run, values });
  };

  const stride = STRIDE * spacing;
  const split = Math.min(nodes[0] + 2 * stride, nodes[nodes.length - 1]);
  visit(
    nodes[0],
    split,
    nodes.slice(1).filter((node) => node < split),
  );
  const beyond = [split, ...nodes.filter((node) => node > split)];
  const heights = beyond.map((at) => ceiling(at));
  const marks = [
    ...beyond.map((position, k) => ({ position, value: heights[k] })),
    ...localMaxima(ceiling, beyond, 40, heights).filter((top) => !beyond.includes(top.position)),
  ].sort((a, b) => a.position - b.position);
  const open = marks.slice(1).map((to, i) => ({ from: marks[i], to }));
  const height = ({ from, to }: (typeof open)[number]) => Math.max(from.value, to.value);

  for (let strides = 0; strides < most && open.length > 0;) {
    const top = open.reduce((k, part, i) => (height(part) > height(open[k]) ? i : k), 0);
    // The first few ripples are wanted even when they are lower: they may be the next to rise.
    if (height(open[top]) <= best * (strides < 4 ? 0.9 : 1 + 1e-6)) break;
    const [{ from, to }] = open.splice(top, 1);
    const width = to.position - from.position;
    if (width <= stride || width < 1e-13 * to.position) {
      visit(from.position, to.position, []);
      strides += Math.max(width / stride, 0.1);
    } else {
      const position = Math.sqrt(from.position * to.position);
      const middle = { position, value: ceiling(position) };
      open.splice(top, 0, { from, to: middle }, { from: middle, to });
    }
  }
  return joined(visited);
}

/** The runs in order, with those that share an end made one. */
function joined(runs: Samples[]): Samples[] {
  const whole: Samples[] = [];
  for (const run of runs.sort((a, b) => a.nodes[0] - b.nodes[0])) {
    const last = whole.at(-1);
    if (last?.nodes.at(-1) === run.nodes[0]) {
      last.nodes.push(...run.nodes.slice(1));
      last.values.push(...run.values.slice(1));
    } else whole.push(run);
  }
  return whole;
}

/** The height of the parabola through a sample and its neighbours, if it is a peak. */
function crest(nodes: readonly number[], values: readonly number[], k: number): number {
  const [left, right] = [k - 1, k].map(
    (i) => (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]),
  );
  const bend = (right - left) / (nodes[k + 1] - nodes[k - 1]);
  const slope = left + bend * (nodes[k] - nodes[k - 1]);
  return bend < 0 ? values[k] - (slope * slope) / (4 * bend) : values[k];
}

/** The highest peaks of a rippling function, refined. See `sampleRipples`. */
export function ripplePeaks(
  f: (frequency: number) => number,
  ceiling: (frequency: number) => number,
  nodes: readonly number[],
  effort: Effort,
): Maximum[] {
  const ends = [nodes[0], nodes[nodes.length - 1]];
  const candidates = sampleRipples(f, ceiling, nodes, effort).flatMap((run) =>
    run.values.flatMap((value, k) => {
      if (run.values[k - 1] >= value || run.values[k + 1] > value) return [];
      const near = (list: readonly number[]) => list.slice(Math.max(k - 1, 0), k + 2);
      return {
        height: crest(run.nodes, run.values, k),
        at: near(run.nodes),
        values: near(run.values),
      };
    }),
  );
  const peaks = candidates
    .sort((a, b) => b.height - a.height)
    .slice(0, effort.peaks)
    .flatMap(({ at, values }) => localMaxima(f, at, 1, values))
    .sort((a, b) => b.value - a.value);
  // Where the sampling stopped, the function may merely be rising.
  return peaks.filter(({ atEdge, position }, k) => k === 0 || !atEdge || ends.includes(position));
}
