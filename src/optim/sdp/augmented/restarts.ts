import { allocate } from '../../../linalg/allocate';
import { requireMemory } from '../memory';
import { worstOf } from '../optimality';
import type { Problem, Scalar } from '../problem';
import { valueOf } from '../scalar';
import type { Solution, Solving } from '../solver';
import { Lagrangian, type MatrixTerm } from './lagrangian';
import type { AugmentedOptions } from './options';
import { OuterLoop } from './outerLoop';

/** The factor ϑ on the first multipliers at each restart. */
const GROWTH = 100;
const NOTHING: Scalar = { constant: 0, variables: [], coefficients: [] };

const isFeasible = ({ infeasibility }: Solution) => infeasibility <= 1e-5;

/**
 * An augmented Lagrangian method with its safeguards. If a run cannot meet the constraints, a run without
 * the objective looks for a feasible point or a proof that there is none, and the next run has larger multipliers.
 */
export function* solveAugmented(
  problem: Problem,
  Kind: MatrixTerm,
  options: AugmentedOptions,
): Solving {
  requireMemory(problem);
  const { restarts = 2, multiplierScale = 1 } = options;
  const loop = new OuterLoop(new Lagrangian(problem, Kind), options);
  let start = options.start ?? allocate(problem.variables);
  if (problem.blocks.some(({ strict }) => strict)) {
    const blocks = problem.blocks.map((block) => ({ ...block, strict: false }));
    const inside = {
      variables: problem.variables,
      objective: NOTHING,
      blocks: blocks.filter((_, j) => problem.blocks[j].strict),
    };
    const entry = yield* solveAugmented(inside, Kind, { ...options, start });
    if (entry.status !== 'optimal') return entry;
    start = entry.x;
    loop.iteration = entry.iteration;
  }
  let best = yield* loop.run(start, multiplierScale);
  for (let restart = 1; restart <= restarts && best.status === 'stalled'; restart++) {
    if (restart === 1 && !loop.feasible && !isFeasible(best)) {
      loop.F.objective = NOTHING;
      const search = yield* loop.run(start, 1);
      loop.F.objective = problem.objective;
      if (search.status === 'infeasible')
        return { ...search, objective: valueOf(problem.objective, search.x) };
    }
    const next = yield* loop.run(start, multiplierScale * GROWTH ** restart);
    if (
      next.status === 'infeasible' ||
      next.status === 'unbounded' ||
      worstOf(next.dimacs) < worstOf(best.dimacs)
    )
      best = next;
  }
  const hopeless = best.status === 'stalled' && !loop.affine && !isFeasible(best);
  return {
    ...best,
    iteration: loop.iteration,
    status: hopeless ? 'locally infeasible' : best.status,
  };
}
