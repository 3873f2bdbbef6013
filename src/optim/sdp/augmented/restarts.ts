import { allocate } from '../../../linalg/allocate';
import { requireMemory } from '../memory';
import { worstOf } from '../optimality';
import { hasAffineConstraints, isAffineBlock, type Problem, type Scalar } from '../problem';
import { valueOf } from '../scalar';
import type { Iterate, Solution, Solving } from '../solver';
import { Lagrangian, type MatrixTerm } from './lagrangian';
import { isVerdict } from './minimiser';
import { settingsOf, type AugmentedOptions, type Settings } from './options';
import { OuterLoop } from './outerLoop';

/** The factor ϑ on the first multipliers at a restart. */
const GROWTH = 100;
const NOTHING: Scalar = { constant: 0, variables: [], coefficients: [] };

const isFeasible = ({ infeasibility }: Solution) => infeasibility <= 1e-5;

const deservesRestart = (best: Solution) =>
  best.status === 'stalled' || (best.status === 'inaccurate' && !isFeasible(best));

/** An augmented Lagrangian method that gives matrix inequalities terms of this kind, with its restarts. */
export function* solveAugmented(
  problem: Problem,
  Kind: MatrixTerm,
  options: AugmentedOptions,
): Solving {
  requireMemory(problem);
  const settings = settingsOf(options);
  const runs = new Runs(Kind, settings, options.start ?? allocate(problem.variables));
  const best = yield* runs.solve(problem);
  const { iteration } = runs;
  if (best.status !== 'stalled') return { ...best, iteration };
  if (iteration >= settings.maxIterations) return { ...best, iteration, status: 'iteration limit' };
  const hopeless = !hasAffineConstraints(problem) && !isFeasible(best);
  return { ...best, iteration, status: hopeless ? 'locally infeasible' : 'stalled' };
}

class Runs {
  iteration = 0;

  constructor(
    private readonly Kind: MatrixTerm,
    private settings: Settings,
    private start: Float64Array,
  ) {}

  /**
   * After a failed run on affine constraints, a run without the objective finds a feasible point or proves that there
   * is none. A nonconvex problem has often failed by leaving its linear blocks, as when a Lyapunov matrix turns
   * indefinite, so those become strict. Further restarts have larger multipliers.
   */
  *solve(problem: Problem): Solving {
    const entry = yield* this.enter(problem);
    if (entry && entry.status !== 'optimal') return entry;
    let best = yield* this.run(problem, 1);
    for (
      let restart = 1, scale = 1;
      restart <= this.settings.restarts && deservesRestart(best);
      restart++
    ) {
      if (this.iteration >= this.settings.maxIterations) break;
      scale *= GROWTH;
      if (restart === 1 && !hasAffineConstraints(problem)) {
        const blocks = problem.blocks.map((block) =>
          isAffineBlock(block) ? { ...block, strict: true } : block,
        );
        const changed = blocks.some(({ strict }, j) => strict && !problem.blocks[j].strict);
        if (changed && (yield* this.enter({ ...problem, blocks }))?.status === 'optimal')
          [problem, scale] = [{ ...problem, blocks }, 1];
      } else if (restart === 1 && !isFeasible(best)) {
        const search = yield* this.run({ ...problem, objective: NOTHING }, 1);
        if (search.status === 'infeasible')
          return { ...search, objective: valueOf(problem.objective, search.x) };
        if (search.status === 'optimal') this.settings = { ...this.settings, feasible: search.x };
      }
      const next = yield* this.run(problem, scale);
      if (isVerdict(next.status) || worstOf(next.dimacs) < worstOf(best.dimacs)) best = next;
    }
    return best;
  }

  /** Moves the start inside the strict blocks, if there are any, without calling the objective. */
  private *enter({ variables, blocks }: Problem): Generator<Iterate, Solution | undefined, void> {
    const strict = blocks
      .filter(({ strict }) => strict)
      .map((block) => ({ ...block, strict: false }));
    if (strict.length === 0) return undefined;
    const entry = yield* this.run({ variables, objective: NOTHING, blocks: strict }, 1);
    // An inner point comes with multipliers of zero. Any other optimum lies on the boundary.
    if (entry.status !== 'optimal') return entry;
    if (entry.optimality > 0 || entry.infeasibility > 0) return { ...entry, status: 'stalled' };
    this.start = entry.x;
    return entry;
  }

  private *run(problem: Problem, scale: number): Solving {
    const settings = { ...this.settings, multiplierScale: scale * this.settings.multiplierScale };
    const solution = yield* new OuterLoop(
      new Lagrangian(problem, this.Kind),
      settings,
      this.iteration,
    ).run(this.start);
    this.iteration = solution.iteration;
    return solution;
  }
}
