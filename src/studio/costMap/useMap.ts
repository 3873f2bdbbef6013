import { useEffect, useEffectEvent } from 'react';
import type { CostMapper } from '../../../workers/costMap';
import workerUrl from '../../../workers/costMap.ts?worker&url';
import { givenValues, type Family } from '../../design/family';
import type { CostGrid } from '../../views/costMap/grid';
import type { SolverPath } from '../../views/costMap/paths';
import type { Pair } from '../../views/costMap/plane';
import { useTask } from '../engine/task';

/** A text that changes with all that affects the map, and so not with the two numbers on its axes. */
function mapKey(family: Family, axes: Pair, ranges: Pair<Pair>): string {
  const x = givenValues(family.variables).map((value, k) => (axes.includes(k) ? 1 : value));
  const { blocks, parameters, models, goals } = family.designAt(x);
  return JSON.stringify([blocks, parameters, models, goals, axes, ranges]);
}

/** The map and the solvers' paths, each computed again when what it depends on changes. */
export function useMap(family: Family, axes: Pair, ranges: Pair<Pair>) {
  const grid = useTask<CostMapper, CostGrid>(workerUrl);
  const paths = useTask<CostMapper, SolverPath[]>(workerUrl);
  const key = mapKey(family, axes, ranges);
  const start = axes.map((k) => family.variables[k].value).join();
  const draw = useEffectEvent(() =>
    grid.start((worker, report) => worker.grid(family.design, axes, ranges, report)),
  );
  const walk = useEffectEvent(() =>
    paths.start((worker) => worker.paths(family.design, axes, ranges)),
  );
  useEffect(() => draw(), [key]);
  useEffect(() => walk(), [key, start]);
  return { grid, paths };
}
