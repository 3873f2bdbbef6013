import { GRID, snap, snapUp, type Placement } from '../../../design/wiringEdits/layout';
import type { WireHit } from './hits';
import type { Part } from './parts';
import { freePlace } from './placing';
import { footprint, portOffset, type Shape } from './shapes';

/** The length of wire to leave on each side of a block. */
const GAP = 3 * GRID;

/** Places a block on a wire, facing the way it runs, and moves the blocks on its right aside. */
export function placesForInsertion(
  shape: Shape,
  { at, direction }: WireHit,
  others: readonly Part[],
): [string, Placement][] {
  const inLine = others.filter(({ body }) => body.top <= at.y && at.y <= body.bottom);
  const half = shape.width / 2 + GAP;
  const from = Math.max(...inLine.filter(({ x }) => x < at.x).map(({ body }) => body.right + half));
  const to = Math.min(...inLine.filter(({ x }) => x >= at.x).map(({ body }) => body.left - half));
  const x = Math.max(snapUp(from), Math.min(snap(at.x), -snapUp(-to)));
  const shift = direction.y === 0 ? snapUp(Math.max(0, x - to)) : 0;
  const moved = others.map((part) => (part.x >= at.x ? { ...part, x: part.x + shift } : part));
  const y = at.y - portOffset(shape, 'in', 0);
  const wanted = direction.y === 0 ? { x, y } : at;
  const place = freePlace(
    shape,
    wanted,
    moved.map((part) => footprint(part, part)),
  );
  return [
    ...moved.map((part): [string, Placement] => [part.block.name, part]),
    [shape.block.name, { ...place, flip: direction.x < 0 }],
  ];
}
