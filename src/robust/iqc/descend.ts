import { Descent } from '../../optim/descent';
import type { Point } from '../../optim/program';
import { unlessDegenerate } from '../../tuning/trial';
import type { MultiplierProgram, Visited } from './program';

/** A descent ends when a window of iterations gains less than this share of the level, or of λ − 1. */
const SLOW = { level: 5e-4, excess: 0.01 };

const isVisited = (point: Point): point is Visited => 'worst' in point;

/** The iterates of the nonsmooth solver, from the program's origin until it stalls. */
export function* descend(program: MultiplierProgram, most: number): Generator<Visited, void> {
  const origin = new Float64Array(program.lower.length);
  const first = program.evaluate(origin);
  if (!isVisited(first)) return;
  yield first;
  const search = unlessDegenerate(() => new Descent(program, origin, first, program.shape));
  const window = 10 + Math.ceil(Math.min(origin.length, 100) / 3);
  const recent: Point[] = [];
  for (
    let left = most;
    search && left-- > 0 && unlessDegenerate(() => search.step()) === 'moved';
  ) {
    const { point } = search;
    if (!isVisited(point)) return;
    yield point;
    // The penalty changes along the way, so both points are judged by the present one.
    const before = recent.push(point) > window && recent.shift();
    const least =
      point.constraints.length > 0 ? SLOW.level : SLOW.excess * Math.abs(search.merit());
    if (before && Math.abs(search.merit(before) - search.merit()) < least) return;
  }
}
