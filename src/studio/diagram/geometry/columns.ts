// The first half of the automatic layout: how far along each block lies.
import { GRID, snap, snapUp } from '../../../design/wiringEdits/layout';
import { signalsAt } from '../../../design/wiringEdits/ports';
import type { Flow, Link } from './flow';
import { labelWidth } from './nets';
import { footprint, sumReach, type Shape } from './shapes';

/** The room that the stubs and names of external signals need on one side of a block. */
export function stubRoom({ block, kind }: Shape, side: 'in' | 'out', { links }: Flow): number {
  const external = signalsAt(block, side).filter(
    (name) => !links.some(({ signal }) => signal === name),
  );
  if (
    external.length === 0 ||
    (kind === 'sum' && side === 'in' && external.length < block.in.length - 1)
  )
    return 0;
  return 3 * GRID + Math.max(...external.map(labelWidth));
}

const PAGE_WIDTH = 1100;

export const isAlone = (block: number, { links }: Flow): boolean =>
  links.every(({ from, to }) => from !== block && to !== block);

const halfWidth = (shape: Shape) => footprint(shape, { x: 0, y: 0 }).right;

/** The distance between the centres of two linked blocks, with room for names and other wires. */
export function spacing({ from, to, signal }: Link, shapes: readonly Shape[], flow: Flow): number {
  const [source, target] = [shapes[from], shapes[to]];
  const branches = flow.links.filter((link) => link.signal === signal).length > 1;
  const side = target.kind !== 'box' ? 0 : target.block.in.length - 1;
  const lanes =
    Number(branches) +
    (source.kind === 'box' ? source.block.out.length - 1 : 0) +
    (source.kind === 'sum' ? 2 * sumReach(source.block) : 0) +
    side;
  const gap = Math.max(
    Math.max(44, labelWidth(signal) + 24) + (target.kind === 'sum' ? 12 : 0) + lanes * GRID,
    side > 0 ? stubRoom(target, 'in', flow) + GRID : 0,
    stubRoom(source, 'out', flow) + GRID,
  );
  return snapUp(halfWidth(source) + gap + halfWidth(target));
}

/** The x of every block: forward blocks from left to right, and the others back under them. */
export function columnsOf(shapes: readonly Shape[], flow: Flow): number[] {
  const { onward, order, flipped, inLoop } = flow;
  const xs = shapes.map(() => 0);
  const alike = onward.filter(({ from, to }) => flipped.has(from) === flipped.has(to));
  const apart = (link: Link) => spacing(link, shapes, flow);
  for (const k of order) {
    for (const link of alike.filter(({ to }) => to === k))
      xs[k] = Math.max(xs[k], xs[link.from] + apart(link));
  }
  // Blocks that only bring in a signal move up to where it is used.
  const fed = new Set<number>();
  for (const k of order) {
    if (inLoop.has(k) || alike.some(({ from, to }) => to === k && fed.has(from))) fed.add(k);
  }
  for (const k of order.toReversed().filter((node) => !fed.has(node))) {
    const limits = alike.filter(({ from }) => from === k).map((link) => xs[link.to] - apart(link));
    if (limits.length > 0) xs[k] = Math.min(...limits);
  }
  for (const group of groupsOf(flipped, alike)) turnRound(group, xs, shapes, flow);
  setInRows(
    order.filter((k) => isAlone(k, flow)),
    xs,
    shapes,
    flow,
  );
  return xs;
}

/** Mirrors the blocks of a way back, and centres them between where it starts and ends. */
function turnRound(
  group: readonly number[],
  xs: number[],
  shapes: readonly Shape[],
  { links, inLoop }: Flow,
): void {
  const inside = group.filter((k) => inLoop.has(k));
  const middle = (values: number[]) => (Math.min(...values) + Math.max(...values)) / 2;
  const ends = links.flatMap(({ from, to }) => {
    if (group.includes(from) === group.includes(to)) return [];
    return group.includes(to) ? xs[from] + shapes[from].width / 2 : xs[to] - shapes[to].width / 2;
  });
  const centre = middle((inside.length > 0 ? inside : group).map((k) => xs[k]));
  const shift = snap(centre + (ends.length > 0 ? middle(ends) : 0));
  for (const k of group) xs[k] = shift - xs[k];
}

/** Blocks that are wired to nothing stand in rows, like words on a page. */
function setInRows(
  blocks: readonly number[],
  xs: number[],
  shapes: readonly Shape[],
  flow: Flow,
): void {
  let margin = 0;
  for (const k of blocks) {
    const stubs = stubRoom(shapes[k], 'in', flow) + stubRoom(shapes[k], 'out', flow);
    const width = snapUp(2 * halfWidth(shapes[k]) + stubs + GRID);
    if (margin + width > PAGE_WIDTH) margin = 0;
    xs[k] = snap(margin + width / 2);
    margin += width;
  }
}

/** The sets of `nodes` that hang together by links. */
function groupsOf(nodes: ReadonlySet<number>, links: readonly Link[]): number[][] {
  const left = new Set(nodes);
  const groups: number[][] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const node of group) {
      left.delete(node);
      for (const { from, to } of links) if (from === node || to === node) group.add(from).add(to);
    }
    groups.push([...group]);
  }
  return groups;
}
