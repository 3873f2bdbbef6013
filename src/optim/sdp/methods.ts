// The choice of a solver, as the command line and the workbench offer it.
import type { AugmentedOptions } from './augmented/options';
import { ExpressionError } from './expression';
import { createHessian, metricOf } from './hessian';
import { interiorPoint } from './interiorPoint';
import { pennon } from './pennon';
import { hasAffineConstraints, isAffine, type Problem } from './problem';
import { addHessianOf } from './scalar';
import type { Solving } from './solver';
import { spectralAl } from './spectral';
import type { SdpSolver } from './choices';

export interface SdpOptions extends AugmentedOptions {
  readonly solver?: SdpSolver;
}

function hasConvexObjective(problem: Problem): boolean {
  if (isAffine(problem.objective)) return true;
  const H = createHessian(problem, []);
  addHessianOf(problem.objective, new Float64Array(problem.variables), H);
  return H.factor(1e-10, metricOf(H.diagonal()));
}

/** Why the interior-point method cannot solve a problem, if it cannot. */
export function interiorPointObstacle(problem: Problem): string | undefined {
  if (!hasAffineConstraints(problem)) return 'a constraint is not linear in the variables';
  if (problem.objective.smooth || !hasConvexObjective(problem))
    return 'the objective is not linear or convex quadratic';
  return undefined;
}

/** The solver that options name. `auto` is the interior-point method where it applies, unless an option is PENNON's. */
export function chosenSolver(problem: Problem, options: SdpOptions): Exclude<SdpSolver, 'auto'> {
  const { solver = 'auto', newton = 'auto', linearSolver = 'auto' } = options;
  if (solver !== 'auto') return solver;
  const forPennon =
    newton !== 'auto' || linearSolver !== 'auto' || problem.blocks.some(({ strict }) => strict);
  return forPennon || interiorPointObstacle(problem) ? 'pennon' : 'interior-point';
}

/** Solves by any method. Before the first iterate it may throw `TooLarge` or `ExpressionError`, both fit for users. */
export function* solveSdp(problem: Problem, options: SdpOptions = {}): Solving {
  const solver = chosenSolver(problem, options);
  if (solver !== 'interior-point')
    return yield* (solver === 'pennon' ? pennon : spectralAl)(problem, options);
  const obstacle = interiorPointObstacle(problem);
  if (obstacle)
    throw new ExpressionError(
      `The interior-point method does not apply, because ${obstacle}. Choose pennon.`,
    );
  return yield* interiorPoint(problem, options);
}
