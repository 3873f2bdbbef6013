import { copyOf } from '../../linalg/allocate';
import { Judge } from './judge';
import { balanceOf, multipliersOf, statusOf, summaryOf, violationOf, worstOf } from './optimality';
import { PrimalDual, type PrimalDualOptions } from './primalDual';
import { isAffine, type Problem } from './problem';
import { gradientOf, valueOf } from './scalar';
import type { Options, Solution, Solving, Status } from './solver';

/** The steps without a new least error after which the method has stalled. */
const PATIENCE = 8;

/**
 * The primal-dual interior-point method, for affine constraints and a linear or convex quadratic objective.
 * It returns the iterate with the least error.
 */
export function* interiorPoint(
  problem: Problem,
  options: Options & PrimalDualOptions = {},
): Solving {
  const { tolerance = 1e-7, maxIterations = 100 } = options;
  const { objective } = problem;
  const core = new PrimalDual(problem, options);
  const { constraints } = core;
  const judge = new Judge(
    constraints.map(({ map }) => map),
    problem.variables,
  );
  const conclude = (status: Status, x: Float64Array, iteration: number): Solution => {
    for (const { map, value } of constraints) map.evaluate(x, value);
    const [f, gradient] = [valueOf(objective, x), gradientOf(objective, x)];
    const dimacs = judge.dimacs(
      x,
      f,
      gradient,
      balanceOf(constraints, x),
      violationOf(constraints),
    );
    const multipliers = multipliersOf(constraints, problem);
    return { status, iteration, x, objective: f, ...summaryOf(dimacs), dimacs, multipliers };
  };
  const best = {
    x: core.x,
    error: Infinity,
    multipliers: constraints.map(({ multiplier }) => copyOf(multiplier)),
  };
  let iteration = 0;
  for (let idle = 0; ; iteration++) {
    const { x } = core;
    const [f, gradient] = [valueOf(objective, x), gradientOf(objective, x)];
    const balance = balanceOf(constraints, x);
    const errors = judge.dimacs(x, f, gradient, balance, core.violation);
    yield { iteration, x, objective: f, ...summaryOf(errors) };
    const error = worstOf(errors);
    if (error <= tolerance) return conclude('optimal', x, iteration);
    if (judge.provesInfeasible(balance, constraints)) return conclude('infeasible', x, iteration);
    if (isAffine(objective) && judge.provesUnbounded(x, gradient, constraints))
      return conclude('unbounded', x, iteration);
    // Far from a solution the errors may stand still while the method gains, or a proof grows.
    idle = error < 0.9 * best.error || best.error > 1e-2 ? 0 : idle + 1;
    if (error < best.error) {
      [best.x, best.error] = [x, error];
      best.multipliers.forEach((kept, j) => kept.set(constraints[j].multiplier));
    }
    if (iteration >= maxIterations || idle >= PATIENCE || core.step(gradient) === 0) break;
  }
  constraints.forEach(({ multiplier }, j) => multiplier.set(best.multipliers[j]));
  const solution = conclude(
    iteration >= maxIterations ? 'iteration limit' : 'stalled',
    best.x,
    iteration,
  );
  return { ...solution, status: statusOf(solution.dimacs, tolerance, solution.status) };
}
