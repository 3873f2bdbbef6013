import { range } from '../../linalg/matrix';
import { mergeNodes, resolvingGrid } from '../../lti/frequency/grid';
import { magnitudeBound } from '../../lti/frequency/ripple';
import { totalLag } from '../../lti/irrational/part';
import type { Sample, ScalarResponse } from './scalarResponse';

/** A rippling gain is followed wherever it can exceed the first of these that the budget allows. */
const FLOORS = [0.01, 0.1, 0.5];
const MAX_RIPPLE_SAMPLES = 4000;

/** A sample, and how the stretch that ends at it was covered. */
export interface Node extends Sample {
  /** The contour passes to the right of a pole or a zero on the axis, or ripples were skipped. */
  readonly after?: 'pole' | 'zero' | 'skip';
}

export interface Sweep {
  /** From ω = 0 to beyond the last crossover, close enough to show every turn of gain and phase. */
  readonly nodes: readonly Node[];
  /** Ripples below this gain were not followed. 0 if nothing was left out. */
  readonly floor: number;
}

interface Gap {
  readonly from: number;
  readonly to: number;
  /** Zeros less poles. */
  readonly order: number;
}

/** Narrow gaps about the roots on the imaginary axis, in order of frequency. */
function gapsOf({ poles, zeros }: ScalarResponse): Gap[] {
  const roots = [poles, zeros]
    .flatMap((list, k) =>
      list
        .filter(({ re, im }) => im > 0 && Math.abs(re) < 1e-11 * im)
        .map(({ im }) => ({ at: im, order: 2 * k - 1 })),
    )
    .sort((a, b) => a.at - b.at);
  const gaps: Gap[] = [];
  while (roots.length > 0) {
    const { at } = roots[0];
    const same = roots.splice(0, roots.filter((root) => root.at < at * (1 + 1e-8)).length);
    // Rounding blurs a k-fold root over a distance of ε^(1/k).
    const width = Math.max(10 ** (-11 / same.length), 1e-9) * at;
    const from = Math.max(at - width, gaps.at(-1)?.to ?? 0);
    gaps.push({ from, to: at + width, order: same.reduce((sum, { order }) => sum + order, 0) });
  }
  return gaps;
}

/** The end of the span, or a frequency beyond the point at which its asymptote crosses 1. */
function pastCrossover(response: ScalarResponse, end: number, direction: 1 | -1): number {
  const slope = response.slope(end);
  const decades = slope === 0 ? 0 : -Math.log10(response.gain(end)) / slope;
  const beyond = direction * decades;
  return beyond > -1 && beyond < 100 && slope !== 0 ? end * 10 ** (decades + direction) : end;
}

/** For each stretch between the nodes, the number of steps that follow its ripples; 0 to skip it. */
function rippleSteps({ system }: ScalarResponse, grid: readonly number[]) {
  const total = totalLag(system);
  const bound = magnitudeBound(system);
  const ceilings = grid.map((frequency) => bound(frequency)?.whole.re[0] ?? Infinity);
  const heights = grid.map((_, i) => Math.max(ceilings[i], ceilings[i - 1] ?? 0));
  const needed = grid.map((at, i) => Math.ceil(2 * total * (at - (grid[i - 1] ?? 0))));
  const cost = (floor: number) =>
    needed.reduce((sum, count, i) => sum + (heights[i] >= floor ? count : 0), 0);
  const least = FLOORS.find((gain) => cost(gain) <= MAX_RIPPLE_SAMPLES) ?? FLOORS[0];
  let [spent, floor] = [0, least];
  const steps = needed.map((count, i) => {
    if (count > 1 && heights[i] < least) return 0;
    if ((spent += count) <= MAX_RIPPLE_SAMPLES + grid.length) return count;
    floor = Math.max(floor, heights[i]);
    return 0;
  });
  return { steps, floor };
}

/** Appends samples up to `frequency`, halving each step across which the response changes much. */
function advance(response: ScalarResponse, nodes: Node[], frequency: number, depth = 0): void {
  const last = nodes[nodes.length - 1];
  const next = response.at(frequency, last);
  const turn = next.phase - last.phase + (frequency - last.frequency) * response.deadTime.time;
  const steady = Math.abs(turn) < 0.8 && (depth === 0 || next.gain < 3 * last.gain);
  if (steady || depth > 24 || nodes.length > 5 * MAX_RIPPLE_SAMPLES) {
    nodes.push(next);
    return;
  }
  advance(response, nodes, (last.frequency + frequency) / 2, depth + 1);
  advance(response, nodes, frequency, depth + 1);
}

/** Follows a response along the Nyquist contour, from s = +0 up the imaginary axis. */
export function sweep(response: ScalarResponse): Sweep {
  const [low, high] = response.span;
  const [from, to] = [pastCrossover(response, low, -1), pastCrossover(response, high, 1)];
  const gaps = gapsOf(response);
  const decades = range(Math.ceil(Math.log10(to / from))).map((k) => from * 10 ** k);
  const resolved = (response.system.parts ?? [])
    .flatMap(({ part }) => part.measured ?? part.nodes)
    .filter((at) => at > from && at < to);
  const grid = mergeNodes(
    [...resolvingGrid(response.features, low, high, 0.3), ...decades, ...resolved, to].filter(
      (at) => gaps.every((gap) => at < gap.from || at > gap.to),
    ),
    gaps.flatMap((gap) => [gap.from, gap.to]),
  );
  const { pure, single } = response.deadTime;
  const ripples = pure || single ? undefined : rippleSteps(response, grid);
  const origin = response.origin();
  const order = response.slope(low);
  const kind = (net: number) => (net < 0 ? 'pole' : net > 0 ? 'zero' : undefined);
  const nodes: Node[] = [
    origin,
    { ...response.at(grid[0], origin, (order * Math.PI) / 2), after: kind(order) },
  ];
  for (let i = 1; i < grid.length; i++) {
    const [start, end, last] = [grid[i - 1], grid[i], nodes[nodes.length - 1]];
    const gap = gaps.find((candidate) => candidate.to === end);
    const steps = ripples?.steps[i] ?? 1;
    if (gap) nodes.push({ ...response.at(end, last, gap.order * Math.PI), after: kind(gap.order) });
    else if (steps === 0) nodes.push({ ...response.at(end, last), after: 'skip' });
    else
      for (const k of range(steps, 1))
        advance(response, nodes, start + ((end - start) * k) / steps);
  }
  return { nodes, floor: ripples?.floor ?? 0 };
}
