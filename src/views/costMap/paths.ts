// The iterates of the tuner's solvers on a plane, beside those of a method for smooth functions.
import type { Piece } from '../../optim/pieces';
import type { SearchName } from '../../tuning/options';
import { Run } from '../../tuning/run';
import type { Pair, Plane } from './plane';

export interface SolverPath {
  readonly method: 'steepest' | Exclude<SearchName, 'trust-region'>;
  readonly points: readonly Pair[];
  /** The cost at the last point. None while a hard goal is missed there, or the loop is unstable. */
  readonly cost?: number;
}

const MAX_ITERATIONS = 200;
/** Steps of steepest descent, as shares of the map: the longest, and the one at which it gives up. */
const [LONGEST_STEP, LEAST_STEP] = [0.25, 1e-6];
/** The share of the promised fall that a step must achieve (Armijo's rule). */
const SUFFICIENT = 1e-4;

/** The highest piece of the hard goals while one is missed, and then of the soft ones. */
function highestAt(plane: Plane, point: Pair): { feasible: boolean; top: Piece } | undefined {
  const found = plane.measure(point) ?? [];
  const isHard = (k: number) => Boolean(plane.specifications[k].goal.hard);
  const feasible = found.every(({ ratio }, k) => !isHard(k) || ratio <= 1);
  const wanted = found.filter((_, k) => isHard(k) !== feasible);
  const [top] = (wanted.length > 0 ? wanted : found)
    .flatMap(({ pieces }) => pieces)
    .sort((a, b) => b.value - a.value);
  return top && { feasible, top };
}

/** Steps against the gradient of the highest piece alone, with a backtracking line search. */
function steepestDescent(plane: Plane, start: Pair, ranges: Pair<Pair>): Pair[] {
  const spans = ranges.map(([low, high]) => high - low);
  const points = [start];
  let [point, here, step] = [start, highestAt(plane, start), LONGEST_STEP];
  while (here && step > LEAST_STEP && points.length <= MAX_ITERATIONS) {
    const slope = plane.reordered(here.top.gradient()).map((g, k) => g * spans[k]);
    const steepness = Math.hypot(...slope);
    if (!(steepness > 0)) break;
    const along = (k: number) => point[k] - (step * spans[k] * slope[k]) / steepness;
    const next: Pair = [along(0), along(1)];
    const there = highestAt(plane, next);
    const lower = there && there.top.value < here.top.value - SUFFICIENT * step * steepness;
    if (there && (there.feasible === here.feasible ? lower : there.feasible)) {
      [point, here, step] = [next, there, Math.min(2 * step, LONGEST_STEP)];
      points.push(point);
    } else step /= 2;
  }
  return points;
}

function iterates(plane: Plane, start: Pair, solver: SearchName): Pair[] {
  const points = [start];
  const run = new Run(plane.family.design, { solver });
  for (let k = 0; k < MAX_ITERATIONS && !run.done; k++) {
    run.step();
    const point = plane.pointOf(run.progress().design);
    if (point.some((value, axis) => value !== points[points.length - 1][axis])) points.push(point);
  }
  return points;
}

/** Each method's path from the design's own numbers. */
export function solverPaths(plane: Plane, ranges: Pair<Pair>): SolverPath[] {
  const start = plane.pointOf(plane.family.design);
  return (['steepest', 'descent', 'bundle'] as const).map((method) => {
    const points =
      method === 'steepest'
        ? steepestDescent(plane, start, ranges)
        : iterates(plane, start, method);
    const end = highestAt(plane, points[points.length - 1]);
    return { method, points, cost: end?.feasible ? end.top.value : undefined };
  });
}
