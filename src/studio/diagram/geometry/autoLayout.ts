import { GRID, type Placement } from '../../../design/wiringEdits/layout';
import { columnsOf, stubRoom } from './columns';
import { flowOf, type Flow, type Link } from './flow';
import { netsOf } from './nets';
import { partsOf, type Placed } from './parts';
import { cheapest, grown, overlap, union, type Rect } from './plane';
import { routeNets } from './routing';
import { footprint, portOffset, type Shape } from './shapes';

/** Blocks that stand in one line: each one's index, and its height relative to the line. */
type Chain = ReadonlyMap<number, number>;

/** Up to this many blocks, each line is tried above and below, and the wiring decides. */
const SEARCHED = 24;

/** How much lower a link's target must stand than its source for the wire to run straight. */
function drop({ from, output, to, input }: Link, shapes: readonly Shape[]): number {
  const target = shapes[to];
  const arrival = target.kind === 'sum' ? 0 : portOffset(input, target.block.in.length);
  return portOffset(output, shapes[from].block.out.length) - arrival;
}

/** The heaviest path among the `free` blocks. The main loop and its input weigh most. */
function heaviestChain(free: ReadonlySet<number>, shapes: readonly Shape[], flow: Flow): Chain {
  const { onward, order, flipped, inLoop, entry } = flow;
  const paths = new Map<number, { weight: number; chain: Chain }>();
  for (const k of order.filter((node) => free.has(node))) {
    const own = flipped.has(k)
      ? inLoop.has(k)
        ? 0.1
        : 0.01
      : 1 + (inLoop.has(k) ? 100 : 0) + (k === entry ? 10 : 0);
    const usable = onward.filter(
      ({ from, to }) => to === k && paths.has(from) && flipped.has(from) === flipped.has(k),
    );
    const link = cheapest(usable, ({ from }) => -(paths.get(from)?.weight ?? 0));
    const before = link && paths.get(link.from);
    const y = link && before ? (before.chain.get(link.from) ?? 0) + drop(link, shapes) : 0;
    paths.set(k, { weight: own + (before?.weight ?? 0), chain: new Map(before?.chain).set(k, y) });
  }
  return cheapest(paths.values(), ({ weight }) => -weight)?.chain ?? new Map();
}

function chainsOf(shapes: readonly Shape[], flow: Flow): Chain[] {
  const free = new Set(shapes.keys());
  const chains: Chain[] = [];
  while (free.size > 0) {
    const chain = heaviestChain(free, shapes, flow);
    for (const k of chain.keys()) free.delete(k);
    chains.push(chain);
  }
  return chains;
}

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
  return { ...grown(padded, 0, 30), top: rect.top - (stubs ? 70 : 30) };
}

/**
 * Lays a diagram out as a textbook would: the forward path in one line from left to right, side
 * branches above it, and feedback below it from right to left.
 */
export function autoLayout(shapes: readonly Shape[], outputs: ReadonlySet<string>): Placement[] {
  const flow = flowOf(shapes, outputs);
  const xs = columnsOf(shapes, flow);
  const chains = chainsOf(shapes, flow);

  /** Stacks the lines, each as near as it can be to a block that it is linked to. */
  function arrange(sides: readonly number[]): Placed[] {
    const placed: Placed[] = [];
    const taken: Rect[] = [];
    chains.forEach((chain, c) => {
      const line = (y: number) =>
        [...chain].map(([k, offset]) => ({
          ...shapes[k],
          x: xs[k],
          y: y + offset,
          flip: flow.flipped.has(k),
        }));
      const needs = union(line(0).map((part) => room(part, flow)));
      const at = (y: number) => ({ ...needs, top: needs.top + y, bottom: needs.bottom + y });
      const link = flow.links.find(
        ({ from, to }) => (chain.has(from) && placed[to]) || (chain.has(to) && placed[from]),
      );
      let y = link ? (placed[link.from] ?? placed[link.to]).y + Math.sign(sides[c]) * 3 * GRID : 0;
      while (taken.some((rect) => overlap(rect, at(y)))) y += Math.sign(sides[c]) * GRID;
      y += (sides[c] - Math.sign(sides[c])) * 2 * GRID;
      const parts = line(y);
      [...chain.keys()].forEach((k, i) => (placed[k] = parts[i]));
      taken.push(...parts.map((part) => room(part, flow)), { ...needs, top: y - 1, bottom: y + 1 });
    });
    return placed;
  }

  function wiringCost(sides: readonly number[]): number {
    const parts = partsOf(arrange(sides));
    return routeNets(parts, netsOf(parts, outputs)).cost;
  }

  // 1 is below and −1 above; ±2 leaves two more lanes for wires.
  const returns = chains.map((chain) =>
    [...chain.keys()].some((k) => flow.flipped.has(k) && flow.inLoop.has(k)),
  );
  let sides = returns.map((back): number => (back ? 1 : -1));
  let cost = chains.length > 1 && shapes.length <= SEARCHED ? wiringCost(sides) : 0;
  for (let c = 1; cost > 0 && c < chains.length; c++) {
    for (const side of returns[c] ? [2] : [1, -2, 2]) {
      const trial = wiringCost(sides.with(c, side));
      if (trial < cost - GRID) [sides, cost] = [sides.with(c, side), trial];
    }
  }
  return arrange(sides).map(({ x, y, flip }) => ({ x, y, flip }));
}
