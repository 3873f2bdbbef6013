import { complexZeros, type ComplexMatrix } from '../../linalg/complex';
import { solve } from '../../linalg/lu';
import { add, identity, multiply, range, slice, tabulate } from '../../linalg/matrix';
import { localMaxima, type Maximum } from '../../optim/localMaxima';
import type { System } from '../system';
import { mergeNodes } from './grid';
import { FrequencyResponse } from './response';
import { isContraction } from './winding';

const SAMPLES_PER_RIPPLE = 12;
const MAX_RIPPLES = 600;

/**
 * Bounds the size of each entry of T(jω) over all phases of the dead times:
 * |T₂₂| + |T₂₁|(I − |T₁₁|)⁻¹|T₁₂|. Undefined where the gain around the dead times reaches 1.
 */
export function magnitudeBound(system: System): (frequency: number) => ComplexMatrix | undefined {
  const opened = new FrequencyResponse({ ...system, delays: [] });
  const k = system.delays.length;
  return (frequency) => {
    const { rows, cols, re, im } = opened.at(frequency);
    const M = tabulate(rows, cols, (i, j) =>
      Math.sqrt(re[i * cols + j] ** 2 + im[i * cols + j] ** 2),
    );
    if (!isContraction(slice(M, 0, 0, k, k).data, k)) return undefined;
    const around = solve(add(identity(k), slice(M, 0, 0, k, k), -1), slice(M, 0, k, k, cols - k));
    const bound = complexZeros(rows - k, cols - k);
    bound.re.set(
      add(slice(M, k, k, rows - k, cols - k), multiply(slice(M, k, 0, rows - k, k), around)).data,
    );
    return bound;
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
