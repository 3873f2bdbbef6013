// What lies under the pointer.
import { isLoose, type Port } from '../../../design/wiringEdits/ports';
import type { Figure, Wire } from './figure';
import { gripOf, isAhead, type Part, type Pin } from './parts';
import { cheapest, distance, distanceTo, heading, moved, nearestIn, rectBetween } from './plane';
import { segmentsOf, SOUTH, type Point } from './plane';

/** A point on a wire. */
export interface WireHit {
  readonly signal: string;
  readonly at: Point;
  /** Which way the signal runs there. */
  readonly direction: Point;
  /** The ports that the signal reaches through this point. */
  readonly downstream: readonly Port[];
}

export function wireAt(wires: readonly Wire[], point: Point, reach: number): WireHit | undefined {
  const segments = wires.flatMap((wire) =>
    wire.branches.flatMap(({ points }) =>
      segmentsOf(points).map(([from, to]) => ({ wire, from, to })),
    ),
  );
  const nearest = cheapest(segments, ({ from, to }) => distanceTo(rectBetween(from, to), point));
  if (!nearest) return undefined;
  const { wire, from, to } = nearest;
  const at = nearestIn(rectBetween(from, to), point);
  if (distance(at, point) > reach) return undefined;
  const downstream = wire.branches.flatMap(({ reader, path }) =>
    reader && segmentsOf(path).some(([a, b]) => distanceTo(rectBetween(a, b), at) === 0)
      ? reader
      : [],
  );
  return { signal: wire.signal, at, direction: heading(from, to), downstream };
}

/** Where a wire that is being drawn would end. Without an index, at a new input of the block. */
export type Target =
  | { readonly kind: 'port'; readonly at: Point; readonly port: Port }
  | { readonly kind: 'wire'; readonly at: Point; readonly signal: string }
  | { readonly kind: 'new input'; readonly at: Point; readonly part: Part };

const REACH = 16;

export const pinTarget = (pin: Pin): Target => ({ kind: 'port', at: gripOf(pin), port: pin.port });

/** The port that is meant by letting go over a block: a loose one if there is any. */
function targetOn(part: Part, point: Point, start: Point, side: 'in' | 'out'): Target | undefined {
  const pins = part.pins.filter(({ port }) => port.side === side);
  const loose = pins.filter(({ signal }) => isLoose(signal));
  const gathers = part.kind === 'sum' || part.block.type === 'mux';
  if (gathers && side === 'in' && loose.length === 0) return { kind: 'new input', at: part, part };
  // Feedback goes to the bottom of a sum, and any other signal to the side that it comes from.
  const approach = isAhead(start, part) ? moved(part, SOUTH, part.height) : start;
  const guide = part.kind === 'sum' ? approach : point;
  const pin = cheapest(loose.length > 0 ? loose : pins, ({ at }) => distance(at, guide));
  return pin && pinTarget(pin);
}

/** The target at a point, for a wire from `start` that looks for a port on the given side. */
export function targetAt(
  figure: Figure,
  point: Point,
  start: Point,
  side: 'in' | 'out',
): Target | undefined {
  const inside = figure.parts.find(({ body }) => distanceTo(body, point) === 0);
  if (inside) return targetOn(inside, point, start, side);
  const pins = figure.parts.flatMap((part) =>
    // A wired input of a sum is never replaced by accident.
    part.pins.filter(
      ({ signal, port }) => part.kind !== 'sum' || port.side === 'out' || isLoose(signal),
    ),
  );
  const pin = cheapest(pins, (candidate) => distance(gripOf(candidate), point));
  if (pin && distance(gripOf(pin), point) <= REACH) return pinTarget(pin);
  const near = figure.parts.find(({ body }) => distanceTo(body, point) <= REACH / 2);
  if (near) return targetOn(near, point, start, side);
  const hit = wireAt(figure.wires, point, REACH / 2);
  if (hit) return { kind: 'wire', at: hit.at, signal: hit.signal };
  const named = figure.wires.find(({ label }) => distanceTo(label, point) === 0);
  return named && { kind: 'wire', at: point, signal: named.signal };
}
