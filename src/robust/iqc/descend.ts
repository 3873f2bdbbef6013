import { Descent } from '../../optim/descent';
import type { Point } from '../../optim/program';
import { unlessDegenerate } from '../../tuning/trial';
import type { MultiplierProgram, Visited } from './program';

/** A descent ends when a window of iterations gains less than this: a share of the level, or of λ. */
const SLOW = 5e-4;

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
    if (before && Math.abs(search.merit(before) - search.merit()) < SLOW) return;
  }
}
