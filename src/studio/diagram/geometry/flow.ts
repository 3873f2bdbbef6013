// Which way the signals flow: the forward path, and the blocks that lie on the way back.
import { signalsAt } from '../../../design/wiringEdits/ports';
import { components, reachable, reversed } from '../../../loop/graph';
import type { Shape } from './shapes';

/** A signal from an output of one block to an input of another, by their indices. */
export interface Link {
  readonly from: number;
  readonly output: number;
  readonly to: number;
  readonly input: number;
  readonly signal: string;
}

export interface Flow {
  readonly links: readonly Link[];
  /** The links that close no loop. */
  readonly onward: readonly Link[];
  /** The blocks, each before all that it feeds by an onward link. */
  readonly order: readonly number[];
  /** The block at which the main input enters. */
  readonly entry: number;
  readonly inLoop: ReadonlySet<number>;
  readonly flipped: ReadonlySet<number>;
}

function linksOf(shapes: readonly Shape[]): Link[] {
  const writers = new Map(
    shapes.flatMap(({ block }, from) =>
      block.out.map((signal, output) => [signal, { from, output }] as const),
    ),
  );
  return shapes.flatMap(({ block }, to) =>
    signalsAt(block, 'in').flatMap((signal, input) => {
      const writer = writers.get(signal);
      return writer ? [{ ...writer, to, input, signal }] : [];
    }),
  );
}

function graphOf(count: number, links: readonly Link[]): number[][] {
  const graph = Array.from({ length: count }, (): number[] => []);
  for (const { from, to } of links) graph[from].push(to);
  return graph;
}

/** The blocks in the order in which to start from them: set-points, other inputs, then sums. */
function entriesOf(shapes: readonly Shape[], links: readonly Link[], graph: number[][]): number[] {
  const written = new Set(links.map(({ signal }) => signal));
  const merit = shapes.map(({ block, kind }, k) => {
    const external = signalsAt(block, 'in').filter((signal) => !written.has(signal));
    const rank = external.some((name) => /^(r|sp|set)/i.test(name))
      ? 3
      : external.length > 0
        ? 2
        : Number(kind === 'sum');
    const onward = reachable(graph, graph[k]);
    // A set-point's main way in is at the loop, not at a feedforward block beside it.
    const comparator = rank === 3 && onward.includes(k);
    return rank + Number(comparator) + new Set([k, ...onward]).size / (shapes.length + 1);
  });
  return [...shapes.keys()].sort((a, b) => merit[b] - merit[a]);
}

/** Reverse post-order of a depth-first search: only links that close a loop run against it. */
function depthFirstOrder(graph: number[][], entries: readonly number[]): number[] {
  const [seen, finished] = [new Set<number>(), [] as number[]];
  const visit = (node: number) => {
    if (seen.has(node)) return;
    seen.add(node);
    graph[node].forEach(visit);
    finished.push(node);
  };
  entries.forEach(visit);
  return finished.reverse();
}

/** The blocks of a loop at which its forward path ends: as a rule, the plant. */
function forwardEnds(
  loop: readonly number[],
  shapes: readonly Shape[],
  links: readonly Link[],
  outputs: ReadonlySet<string>,
): number[] {
  const fixed = loop.filter((k) => !shapes[k].tuned && k !== loop[0]);
  const plants = loop.filter((k) => !shapes[k].tuned && shapes[k].kind === 'box');
  const shows = (k: number) => shapes[k].block.out.some((signal) => outputs.has(signal));
  const leaves = (k: number) =>
    shapes[k].block.out.some((signal) => !links.some((link) => link.signal === signal)) ||
    links.some(({ from, to }) => from === k && !loop.includes(to));
  const choices = [[...plants, ...fixed].filter(shows), plants.filter(leaves), plants.slice(-1)];
  return choices.find(({ length }) => length > 0) ?? [...loop];
}

export function flowOf(shapes: readonly Shape[], outputs: ReadonlySet<string>): Flow {
  const links = linksOf(shapes);
  const graph = graphOf(shapes.length, links);
  const entries = entriesOf(shapes, links, graph);
  const order = depthFirstOrder(graph, entries);
  const onward = links.filter(({ from, to }) => order.indexOf(from) < order.indexOf(to));
  const feeders = reversed(graphOf(shapes.length, onward));
  const loops = components(graph)
    .filter(({ length }) => length > 1)
    .map((loop) => order.filter((k) => loop.includes(k)));
  const flipped = new Set(
    loops.flatMap((loop) => {
      const forward = reachable(feeders, forwardEnds(loop, shapes, links, outputs));
      return loop.filter((k) => !forward.includes(k));
    }),
  );
  // A block that only feeds the way back, or only hangs on it, runs the same way.
  const inLoop = new Set(loops.flat());
  const follow = (k: number, neighbours: readonly number[]) => {
    if (!inLoop.has(k) && neighbours.length > 0 && neighbours.every((n) => flipped.has(n)))
      flipped.add(k);
  };
  for (const k of order) follow(k, feeders[k]);
  for (const k of order.toReversed()) follow(k, graph[k]);
  return { links, onward, order, entry: entries[0], inLoop, flipped };
}
