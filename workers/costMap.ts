import { expose } from 'comlink';
import type { Design } from '../src/design/design';
import { costGrid, type CostGrid } from '../src/views/costMap/grid';
import { solverPaths } from '../src/views/costMap/paths';
import { Plane, type Pair } from '../src/views/costMap/plane';

const face = {
  /** Reports ever finer grids, and returns the finest. */
  grid(design: Design, axes: Pair, ranges: Pair<Pair>, report: (grid: CostGrid) => void) {
    const plane = new Plane(design, axes);
    for (const size of [8, 20]) report(costGrid(plane, ranges, size));
    return costGrid(plane, ranges, 48);
  },
  paths: (design: Design, axes: Pair, ranges: Pair<Pair>) =>
    solverPaths(new Plane(design, axes), ranges),
};

export type CostMapper = typeof face;

expose(face);
