import { flatten, Scale, unflatten } from './scale';
import type { Axis, Pane, Point, Range } from './scene';

const MARGIN = { left: 48, right: 14, top: 8, bottom: 36 };
const GAP = 12;

/** A pane with its place on the screen. */
export interface Frame {
  readonly pane: Pane;
  readonly x: Scale;
  readonly y: Scale;
  /** Whether it is in the last row, under which the x axis is labelled. */
  readonly lowest: boolean;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The ranges that the user has zoomed to, by the names of the axes. */
export type Zoom = Readonly<Record<string, Range>>;

/** The axis with its range scaled about its middle. */
export function widened(axis: Axis, factor: number): Axis {
  const [low, high] = axis.range.map((value) => flatten(axis, value));
  const extra = ((factor - 1) * (high - low)) / 2;
  return { ...axis, range: [unflatten(axis, low - extra), unflatten(axis, high + extra)] };
}

function squared(x: Axis, y: Axis, width: number, height: number): [Axis, Axis] {
  const ratio = ((x.range[1] - x.range[0]) / width) * (height / (y.range[1] - y.range[0]));
  return ratio > 1 ? [x, widened(y, ratio)] : [widened(x, 1 / ratio), y];
}

/** Stacks the panes; four make two columns. */
export function layOut(panes: readonly Pane[], { width, height }: Size, zoom: Zoom): Frame[] {
  const columns = panes.length === 4 ? 2 : 1;
  const weights = panes.filter((_, k) => k % columns === 0).map(({ weight = 1 }) => weight);
  const sum = (list: number[]) => list.reduce((a, b) => a + b, 0);
  const room = height - MARGIN.top - MARGIN.bottom - GAP * (weights.length - 1);
  const unit = Math.max(room, 20) / sum(weights);
  const cell = Math.max(width / columns, 90);
  return panes.map((pane, k) => {
    const [row, column] = [Math.floor(k / columns), k % columns];
    const top = Math.round(MARGIN.top + row * GAP + unit * sum(weights.slice(0, row)));
    const bottom = Math.round(top + unit * weights[row]);
    const [left, right] = [column * cell + MARGIN.left, (column + 1) * cell - MARGIN.right];
    const [a, b] = [pane.x, pane.y].map((axis) => ({
      ...axis,
      range: zoom[axis.name] ?? axis.range,
    }));
    const [x, y] = pane.square ? squared(a, b, right - left, bottom - top) : [a, b];
    const lowest = row === weights.length - 1;
    return { pane, x: new Scale(x, left, right), y: new Scale(y, bottom, top), lowest };
  });
}

/** The new panes, with the old ranges wherever those still fit, so that axes do not twitch. */
export function steadied(panes: readonly Pane[], before: readonly Pane[]): Pane[] {
  const steady = (axis: Axis, old?: Axis): Axis => {
    if (old?.name !== axis.name || axis.name === 'time') return axis;
    const [low, high, oldLow, oldHigh] = [...axis.range, ...old.range].map((at) =>
      flatten(axis, at),
    );
    const [span, slack] = [oldHigh - oldLow, 0.025 * (oldHigh - oldLow)];
    const fits = low > oldLow - slack && high < oldHigh + slack && high - low > 0.8 * span;
    return fits ? { ...axis, range: old.range } : axis;
  };
  return panes.map((pane, k) => ({
    ...pane,
    x: steady(pane.x, before[k]?.x),
    y: steady(pane.y, before[k]?.y),
  }));
}

export const pixelOf = ({ x, y }: Frame, point: Point): Point => [
  x.pixel(point[0]),
  y.pixel(point[1]),
];

export const isInside = ({ x, y }: Frame, [a, b]: Point): boolean =>
  x.within(a) === a && y.within(b) === b;

/** Pixels beyond a pane's edge that a stroke or a marker can reach back from. */
const BLEED = 24;

/**
 * An SVG path through the points. A point that is not a number breaks it. Points that cannot show
 * are left out: those within `grain` pixels of the last, and runs beyond one edge of the pane.
 */
export function pathOf(
  frame: Frame,
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  grain = 0,
): string {
  const { x: across, y: up } = frame;
  const edges = (x: number, y: number) =>
    Number(x < across.from - BLEED) +
    2 * Number(x > across.to + BLEED) +
    4 * Number(y < up.to - BLEED) +
    8 * Number(y > up.from + BLEED);
  let [path, command, lastX, lastY] = ['', 'M', NaN, NaN];
  let [nextX, nextY] = [across.pixel(xs[0]), up.pixel(ys[0])];
  for (let k = 0; k < xs.length; k++) {
    const x = nextX;
    const y = nextY;
    nextX = across.pixel(xs[k + 1]);
    nextY = up.pixel(ys[k + 1]);
    if (Number.isNaN(x + y)) {
      command = 'M';
      continue;
    }
    const inner = command === 'L' && !Number.isNaN(nextX + nextY);
    const near = Math.abs(x - lastX) + Math.abs(y - lastY) < grain;
    if (inner && (near || edges(lastX, lastY) & edges(x, y) & edges(nextX, nextY))) continue;
    path += `${command}${tenths(x)} ${tenths(y)}`;
    command = 'L';
    lastX = x;
    lastY = y;
  }
  return path;
}

/** A coordinate to a tenth of a pixel. Whole numbers turn into text much faster than fractions. */
const tenths = (pixel: number) => `${Math.round(10 * pixel)}e-1`;

export const pathThrough = (frame: Frame, points: readonly Point[]): string =>
  pathOf(
    frame,
    points.map(([x]) => x),
    points.map(([, y]) => y),
  );

/** The path of the region between a path and the pane's top or bottom. */
export function regionBeyond(frame: Frame, path: string, side: 'upper' | 'lower'): string {
  const edge = side === 'upper' ? frame.y.to - 20 : frame.y.from + 20;
  return path.replace(/M(\S+) [^M]*/g, (part, start) => `${part}V${edge}H${start}Z`);
}
