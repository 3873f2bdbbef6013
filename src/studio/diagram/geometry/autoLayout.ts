import { GRID, type Placement } from '../../../design/wiringEdits/layout';
import { chainsOf, drop, type Chain } from './chains';
import { columnsOf, isAlone, spacing, stubRoom } from './columns';
import { flowOf, type Flow } from './flow';
import { netsOf } from './nets';
import { partsOf, type Part, type Placed } from './parts';
import { grown, overlap, union, type Rect } from './plane';
import { routeNets, type Routing } from './routing';
import { footprint, type Shape } from './shapes';

/** What stays fixed while the lines move. `xs` are the blocks' columns before any shift. */
interface Problem {
  readonly shapes: readonly Shape[];
  readonly flow: Flow;
  readonly xs: readonly number[];
}

/** How a chain of blocks is set among the others. */
interface Line {
  readonly chain: Chain;
  /** 1 for below what is there already, −1 for above. */
  readonly side: number;
  /** Extra room for wires between it and the others. */
  readonly gap: number;
  readonly shift: number;
  /** Runs against its natural direction, as the model of a Smith predictor does. */
  readonly mirrored: boolean;
  /** Lies beyond all the lines before it, even those that are not in its way. */
  readonly outermost: boolean;
}

/** Diagrams of up to this many blocks are improved by search, for this many routing steps. */
const SEARCH = { blocks: 30, steps: 400_000 };

/** What a block needs for itself, its stubs and the wires that turn beside it. */
function room(placed: Placed, flow: Flow): Rect {
  const rect = footprint(placed, placed);
  const [before, after] = (['in', 'out'] as const).map((side) =>
    Math.max(GRID, stubRoom(placed, side, flow)),
  );
  const [left, right] = placed.flip ? [after, before] : [before, after];
  const padded = { ...rect, left: rect.left - left, right: rect.right + right };
  if (placed.kind !== 'sum') return grown(padded, 0, 15);
  const stubs = stubRoom(placed, 'in', flow) > 0 && placed.block.in.length > 1;
  return grown(padded, 0, stubs ? 70 : 30);
}

/** Stacks the lines in order, each as near as it can be to a block that it is linked to. */
function stack(lines: readonly Line[], { shapes, flow, xs }: Problem): Placed[] {
  const placed: Placed[] = [];
  const taken: Rect[] = [];
  for (const { chain, side, gap, shift, mirrored, outermost } of lines) {
    const columns = [...chain.keys()].map((k) => xs[k]);
    const mirror = Math.min(...columns) + Math.max(...columns);
    const blocksAt = (y: number) =>
      [...chain].map(([k, offset]) => ({
        ...shapes[k],
        x: shift + (mirrored ? mirror - xs[k] : xs[k]),
        y: y + offset,
        flip: flow.flipped.has(k) !== mirrored,
      }));
    const [level = 0] = flow.links.flatMap((link) => {
      const [from, to] = [chain.get(link.from), chain.get(link.to)];
      if (to !== undefined && placed[link.from])
        return placed[link.from].y + drop(link, shapes) - to;
      return from !== undefined && placed[link.to]
        ? placed[link.to].y - drop(link, shapes) - from
        : [];
    });
    const needs = grown(
      union(blocksAt(0).map((block) => room(block, flow))),
      outermost ? Infinity : 0,
      0,
    );
    const collides = (y: number) =>
      taken.some((rect) =>
        overlap(rect, { ...needs, top: needs.top + y, bottom: needs.bottom + y }),
      );
    let y = level + side * gap;
    while (collides(y) || collides(y - side * gap)) y += side * GRID;
    const blocks = blocksAt(y);
    [...chain.keys()].forEach((k, i) => (placed[k] = blocks[i]));
    const rooms = blocks.map((block) => room(block, flow));
    // The wires between its blocks are in the way too.
    const wires = blocks.slice(1).map((block, i) => {
      const height = blocks[i].y + (blocks[i].kind === 'bar' ? block.y - blocks[i].y : 0);
      return {
        left: Math.min(block.x, blocks[i].x),
        right: Math.max(block.x, blocks[i].x),
        top: height - 1,
        bottom: height + 1,
      };
    });
    taken.push(
      ...rooms.filter((_, i) => blocks[i].kind !== 'bar'),
      ...wires,
      ...blocks.map((block) => footprint(block, block)),
    );
  }
  return placed;
}

