import { GRID, snap, type Placement, type Placements } from '../../../design/wiringEdits/layout';
import { signalsOf } from '../../../design/wiringEdits/ports';
import { autoLayout } from './autoLayout';
import type { Placed } from './parts';
import { grown, overlap, rectAround, type Point, type Rect } from './plane';
import { footprint, type Shape } from './shapes';

/** The nearest place to `wanted`, straight below or above it, where a block has room. */
export function freePlace(shape: Shape, wanted: Point, taken: readonly Rect[]): Point {
  for (let k = 0; ; k++) {
    const y = snap(wanted.y) + (k % 2 === 1 ? 1 : -1) * Math.ceil(k / 2) * GRID;
    const at = { x: snap(wanted.x), y };
    const needed = grown(footprint(shape, at), 1.5 * GRID, GRID);
    if (!taken.some((rect) => overlap(rect, needed))) return at;
  }
}

/**
 * A place for every block. Stored places are kept if most blocks have one, and each other block
 * then lies to a neighbour as it would in the automatic layout.
 */
export function completePlaces(
  shapes: readonly Shape[],
  stored: Placements,
  outputs: ReadonlySet<string>,
): Placement[] {
  const known = shapes.map(({ block }) => stored.get(block.name));
  if (known.every((at) => at !== undefined)) return known;
  const automatic = autoLayout(shapes, outputs);
  if (2 * stored.size <= shapes.length) return automatic;
  const taken = known.flatMap((at, k) => (at ? [footprint(shapes[k], at)] : []));
  return shapes.map((shape, k) => {
    if (known[k]) return known[k];
    const signals = signalsOf(shape.block);
    const n = shapes.findIndex(
      ({ block }, i) => known[i] && signalsOf(block).some((s) => signals.includes(s)),
    );
    const [from, to] = [automatic[n] ?? { x: 0, y: 0 }, known[n] ?? { x: 0, y: 0 }];
    const at = freePlace(
      shape,
      { x: automatic[k].x - from.x + to.x, y: automatic[k].y - from.y + to.y },
      taken,
    );
    taken.push(footprint(shape, at));
    return { ...at, flip: automatic[k].flip };
  });
}

/**
 * Puts the blocks in their places. One whose formula has outgrown the room between its neighbours
 * takes the first of its smaller shapes that fits.
 */
export function placeAll(
  choices: readonly (readonly Shape[])[],
  places: readonly Placement[],
): Placed[] {
  const bodyOf = (shape: Shape, k: number) => rectAround(places[k], shape.width, shape.height);
  const chosen = choices.map(([fullest]) => fullest);
  for (const k of [...chosen.keys()].sort((a, b) => chosen[b].width - chosen[a].width)) {
    const fits = (shape: Shape) =>
      chosen.every(
        (other, i) => i === k || !overlap(grown(bodyOf(shape, k), GRID, 0), bodyOf(other, i)),
      );
    chosen[k] = choices[k].find(fits) ?? chosen[k];
  }
  return chosen.map((shape, k) => ({ ...shape, ...places[k] }));
}
