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

/** Work that returns a solution only if that ends the solve. */
type Failing = Generator<Iterate, Solution | undefined, void>;

/**
 * The problem with all its linear blocks strict, unless they are already. A nonconvex problem often fails by leaving
 * them, as when a Lyapunov matrix turns indefinite.
 */
function withStrictBlocks(problem: Problem): Problem | undefined {
  if (problem.blocks.every((block) => block.strict || !isAffineBlock(block))) return undefined;
  return {
    ...problem,
    blocks: problem.blocks.map((block) =>
      isAffineBlock(block) ? { ...block, strict: true } : block,
    ),
  };
}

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

  /** Restarts have larger multipliers, but the first also tries a remedy that suits the problem. */
  *solve(problem: Problem): Solving {
    const failure = yield* this.enter(problem);
    if (failure) return failure;
    let best = yield* this.run(problem, 1);
    for (let restart = 1, scale = 1; this.mayRestart(restart, best); restart++) {
      scale *= GROWTH;
      if (restart === 1 && !hasAffineConstraints(problem)) {
        const stricter = withStrictBlocks(problem);
        if (stricter && !(yield* this.enter(stricter))) [problem, scale] = [stricter, 1];
      } else if (restart === 1 && !isFeasible(best)) {
        const proof = yield* this.seekFeasible(problem);
        if (proof) return proof;
      }
      const next = yield* this.run(problem, scale);
      if (isVerdict(next.status) || worstOf(next.dimacs) < worstOf(best.dimacs)) best = next;
    }
    return best;
  }

  private mayRestart(restart: number, best: Solution): boolean {
    const { restarts, maxIterations } = this.settings;
    const failed = best.status === 'stalled' || (best.status === 'inaccurate' && !isFeasible(best));
    return failed && restart <= restarts && this.iteration < maxIterations;
  }

  /** Runs without the objective, for a point to retreat to. Returns the proof, if it finds that there is none. */
  private *seekFeasible(problem: Problem): Failing {
    const search = yield* this.run({ ...problem, objective: NOTHING }, 1);
    if (search.status === 'infeasible')
      return { ...search, objective: valueOf(problem.objective, search.x) };
    if (search.status === 'optimal') this.settings = { ...this.settings, feasible: search.x };
    return undefined;
  }

  /** Moves the start inside the strict blocks without calling the objective. A failure speaks of those blocks alone. */
  private *enter({ variables, blocks }: Problem): Failing {
    const strict = blocks
      .filter(({ strict }) => strict)
      .map((block) => ({ ...block, strict: false }));
    if (strict.length === 0) return undefined;
    const entry = yield* this.run({ variables, objective: NOTHING, blocks: strict }, 1);
    // An inner point comes with multipliers of zero. Any other optimum lies on the boundary.
    const pressed = entry.multipliers.blocks.some(({ data }) => data[0] > 0);
    if (entry.status !== 'optimal' || pressed)
      return {
        ...entry,
        objective: NaN,
        status: entry.status === 'infeasible' ? 'infeasible' : 'stalled',
      };
    this.start = entry.x;
    return undefined;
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
