import type { Design } from '../src/design/design';
import { diagnose, problemOf, type Problem } from '../src/design/diagnose';
import { Family } from '../src/design/family';
import { presetGoal } from '../src/design/presets';
import { rolesOf } from '../src/design/roles';
import { tunedNumbers, type TunedNumbers } from '../src/design/tunedNumbers';
import { isUncertain, type Point } from '../src/design/uncertainty';
import { danglingErrors } from '../src/design/wiringEdits/ports';
import { begin, concludeWith, obstaclesTo, type SolverOptions } from '../src/solvers';
import { fullOrderBound } from '../src/tuning/fullOrder';
import { advance, type Tuning } from '../src/tuning/method';
import { Run, type Progress } from '../src/tuning/run';
import { likelySettlingTime } from '../src/views/plantTime';
import { unlessDegenerate } from '../src/tuning/trial';
import { lacksRoots } from '../src/views/plotData';
import { computeViews, type Views } from '../src/views/views';

/** `untuned`: the only trouble is that some tuned numbers have no value yet. */
export type Inspection =
  | ReturnType<typeof computeViews>
  | { readonly problems: readonly Problem[]; readonly untuned: boolean };

/** What a slice of work starts with: a new run, or a changed design for the present one. */
export interface Order {
  readonly design: Design;
  readonly options: SolverOptions;
  readonly keepRun: boolean;
}

export type Advance = Omit<Progress, 'design'> & { readonly numbers: TunedNumbers };

const REHEARSED_STATES = 20;

async function withRoots<T extends { views: Views }>(design: Design, found: T): Promise<T> {
  if (!found.views.plots.some(lacksRoots)) return found;
  const { withFittedRoots } = await import('../src/views/fitted');
  return {
    ...found,
    views: unlessDegenerate(() => withFittedRoots(design, found.views)) ?? found.views,
  };
}

/** What one worker can do. It holds at most one run. */
export class Engine {
  private run?: Tuning;

  /**
   * The report and the plots. With `check`, it also looks for what would only stop tuning, and
   * searches an uncertain design thoroughly. That search also starts from the `hints`.
   */
  async inspect(design: Design, check: boolean, hints?: readonly Point[]): Promise<Inspection> {
    const found = check ? diagnose(design) : danglingErrors(design.blocks).map(problemOf);
    if (found.length > 0) return { problems: found, untuned: false };
    try {
      if (!isUncertain(design)) return await withRoots(design, computeViews(design));
      const { uncertainViews } = await import('../src/views/uncertain/views');
      return await withRoots(design, uncertainViews(design, check, hints));
    } catch (error) {
      const problems = check ? found : diagnose(design);
      if (problems.length > 0) return { problems, untuned: false };
      const untuned = new Family(design, 'tuned').variables.some(({ value }) => isNaN(value));
      return { problems: [problemOf(error)], untuned };
    }
  }

  /** Iterates for about `milliseconds`, and at least once. Returns the newest or the best iterate. */
  async advance(
    order: Order | undefined,
    milliseconds: number,
    which: 'newest' | 'best',
  ): Promise<Advance> {
    const end = performance.now() + milliseconds;
    if (order && !(order.keepRun && this.run?.retarget(order.design))) {
      this.run = await begin(order.design, order.options);
    }
    const { run } = this;
    if (!run) throw new Error('No run has begun.');
    advance(run, end - performance.now());
    const { design, ...progress } = run.progress(which === 'best');
    return { ...progress, numbers: tunedNumbers(design) };
  }

  /**
   * Does the work of one move of a drag and keeps nothing, so that JavaScript's engine compiles
   * that code. False, at once, for a loop so large that this could keep the user waiting.
   */
  rehearse(design: Design, round: number): boolean {
    if (new Family(design, 'tuned').members[0].whole.states > REHEARSED_STATES) return false;
    const run = new Run(design, { start: 2 * round + 1 });
    for (let step = 0; step < 3; step++) run.step();
    return Boolean(computeViews(design));
  }

  readonly conclude = concludeWith;
  readonly obstacles = obstaclesTo;
  readonly roles = rolesOf;
  readonly preset = presetGoal;
  readonly settlingTime = likelySettlingTime;
  readonly bounds = fullOrderBound;
}
