import type { Flow, Link } from './flow';
import { cheapest } from './plane';
import { portOffset, type Shape } from './shapes';

/** Blocks that stand in one line: each one's index, and its height relative to the line. */
export type Chain = ReadonlyMap<number, number>;

/** How much lower a link's target must stand than its source for the wire to run straight. */
export function drop({ from, output, to, input }: Link, shapes: readonly Shape[]): number {
  return portOffset(shapes[from], 'out', output) - portOffset(shapes[to], 'in', input);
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

/** Splits a diagram into lines of blocks, the main line first. */
export function chainsOf(shapes: readonly Shape[], flow: Flow): Chain[] {
  const free = new Set(shapes.keys());
  const chains: Chain[] = [];
  while (free.size > 0) {
    const chain = heaviestChain(free, shapes, flow);
    for (const k of chain.keys()) free.delete(k);
    chains.push(chain);
  }
  return chains;
}
