import { isObject } from '../checkFields';
import type { Design } from '../design';

/** The spacing of the grid on which blocks and wires lie, in pixels. */
export const GRID = 20;
/** How far from the origin a block may lie. */
export const EXTENT = 100_000;

/** The centre of a block. A flipped block runs from right to left. */
export interface Placement {
  readonly x: number;
  readonly y: number;
  readonly flip?: boolean;
}

export type Placements = ReadonlyMap<string, Placement>;

export const snap = (value: number): number => Math.round(value / GRID) * GRID + 0;

export const snapUp = (value: number): number => Math.ceil(value / GRID) * GRID;

const isCoordinate = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= EXTENT;

const tidy = ({ x, y, flip }: Placement): Placement => ({
  x: snap(x),
  y: snap(y),
  ...(flip && { flip }),
});

/** The usable entries of `layout.blocks`. Anything else there counts as missing. */
export function storedPlacements({ layout, blocks }: Design): Map<string, Placement> {
  const stored = layout?.blocks;
  const placements = new Map<string, Placement>();
  if (!isObject(stored)) return placements;
  for (const { name } of blocks) {
    const entry = Object.hasOwn(stored, name) ? stored[name] : undefined;
    if (isObject(entry) && isCoordinate(entry.x) && isCoordinate(entry.y)) {
      placements.set(name, tidy({ x: entry.x, y: entry.y, flip: entry.flip === true }));
    }
  }
  return placements;
}

/** The design with exactly these placements. Without any, it is laid out automatically. */
export function withPlacements(design: Design, placements: Placements): Design {
  const { layout: { blocks: old, ...others } = {}, ...rest } = design;
  const blocks = Object.fromEntries([...placements].map(([name, at]) => [name, tidy(at)]));
  const layout = placements.size > 0 ? { ...others, blocks } : others;
  return Object.keys(layout).length > 0 ? { ...rest, layout } : rest;
}

/** Moves or flips some blocks. */
export const placeBlocks = (
  design: Design,
  changes: Iterable<readonly [string, Placement]>,
): Design => withPlacements(design, new Map([...storedPlacements(design), ...changes]));
