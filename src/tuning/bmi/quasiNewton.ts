// The quasi-Newton interior-point method of Ankelhed, Helmersson and Hansson: at a fixed γ it drives a smooth
// measure of rank(XY − I) to zero inside the projected inequalities. A search over γ surrounds it.
import { diagonal, identity, multiply, scale, tabulate, type Matrix } from '../../linalg/matrix';
import { innerProduct, sum, trace, valueAt } from '../../optim/sdp/expression';
import { scalarOf } from '../../optim/sdp/builder';
import { PrimalDual } from '../../optim/sdp/primalDual';
import { gradientOf } from '../../optim/sdp/scalar';
import { along, inner } from '../../optim/vector';
import { unlessDegenerate } from '../trial';
import type { Frame } from './frame';
import { lowOrderRoute, type LowOrderSearch } from './lowOrder';
import { balanced, completed, projectedLmis, type Balanced } from './projected';
import { rankMeasure } from './rankMeasure';
import type { Steps } from './route';

/** The paper's multiples of the full-order γ, the first moved just off the boundary, and some beyond. */
const LADDER = [1.002, 1.05, 1.1, 1.2, 1.35, 1.5, 2, 3, 5, 10, 100, 1e4, 1e6];
/** Bisection between two rungs ends at this ratio. */
const CLOSE = 1.002;
const MAX_ITERATIONS = 100;
const TOLERANCE = 1e-7;
/** At most so many runs at one γ, each from the scaling that the one before found. */
const RESTARTS = 4;

export const quasiNewtonRoute = lowOrderRoute('interior-point', function* (search) {
  const { least, ledger } = search;
  let [from, failed, achieved] = [search.start, least, search.known];
  const isOver = () => ledger.meetsHardGoals || ledger.spent;
  function* tryLevel(level: number): Steps<void> {
    const { reached, norm } = yield* atLevel(search, from, level);
    if (norm < achieved || achieved === Infinity) from = reached;
    if (norm > level * Math.sqrt(CLOSE) || norm >= achieved) failed = level;
    achieved = Math.min(achieved, norm);
  }
  const base = Math.max(least, 1e-6 * search.start.frame.unit);
  for (const rung of LADDER) {
    if (rung * base * CLOSE >= achieved || isOver()) break;
    yield* tryLevel(rung * base);
  }
  while (achieved < Infinity && achieved > CLOSE * Math.max(failed, base) && !isOver())
    yield* tryLevel(Math.sqrt(achieved * Math.max(failed, base)));
  return ledger.meetsHardGoals ? 'satisfied' : ledger.spent ? 'iteration limit' : 'slow progress';
});

/** Looks for a controller with a norm of `level`, and returns the norm of the one that it recovers. */
function* atLevel(
  { ledger, order, attempt }: LowOrderSearch,
  from: Balanced,
  level: number,
): Steps<{ reached: Balanced; norm: number }> {
  let reached = from;
  for (let run = 0, before = Infinity; run < RESTARTS; run++) {
    const frame = reached.frame.withUnit(level);
    const { problem, steps } = lowerRank(frame, reached.sigma, order);
    const end = yield* ledger.follow(problem, steps);
    const next = end && unlessDegenerate(() => balanced(frame, end.X, end.Y));
    if (!next) break;
    reached = next;
    if (end.value < 100 * TOLERANCE || end.value > 0.8 * before) break;
    before = end.value;
  }
  const [X, Y] = [1, -1].map((sign) => completed(reached.sigma, order, sign));
  return { reached, norm: yield* attempt(balanced(reached.frame.augmented(order), X, Y).frame) };
}

/** Minimises the rank measure at γ = 1 from X = Y = diag(sigma). It ends with the best feasible iterate, if any. */
function lowerRank(frame: Frame, sigma: readonly number[], order: number) {
  const { model, X, Y } = projectedLmis(frame, 'fixed');
  const problem = model.minimise(sum(trace(X), trace(Y)));
  const first = diagonal(sigma.map((size) => size + 0.1));
  const start = model.point([
    [X, first],
    [Y, first],
  ]);
  const measureAt = (x: Float64Array) => {
    const at = { X: valueAt(X, x), Y: valueAt(Y, x) };
    const found = unlessDegenerate(() => rankMeasure(at.X, at.Y, order));
    const linear = found && scalarOf(sum(innerProduct(found.byX, X), innerProduct(found.byY, Y)));
    return linear && { ...at, value: found.value, gradient: gradientOf(linear, x) };
  };

  function* steps() {
    const core = new PrimalDual(problem, { start, scaling: 'nt' });
    let H = scale(identity(start.length), 1e-3);
    let here = measureAt(start);
    let gradient = here?.gradient ?? gradientOf(problem.objective, start);
    let best: typeof here;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const { x } = core;
      if (core.step(gradient, H) === 0) break;
      yield;
      // Until the iterates are feasible the measure may be undefined, and the last gradient serves.
      const next = measureAt(core.x);
      if (here && next) H = dampedBfgs(H, along(core.x, x, -1), along(next.gradient, gradient, -1));
      [here, gradient] = [next, next?.gradient ?? gradient];
      const { primal, dual } = core.residuals(gradient);
      if (!here || primal > TOLERANCE) continue;
      if (!best || here.value < best.value) best = here;
      if (here.value < TOLERANCE || (core.mu < 1e-5 * here.value && dual < 1e-3) || core.mu < 1e-12)
        break;
    }
    return best;
  }
  return { problem, steps: steps() };
}

/** Powell's damped BFGS update, which stays positive definite where the function is concave. */
function dampedBfgs(H: Matrix, step: Float64Array, change: Float64Array): Matrix {
  const pushed = multiply(H, { rows: H.rows, cols: 1, data: step }).data;
  const [modelled, measured] = [inner(step, pushed), inner(step, change)];
  if (!(modelled > 0)) return H;
  const share = measured >= 0.2 * modelled ? 1 : (0.8 * modelled) / (modelled - measured);
  const blend = change.map((value, k) => share * value + (1 - share) * pushed[k]);
  const curvature = inner(step, blend);
  return tabulate(
    H.rows,
    H.rows,
    (i, j) =>
      H.data[i * H.rows + j] +
      (blend[i] * blend[j]) / curvature -
      (pushed[i] * pushed[j]) / modelled,
  );
}
