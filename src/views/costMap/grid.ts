import type { Pair, Plane } from './plane';

/** The goals' ratios at the middles of the cells of a grid. Plain data. */
export interface CostGrid {
  readonly ranges: Pair<Pair>;
  /** Cells along each axis. */
  readonly size: number;
  /** `ratios` go by rows from the lower left, and are infinite where the loop is unstable. */
  readonly goals: readonly { name: string; hard: boolean; ratios: Float64Array }[];
}

export function costGrid(plane: Plane, ranges: Pair<Pair>, size: number): CostGrid {
  const goals = plane.specifications.map(({ goal: { name, hard = false } }) => ({
    name,
    hard,
    ratios: new Float64Array(size * size),
  }));
  const middle = ([low, high]: Pair, cell: number) => low + ((cell + 0.5) * (high - low)) / size;
  for (let k = 0; k < size * size; k++) {
    const found = plane.measure([
      middle(ranges[0], k % size),
      middle(ranges[1], Math.floor(k / size)),
    ]);
    goals.forEach(({ ratios }, goal) => (ratios[k] = found?.[goal].ratio ?? Infinity));
  }
  return { ranges, size, goals };
}
