// Edits of the corners of an envelope's side, or of a template. They keep the corners in order.
import type { Corner } from '../loop/fields';

/** The first and last of the corners at the same time or frequency as corner k: a jump. */
function jumpAt(corners: readonly Corner[], k: number): [number, number] {
  const same = ([x]: Corner) => x === corners[k][0];
  return [corners.findIndex(same), corners.findLastIndex(same)];
}

/** Moves corner k, but not past its neighbours. A jump stays upright, and moves with it. */
export function moveCorner(corners: readonly Corner[], k: number, [x, y]: Corner): Corner[] {
  const [first, last] = jumpAt(corners, k);
  const at = Math.min(
    Math.max(x, corners[first - 1]?.[0] ?? 0),
    corners[last + 1]?.[0] ?? Infinity,
  );
  return corners.map((corner, i) =>
    i < first || i > last ? corner : [at, i === k ? y : corner[1]],
  );
}

/** Changes the level at both ends of the edge that starts at corner k. */
export const moveEdge = (
  corners: readonly Corner[],
  k: number,
  level: (y: number) => number,
): Corner[] => corners.map(([x, y], i) => [x, i === k || i === k + 1 ? level(y) : y]);

/** Adds a corner on the edge that starts at corner k. */
export const addCorner = (corners: readonly Corner[], k: number, corner: Corner): Corner[] =>
  corners.toSpliced(k + 1, 0, corner);
