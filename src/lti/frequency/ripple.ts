import { complex, complexZeros, type ComplexMatrix } from '../../linalg/complex';
import { range } from '../../linalg/matrix';
import { addScaled } from '../../linalg/vectors';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import type { System } from '../system';
import { mergeNodes } from './grid';
import { FrequencyResponse } from './response';
import { opened, throughSizes } from './slotGain';

const SAMPLES_PER_RIPPLE = 12;
const MAX_RIPPLES = 600;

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

/**
 * The peaks of a function that dead times make ripple with the given `period` for ever. `ceiling`
 * bounds it and does not ripple; only stretches where the ceiling could beat the best peak so far
 * are sampled, highest ceiling first.
 */
export function ripplePeaks(
  f: (frequency: number) => number,
  ceiling: (frequency: number) => number,
  nodes: readonly number[],
  period: number,
): Maximum[] {
  const [first, last] = [nodes[0], nodes[nodes.length - 1]];
  const peaks: Maximum[] = [];
  let best: Maximum = { position: first, value: -Infinity, atEdge: true };
  const search = (from: number, to: number, inside: readonly number[]) => {
    const count = Math.ceil((SAMPLES_PER_RIPPLE * (to - from)) / period);
    const even = range(count).map((k) => from + ((to - from) * k) / count);
    for (const peak of localMaxima(f, mergeNodes([...even, to], inside))) {
      if (!peak.atEdge || peak.position === first || peak.position === last) peaks.push(peak);
      if (peak.value > best.value) best = peak;
    }
  };

  const split = Math.min(first + 2 * period, last);
  search(
    first,
    split,
    nodes.filter((node) => node < split),
  );
  const beyond = [split, ...nodes.filter((node) => node > split)];
  const crests = localMaxima(ceiling, beyond).map(({ position }) => position);
  const marks = mergeNodes(beyond, crests).map((at) => ({ at, height: ceiling(at) }));
  const open = marks.slice(1).map((to, i) => ({ from: marks[i], to }));
  const height = ({ from, to }: (typeof open)[number]) => Math.max(from.height, to.height);

  for (let ripples = 0; ripples < MAX_RIPPLES && open.length > 0;) {
    const top = open.reduce((k, part, i) => (height(part) > height(open[k]) ? i : k), 0);
    // The first few ripples are wanted even when they are lower: they may be the next to rise.
    if (height(open[top]) <= best.value * (ripples < 4 ? 0.9 : 1 + 1e-6)) break;
    const [{ from, to }] = open.splice(top, 1);
    if (to.at - from.at <= period || to.at - from.at < 1e-13 * to.at) {
      search(from.at, to.at, []);
      ripples += Math.max((to.at - from.at) / period, 0.1);
    } else {
      const at = Math.sqrt(from.at * to.at);
      const middle = { at, height: ceiling(at) };
      open.splice(top, 0, { from, to: middle }, { from: middle, to });
    }
  }
  return peaks.includes(best) ? peaks : [...peaks, best];
}
