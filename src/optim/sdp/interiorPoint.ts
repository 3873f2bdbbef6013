import { copyOf } from '../../linalg/allocate';
import {
  balanceOf,
  Judge,
  multipliersOf,
  statusOf,
  summaryOf,
  violationOf,
  worstOf,
  type Constraint,
} from './optimality';
import { PrimalDual, type PrimalDualOptions } from './primalDual';
import type { Problem } from './problem';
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
  const linear = !objective.products?.values.length;
  const kept = constraints.map(({ map, equality, value, multiplier }) => ({
    map,
    equality,
    value,
    multiplier: copyOf(multiplier),
  }));
  let best = { x: core.x, error: Infinity };
  let idle = 0;
  for (let iteration = 0; ; iteration++) {
    const { x, violation } = core;
    const [f, gradient] = [valueOf(objective, x), gradientOf(objective, x)];
    const balance = balanceOf(constraints, x);
    const errors = judge.dimacs(x, f, gradient, balance, violation);
    const end = (status: Status, at = x, final: readonly Constraint[] = constraints) =>
      conclude(problem, judge, at, final, iteration, (dimacs) =>
        final === kept ? statusOf(dimacs, tolerance, status) : status,
      );
    yield { iteration, x, objective: f, ...summaryOf(errors) };
    const error = worstOf(errors);
    if (error <= tolerance) return end('optimal');
    if (judge.provesInfeasible(balance, constraints)) return end('infeasible');
    if (linear && judge.provesUnbounded(x, gradient, violation + balance.imbalance))
      return end('unbounded');
    // Far from a solution the errors may stand still while the method gains, or a certificate grows.
    idle = error < 0.9 * best.error || best.error > 1e-2 ? 0 : idle + 1;
    if (error < best.error) {
      best = { x, error };
      kept.forEach(({ multiplier }, j) => multiplier.set(constraints[j].multiplier));
    }
    if (iteration >= maxIterations) return end('iteration limit', best.x, kept);
    if (idle >= PATIENCE || core.step(gradient) === 0) return end('stalled', best.x, kept);
  }
}

function conclude(
  problem: Problem,
  judge: Judge,
  x: Float64Array,
  constraints: readonly Constraint[],
  iteration: number,
  status: (dimacs: readonly number[]) => Status,
): Solution {
  for (const { map, value } of constraints) map.evaluate(x, value);
  const objective = valueOf(problem.objective, x);
  const dimacs = judge.dimacs(
    x,
    objective,
    gradientOf(problem.objective, x),
    balanceOf(constraints, x),
    violationOf(constraints),
  );
  const multipliers = multipliersOf(constraints, problem);
  return {
    status: status(dimacs),
    iteration,
    x,
    objective,
    ...summaryOf(dimacs),
    dimacs,
    multipliers,
  };
}
