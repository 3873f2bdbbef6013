import type { Design } from '../../../design/design';
import { storedPlacements } from '../../../design/wiringEdits/layout';
import { widthOf } from '../../../design/wiringEdits/ports';
import { placeLabels } from './labels';
import { netsOf } from './nets';
import { partsOf, type Part, type Placed } from './parts';
import { completePlaces, placeAll } from './placing';
import { grown, union, type Rect } from './plane';
import { routeNets, stretchesOf, type Route } from './routing';
import { shapesOf } from './shapes';

export interface Wire extends Route {
  readonly label: Rect;
  /** The number of channels. */
  readonly width: number;
}

/** The whole geometry of a diagram, which the preview and the editor both draw. */
export interface Figure {
  readonly parts: readonly Part[];
  readonly wires: readonly Wire[];
  readonly bounds: Rect;
}

/** Remembers the last result, for as long as the key stays the same. */
function lastResult<T>() {
  let last: { key: string; value: T } | undefined;
  return (key: unknown, compute: () => T): T => {
    const text = JSON.stringify(key);
    if (last?.key !== text) last = { key: text, value: compute() };
    return last.value;
  };
}

/** The signals that are outputs of the plant, to judge by the goals and by custom. */
function outputsOf({ blocks, goals }: Design): Set<string> {
  const watched = goals.flatMap(({ to }) => (Array.isArray(to) ? to : []));
  const written = blocks.flatMap(({ out }) => (out.length === 1 ? out : []));
  return new Set(written.filter((signal) => signal === 'y' || watched.includes(signal)));
}

function wire(placed: readonly Placed[], outputs: ReadonlySet<string>) {
  const parts = partsOf(placed);
  const { routes } = routeNets(parts, netsOf(parts, outputs));
  const labels = placeLabels(parts, routes);
  return routes.map((route, k) => ({ ...route, label: labels[k] }));
}

// Tuning and dragging a goal change the design many times a second, but not its geometry.
const rememberedPlaces = lastResult<ReturnType<typeof completePlaces>>();
const rememberedWires = lastResult<ReturnType<typeof wire>>();

export function figureOf(design: Design): Figure {
  const choices = design.blocks.map((block) => shapesOf(block, design));
  const [stored, outputs] = [storedPlacements(design), outputsOf(design)];
  const key = [
    design.blocks.map((block) => [block.name, block.type, block.in, block.out]),
    choices.map((shapes) => shapes.map(({ width, height, tuned }) => [width, height, tuned])),
    [...stored],
    [...outputs],
  ];
  const places = rememberedPlaces(key, () =>
    completePlaces(
      choices.map(([fullest]) => fullest),
      stored,
      outputs,
    ),
  );
  const placed = placeAll(choices, places);
  const parts = partsOf(placed);
  const wires = rememberedWires(key, () => wire(placed, outputs)).map((route) => ({
    ...route,
    width: widthOf(design, route.signal),
  }));
  const bounds = union([
    ...parts.map(({ footprint }) => grown(footprint, 8, 0)),
    ...wires.map(({ label }) => label),
    ...stretchesOf(wires),
  ]);
  return { parts, wires, bounds: grown(bounds, 6) };
}
