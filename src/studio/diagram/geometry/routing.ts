import { GRID } from '../../../design/wiringEdits/layout';
import type { Port } from '../../../design/wiringEdits/ports';
import type { Net } from './nets';
import type { Part, Pin } from './parts';
import { corners, distance, distanceTo, grown, moved, rectBetween, segmentsOf } from './plane';
import type { Point, Rect } from './plane';
import { Tracks } from './tracks';

/** One arrow of a wire. */
export interface Branch {
  /** The port that it feeds. An output arrow has none. */
  readonly reader?: Port;
  /** The corners from the source, or from the dot where it leaves an earlier branch, to the tip. */
  readonly points: readonly Point[];
  /** The corners all the way from the source. */
  readonly path: readonly Point[];
}

export interface Route extends Net {
  readonly branches: readonly Branch[];
}

export interface Routing {
  readonly routes: readonly Route[];
  /** The length of the wires, with tolls for bends and crossings. */
  readonly cost: number;
  readonly crossings: number;
  /** The work that the search took. */
  readonly steps: number;
}

/** How near a wire may pass a block. */
const CLEARANCE = 11;

/** The straight piece that a net starts from, and the stretch of it on which it may branch. */
function trunkOf({ source, readers, terminal }: Net): { branch?: Branch; stretch: Rect } {
  const straight = (from: Point, to: Point, reader?: Port) => ({
    reader,
    points: [from, to],
    path: [from, to],
  });
  if (terminal) {
    const { pin, end } = terminal;
    const inner = distance(pin.exit, end) > 0 ? moved(end, pin.outward, -GRID) : end;
    return {
      branch: source ? straight(pin.at, end) : straight(end, pin.at, pin.port),
      stretch: rectBetween(pin.exit, inner),
    };
  }
  const { at, exit, outward } = source ?? readers[0];
  // Blocks that nearly touch leave no room for the exits of their pins.
  const close = readers.find(
    (pin) =>
      pin.outward.x === -outward.x &&
      pin.at.y === at.y &&
      (pin.at.x - at.x) * outward.x > 0 &&
      (pin.exit.x - exit.x) * outward.x < 0,
  );
  if (!close) return { stretch: rectBetween(exit, exit) };
  return { branch: straight(at, close.at, close.port), stretch: rectBetween(at, close.at) };
}

/** The way from the source to a point on one of the branches. */
function pathTo(point: Point, branches: readonly Branch[]): Point[] | undefined {
  for (const { path } of branches) {
    const k = segmentsOf(path).findIndex(([a, b]) => distanceTo(rectBetween(a, b), point) === 0);
    if (k >= 0) return path.slice(0, k + 1);
  }
  return undefined;
}

function route(net: Net, id: number, tracks: Tracks): Route {
  const { branch, stretch } = trunkOf(net);
  const branches = branch ? [branch] : [];
  const origin = net.terminal?.pin ?? net.source ?? net.readers[0];
  const stretches = [stretch];
  const awkwardness = (pin: Pin) =>
    distance(pin.exit, origin.exit) + (pin.exit.y === origin.exit.y ? 0 : 1e4);
  const waiting = net.readers.filter(({ port }) => port !== branch?.reader);
  for (const pin of waiting.sort((a, b) => awkwardness(a) - awkwardness(b))) {
    const direct = [origin.exit, { x: origin.exit.x, y: pin.exit.y }, pin.exit];
    const way = corners(tracks.search(id, pin.exit, pin.outward, stretches) ?? direct);
    const before = pathTo(way[0], branches);
    const points = corners([...(before ? [] : [origin.at]), ...way, pin.at]);
    branches.push({ reader: pin.port, points, path: corners([...(before ?? []), ...points]) });
    stretches.push(...segmentsOf(way).map(([a, b]) => rectBetween(a, b)));
    tracks.occupy(id, way);
  }
  return { ...net, branches };
}

const span = ({ source, readers }: Net) =>
  readers.reduce((sum, { at }) => sum + distance(at, (source ?? readers[0]).at), 0);

/**
 * Right-angled wires that go round blocks and keep off one another. Short nets are routed first,
 * which nests inner loops inside outer ones.
 */
export function routeNets(parts: readonly Part[], nets: readonly Net[]): Routing {
  const terminals = nets.flatMap(({ terminal }) => terminal ?? []);
  const obstacles = [
    ...parts.map(({ footprint }) => grown(footprint, CLEARANCE)),
    ...terminals.map(({ label }) => grown(label, 8)),
  ];
  const tracks = new Tracks(obstacles, 3 + Math.ceil(Math.sqrt(nets.length)));
  const ordered = nets.toSorted((a, b) => span(a) - span(b));
  for (const { at, exit } of parts.flatMap(({ pins }) => pins)) tracks.occupy(-1, [at, exit]);
  ordered.forEach(({ source, readers, terminal }, k) => {
    for (const { at, exit } of [...readers, ...(source ? [source] : [])])
      tracks.occupy(k + 1, [at, exit]);
    if (terminal) tracks.occupy(k + 1, [terminal.pin.at, terminal.end]);
  });
  const routes = new Map(ordered.map((net, k) => [net, route(net, k + 1, tracks)]));
  return {
    routes: nets.flatMap((net) => routes.get(net) ?? []),
    cost: tracks.cost,
    crossings: tracks.crossings,
    steps: tracks.steps,
  };
}

/** Every straight stretch of the wires, as a rectangle without area. */
export const stretchesOf = (routes: readonly Route[]): Rect[] =>
  routes
    .flatMap(({ branches }) => branches.flatMap(({ points }) => segmentsOf(points)))
    .map(([from, to]) => rectBetween(from, to));
