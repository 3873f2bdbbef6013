// What the four matrix-inequality methods share: a run that keeps the best controller which a route has offered.
import type { Design } from '../../design/design';
import { InputError } from '../../lti/inputError';
import type { Problem } from '../../optim/sdp/problem';
import type { Method, Tuning } from '../method';
import type { StopReason } from '../optimiser';
import type { StartOptions } from '../options';
import { conclude, type Outcome } from '../outcome';
import type { Progress } from '../run';
import { Brief, improvesOn, type Candidate } from './brief';

/** Work that pauses after each Newton step. */
export type Steps<Result> = Generator<void, Result, void>;

/** The work of one start: from some seconds to a minute. */
const WORK_LIMIT = 1e7;

/** Counts the work of solvers. */
export class Meter {
  /** In about microseconds. */
  work = 0;

  /** Runs a solver on a problem, counting its work and showing `watch` each iterate. */
  *follow<Iterate, Result>(
    problem: Problem,
    solving: Iterator<Iterate, Result, void>,
    watch?: (iterate: Iterate) => void,
  ): Steps<Result> {
    const cost = stepCost(problem);
    for (;;) {
      const step = solving.next();
      if (step.done) return step.value;
      this.work += cost;
      watch?.(step.value);
      yield;
    }
  }
}

/** The state of one start. A route only proposes numbers; what they achieve is computed here. */
export class Ledger extends Meter {
  best?: Candidate;

  constructor(readonly brief: Brief) {
    super();
  }

  /** Whether the start has done so much work that it should begin no further problem. */
  get spent(): boolean {
    return this.work > WORK_LIMIT;
  }

  /** Whether there are hard goals, and the best controller meets them. */
  get meetsHardGoals(): boolean {
    return this.best !== undefined && this.best.hard > 0 && this.best.hard <= 1;
  }

  offer(values: Float64Array | undefined): Candidate | undefined {
    const candidate = values && this.brief.evaluate(values);
    for (const { A } of candidate?.systems ?? []) this.work += 100 + A.rows ** 3 / 10;
    if (candidate && improvesOn(candidate, this.best)) this.best = candidate;
    return candidate;
  }
}

/** About how many microseconds a Newton step takes. */
const stepCost = ({ variables, blocks }: Problem): number =>
  blocks.reduce(
    (total, { size, linear, bilinear = [] }) =>
      total + 20 + (size * (linear.length * (size + linear.length) + 4 * bilinear.length)) / 300,
    50 + variables ** 3 / 5000,
  );

export interface Route {
  readonly name: string;
  /** Throws `InputError` if the route does not apply, or if the problem is too large. */
  check(brief: Brief): void;
  steps(ledger: Ledger, options: StartOptions): Steps<StopReason>;
}

class RouteRun implements Tuning {
  private readonly ledger: Ledger;
  private readonly steps: Steps<StopReason>;
  private stop?: StopReason;
  private iteration = 0;

  constructor(
    private readonly route: Route,
    private readonly design: Design,
    private readonly options: StartOptions,
  ) {
    this.ledger = new Ledger(new Brief(design));
    this.steps = this.allSteps();
  }

  get done(): boolean {
    return this.stop !== undefined;
  }

  step(): void {
    if (this.done) return;
    const next = this.steps.next();
    this.iteration++;
    if (next.done) this.stop = next.value;
  }

  /** Another goal is another inequality. */
  retarget(): boolean {
    return false;
  }

  /** Always the best controller so far: the iterates themselves need not even be stable. */
  progress(): Progress {
    const { best, brief, work } = this.ledger;
    const { stable = false, met = false, hard = Infinity, soft = Infinity } = best ?? {};
    const { blocks, parameters } = best ? brief.family.designAt(best.values) : this.design;
    return {
      design: { ...this.design, blocks, ...(parameters && { parameters }) },
      start: this.options.start ?? 0,
      solver: this.route.name,
      phase: !stable ? 'stabilising' : hard > 1 ? 'meeting hard goals' : 'improving',
      iteration: this.iteration,
      evaluations: brief.evaluations,
      ...{ work, met, stable, hard, soft },
      ...(best && !stable && { abscissa: best.abscissa }),
      ...(this.stop && { stop: this.stop }),
    };
  }

  private *allSteps(): Steps<StopReason> {
    const { ledger } = this;
    const { brief } = ledger;
    if (brief.surface().free.length === 0) {
      ledger.offer(brief.generic());
      return 'nothing to tune';
    }
    const stop = yield* this.route.steps(ledger, this.options);
    if (!ledger.best) ledger.offer(brief.generic());
    return !ledger.best?.stable
      ? 'not stabilised'
      : ledger.best.hard > 1
        ? 'hard goals missed'
        : stop;
  }
}

/** A route that stops gaining has not shown that its controller is a local optimum, and says so. */
function concludeRounds(original: Design, results: readonly Progress[]): Outcome {
  const outcome = conclude(original, results);
  if (outcome.stop !== 'slow progress' || outcome.advice || !outcome.report.stable) return outcome;
  const starts = results.length > 1 ? `, the best from ${results.length} starts` : '';
  const message =
    JSON.stringify(outcome.design) === JSON.stringify(original)
      ? 'This solver found nothing better than the numbers that the design had.'
      : `Stopped where further matrix inequalities gain too little. This is a local result${starts}.`;
  return { ...outcome, message };
}

export const methodOf = (route: Route): Method => ({
  obstacle(design) {
    try {
      route.check(new Brief(design));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  },
  begin: (design, options) => new RouteRun(route, design, options),
  conclude: concludeRounds,
});
