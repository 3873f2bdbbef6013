import { GRID, snapUp, type Placement } from '../../../design/wiringEdits/layout';
import { isLoose, signalsAt, type Port, type Side } from '../../../design/wiringEdits/ports';
import { range } from '../../../linalg/matrix';
import { isSubtracted } from '../../../loop/signals';
import { EAST, moved, NORTH, rectAround, SOUTH, WEST, type Point, type Rect } from './plane';
import { footprint, portOffset, sumReach, type Shape } from './shapes';

/** Where a wire meets a block. */
interface Slot {
  readonly at: Point;
  readonly outward: Point;
  /** The first grid point at which the wire may turn. */
  readonly exit: Point;
}

export interface Pin extends Slot {
  readonly port: Port;
  readonly signal: string;
}

export type Placed = Shape & Placement;

/** A block in its place. */
export interface Part extends Placed {
  readonly body: Rect;
  readonly footprint: Rect;
  readonly pins: readonly Pin[];
}

/** The straight run that an arrowhead needs. */
const LEAD = 16;

/** The slot that lies `depth` from the grid point `base`. */
const slot = (base: Point, outward: Point, depth: number): Slot => ({
  at: moved(base, outward, depth),
  outward,
  exit: moved(base, outward, snapUp(depth + LEAD)),
});

const facing = ({ flip = false }: Placement, side: Side) =>
  (side === 'out') === flip ? WEST : EAST;

/** Whether a point lies past a block, so that a signal from there is feedback. */
export const isAhead = (point: Point, block: Placement): boolean =>
  (point.x - block.x) * facing(block, 'out').x > 0;

function sidePins(placed: Placed, side: Side): Pin[] {
  return signalsAt(placed.block, side).map((signal, index) => ({
    ...slot(
      moved(placed, SOUTH, portOffset(placed, side, index)),
      facing(placed, side),
      placed.width / 2,
    ),
    port: { block: placed.block.name, side, index },
    signal,
  }));
}

/** The places for a sum's inputs: behind it, and along its bottom and top. */
function sumSlots(sum: Placed): Slot[] {
  const radius = sum.width / 2;
  const reach = sumReach(sum.block);
  const offsets = range(2 * reach + 1, -reach);
  const around = [SOUTH, NORTH].flatMap((outward) =>
    offsets.map((k) => {
      const base = moved(sum, EAST, k * GRID);
      const depth = Math.round(Math.sqrt(radius ** 2 - (k * GRID) ** 2));
      return { ...slot(base, outward, radius), at: moved(base, outward, depth) };
    }),
  );
  return [slot(sum, facing(sum, 'in'), radius), ...around];
}

/**
 * How badly a slot suits a signal, by the habits of textbooks: the main line comes from behind,
 * feedback from below and disturbances from above.
 */
function awkwardness(sum: Placed, { outward, at }: Slot, entry: string, source?: Pin): number {
  const choose = (behind: number, below: number, above: number) =>
    outward.y === 0 ? behind : outward.y > 0 ? below : above;
  if (!source && isSubtracted(entry)) return choose(1, 2, 4);
  if (isLoose(entry)) return choose(0, 2, 1);
  if (!source) return choose(0, 4, 2);
  const drop = source.at.y - sum.y;
  // Of the wires that come from one side, the lowest takes the furthest slot: they do not cross.
  const offset = at.x - sum.x;
  const nesting =
    (offset *
      Math.sign(source.at.x - sum.x) *
      (Math.abs(drop) + 1e-2 * Math.abs(source.at.x - sum.x))) /
      1e5 +
    Math.abs(offset) / 1e3;
  if (isAhead(source.at, sum)) return nesting + (drop < -GRID ? choose(9, 5, 0) : choose(9, 0, 5));
  if (drop === 0) return choose(-1e3 / (1e3 + Math.abs(source.at.x - sum.x)), 8, 7);
  return nesting + (drop > 0 ? choose(3, 0, 8) : choose(3, 8, 0));
}

/** Gives each input of a sum a slot, by exchanging slots for as long as that helps. */
function sumPins(sum: Placed, sources: ReadonlyMap<string, Pin>): Pin[] {
  const signals = signalsAt(sum.block, 'in');
  const slots = sumSlots(sum);
  const cost = (k: number, place: Slot) =>
    k < signals.length ? awkwardness(sum, place, sum.block.in[k], sources.get(signals[k])) : 0;
  for (let pass = 0; pass < 3; pass++) {
    for (const i of signals.keys()) {
      for (let j = i + 1; j < slots.length; j++) {
        const gain = cost(i, slots[i]) + cost(j, slots[j]) - cost(i, slots[j]) - cost(j, slots[i]);
        if (gain > 1e-9) [slots[i], slots[j]] = [slots[j], slots[i]];
      }
    }
  }
  return signals.map((signal, index) => ({
    ...slots[index],
    port: { block: sum.block.name, side: 'in', index },
    signal,
  }));
}

export function partsOf(blocks: readonly Placed[]): Part[] {
  const outputs = blocks.map((placed) => sidePins(placed, 'out'));
  const sources = new Map(outputs.flat().map((pin) => [pin.signal, pin]));
  return blocks.map((placed, k) => ({
    ...placed,
    body: rectAround(placed, placed.width, placed.height),
    footprint: footprint(placed, placed),
    pins: [
      ...(placed.kind === 'sum' ? sumPins(placed, sources) : sidePins(placed, 'in')),
      ...outputs[k],
    ],
  }));
}

/** Where a port is grabbed: at the ring of a loose one, and on the outline for a wired one. */
export const gripOf = ({ at, outward, signal }: Pin): Point =>
  moved(at, outward, isLoose(signal) ? 14 : 2);

/** What the rings of loose ports cover. */
export const ringsOf = (parts: readonly Part[]): Rect[] =>
  parts
    .flatMap(({ pins }) => pins.filter(({ signal }) => isLoose(signal)))
    .map((pin) => rectAround(gripOf(pin), 14, 14));
