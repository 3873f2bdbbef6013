import { isSubtracted } from '../../../loop/signals';
import { LABEL_HEIGHT, labelWidth } from './nets';
import type { Part, Pin } from './parts';
import { cheapest, distance, grown, heading, moved, overlap, rectAround } from './plane';
import { segmentsOf, type Point, type Rect } from './plane';
import { stretchesOf, type Route } from './routing';

/** The plus or minus at an input of a sum. */
export interface Sign {
  readonly pin: Pin;
  readonly at: Point;
  readonly minus: boolean;
}

const SIGN_SIZE = 12;

/** Signs stand beside the arrows of a small sum, and inside a large one. */
export function signsOf({ kind, pins, block, x, flip }: Part): Sign[] {
  if (kind !== 'sum') return [];
  const inputs = pins.filter(({ port }) => port.side === 'in');
  const behind = flip ? 1 : -1;
  const beside = ({ at, outward }: Pin) =>
    outward.y === 0
      ? { x: at.x + 9 * behind, y: at.y - 13 }
      : { x: at.x + 13 * behind * outward.y, y: at.y + 9 * outward.y };
  const inside = ({ at, outward }: Pin) => ({
    x: at.x - 11 * outward.x + (outward.y === 0 ? 0 : 0.25 * (x - at.x)),
    y: at.y - 8 * outward.y,
  });
  return inputs.map((pin) => ({
    pin,
    at: inputs.length > 3 ? inside(pin) : beside(pin),
    minus: isSubtracted(block.in[pin.port.index]),
  }));
}

/** Places for a name along a wire, the best first: above it, near its source. */
function candidates({ signal, branches }: Route): Rect[] {
  const width = labelWidth(signal);
  const segments = branches.flatMap(({ points }) => segmentsOf(points));
  return [-1, 1].flatMap((side) =>
    segments.flatMap(([from, to]) => {
      const [length, direction] = [distance(from, to), heading(from, to)];
      const level = direction.y === 0;
      const size = level ? width : LABEL_HEIGHT;
      const across = level ? { x: 0, y: side } : { x: -side, y: 0 };
      const offset = (level ? LABEL_HEIGHT : width) / 2 + 4;
      const spots = [
        Math.min((length - 6) / 2, size / 2 + 20),
        size / 2 + 3,
        length / 2,
        length - size / 2 - 12,
      ];
      return spots.map((along) =>
        rectAround(moved(moved(from, direction, along), across, offset), width, LABEL_HEIGHT),
      );
    }),
  );
}

/** Where each signal's name stands: clear of blocks, signs, wires and other names if it can be. */
export function placeLabels(parts: readonly Part[], routes: readonly Route[]): Rect[] {
  const taken = [
    ...parts.map(({ body }) => grown(body, 2)),
    ...parts.map(({ footprint, body }) => ({ ...footprint, bottom: body.top })),
    ...parts.flatMap(signsOf).map(({ at }) => rectAround(at, SIGN_SIZE, SIGN_SIZE)),
    ...routes.flatMap(({ terminal }) => terminal?.label ?? []),
    ...stretchesOf(routes).map((rect) => grown(rect, 2)),
  ];
  const collisions = (rect: Rect) => taken.filter((other) => overlap(rect, other)).length;
  return routes.map((route) => {
    if (route.terminal) return route.terminal.label;
    const places = candidates(route);
    const free = places.find((rect) => collisions(rect) === 0);
    const label = free ?? cheapest(places, collisions) ?? rectAround({ x: 0, y: 0 }, 0, 0);
    taken.push(label);
    return label;
  });
}