/** The changes to the line `c` that are worth a try. */
function* variations(
  lines: readonly Line[],
  c: number,
  { shapes, flow, xs }: Problem,
): Generator<Line[]> {
  const line = lines[c];
  const vary = (change: Partial<Line>) => lines.with(c, { ...line, ...change });
  const blocks = [...line.chain.keys()];
  if (isAlone(blocks[0], flow)) return;
  const returns = blocks.some((k) => flow.flipped.has(k) && flow.inLoop.has(k));
  if (!returns) yield vary({ side: -line.side });
  if (c > 1) yield lines.toSpliced(c, 1).toSpliced(1, 0, line);
  for (const side of returns ? [1] : [-1, 1]) {
    if (lines.length > 2)
      yield [...lines.toSpliced(c, 1), { ...line, side, gap: 0, outermost: true }];
  }
  const feed = flow.links.find(({ from, to }) => to === blocks[0] && !line.chain.has(from));
  if (returns && feed && blocks.length > 1) {
    // Mirrored, its first block starts where the next block after its source does.
    const start =
      xs[feed.from] + spacing(feed, shapes, flow) - Math.min(...blocks.map((k) => xs[k]));
    for (const gap of [0, 2 * GRID]) yield vary({ mirrored: true, shift: start, gap });
  }
  for (const steps of [1, 2, 4, 8, -1, -2, -4, -8])
    yield vary({ shift: line.shift + steps * GRID });
  for (const steps of [1, 2, -1])
    if (line.gap + steps * GRID >= 0) yield vary({ gap: line.gap + steps * GRID });
}

/** What the eye minds about a figure: long wires, crossings, size, ragged rows and every corner. */
function untidiness(parts: readonly Part[], { routes, cost, crossings }: Routing): number {
  const { left, top, right, bottom } = union(parts.map((part) => part.footprint));
  const rows = new Set(parts.map(({ y }) => y)).size;
  const bends = routes.flatMap(({ branches }) =>
    branches.flatMap(({ points }) => points.slice(2)),
  ).length;
  return (
    cost + 400 * crossings + 0.6 * (bottom - top) + 0.3 * (right - left) + 60 * rows + 130 * bends
  );
}

/**
 * Lays a diagram out as a textbook would: the forward path in one line from left to right, side
 * branches above it, and feedback below it from right to left. The lines then move for as long
 * as that makes the figure more compact and its wires shorter and straighter, with fewer crossings.
 */
export function autoLayout(shapes: readonly Shape[], outputs: ReadonlySet<string>): Placement[] {
  const flow = flowOf(shapes, outputs);
  const problem = { shapes, flow, xs: columnsOf(shapes, flow) };
  let lines = chainsOf(shapes, flow).map((chain): Line => {
    const below = [...chain.keys()].some((k) => flow.flipped.has(k) || isAlone(k, flow));
    return { chain, side: below ? 1 : -1, gap: 0, shift: 0, mirrored: false, outermost: false };
  });
  let budget = lines.length > 1 && shapes.length <= SEARCH.blocks ? SEARCH.steps : 0;

  function costOf(trial: readonly Line[]): number {
    const parts = partsOf(stack(trial, problem));
    const routing = routeNets(parts, netsOf(parts, outputs));
    budget -= routing.steps + 50 * parts.length;
    const habits = trial.reduce(
      (sum, { shift, side }) => sum + 0.1 * Math.abs(shift) + 20 * side,
      0,
    );
    return habits + untidiness(parts, routing);
  }

  let cost = budget > 0 ? costOf(lines) : 0;
  for (let improved = true; improved && budget > 0;) {
    improved = false;
    for (let c = 1; c < lines.length; c++) {
      for (const trial of variations(lines, c, problem)) {
        const trialCost = budget > 0 ? costOf(trial) : Infinity;
        if (trialCost < cost - 5) [lines, cost, improved] = [trial, trialCost, true];
      }
    }
  }
  return stack(lines, problem).map(({ x, y, flip }) => ({ x, y, flip }));
}
