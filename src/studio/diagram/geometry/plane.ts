export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const EAST: Point = { x: 1, y: 0 };
export const SOUTH: Point = { x: 0, y: 1 };
export const WEST: Point = { x: -1, y: 0 };
export const NORTH: Point = { x: 0, y: -1 };

export const moved = (from: Point, direction: Point, length: number): Point => ({
  x: from.x + direction.x * length,
  y: from.y + direction.y * length,
});

/** The length of a right-angled path between two points. */
export const distance = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

export const heading = (from: Point, to: Point): Point => ({
  x: Math.sign(to.x - from.x),
  y: Math.sign(to.y - from.y),
});

export const rectAround = ({ x, y }: Point, width: number, height: number): Rect => ({
  left: x - width / 2,
  top: y - height / 2,
  right: x + width / 2,
  bottom: y + height / 2,
});

export const rectBetween = (a: Point, b: Point): Rect => ({
  left: Math.min(a.x, b.x),
  top: Math.min(a.y, b.y),
  right: Math.max(a.x, b.x),
  bottom: Math.max(a.y, b.y),
});

export const centreOf = ({ left, top, right, bottom }: Rect): Point => ({
  x: (left + right) / 2,
  y: (top + bottom) / 2,
});

export const grown = ({ left, top, right, bottom }: Rect, across: number, down = across): Rect => ({
  left: left - across,
  top: top - down,
  right: right + across,
  bottom: bottom + down,
});

export const overlap = (a: Rect, b: Rect): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const union = (rects: readonly Rect[]): Rect =>
  rects.reduce(
    (a, b) => ({
      left: Math.min(a.left, b.left),
      top: Math.min(a.top, b.top),
      right: Math.max(a.right, b.right),
      bottom: Math.max(a.bottom, b.bottom),
    }),
    rects.at(0) ?? { left: 0, top: 0, right: 0, bottom: 0 },
  );

/** The point of a rectangle, or of a level or upright segment, that is nearest to `point`. */
export const nearestIn = ({ left, top, right, bottom }: Rect, { x, y }: Point): Point => ({
  x: Math.min(Math.max(x, left), right),
  y: Math.min(Math.max(y, top), bottom),
});

export const distanceTo = ({ left, top, right, bottom }: Rect, { x, y }: Point): number =>
  Math.max(left - x, 0, x - right) + Math.max(top - y, 0, y - bottom);

export const segmentsOf = (points: readonly Point[]): [Point, Point][] =>
  points.slice(1).map((point, i) => [points[i], point]);

/** A path without repeated points, and without points in the middle of a straight run. */
export function corners(points: readonly Point[]): Point[] {
  const distinct = points.filter((point, i) => i === 0 || distance(point, points[i - 1]) > 0);
  return distinct.filter((point, i) => {
    const [before, after] = [distinct[i - 1], distinct.at(i + 1)];
    if (i === 0 || !after) return true;
    return (
      !(before.x === point.x && point.x === after.x) &&
      !(before.y === point.y && point.y === after.y)
    );
  });
}

/** The item with the lowest cost; of equals, the first. */
export function cheapest<T>(items: Iterable<T>, cost: (item: T) => number): T | undefined {
  let best: { item: T; cost: number } | undefined;
  for (const item of items) {
    const value = cost(item);
    if (!best || value < best.cost) best = { item, cost: value };
  }
  return best?.item;
}
