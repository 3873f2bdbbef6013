import { TUNE } from '../optim/search';
import { CLEARANCE, improving, meetingHardGoals } from './aims';
import type { Solver } from './options';
import { Phase, type Aim } from './phase';
import type { Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

export type StopReason =
  /** No nearby controller is better. */
  | 'converged'
  /** Steps still help, but by too little to matter. */
  | 'slow progress'
  | 'iteration limit'
  /** At its present pace it would not beat another start. */
  | 'outpaced'
  /** The soft goals have fallen to nothing. */
  | 'vanished'
  /** There are only hard goals, or none, and the loop is stable and meets them. */
  | 'satisfied'
  | 'hard goals missed'
  | 'not stabilised'
  | 'nothing to tune';

export type Stage = 'stabilising' | 'meeting hard goals' | 'improving';

export interface Iterate {
  readonly stage: Stage;
  readonly trial: Trial;
}

/** A run gives up when this many iterations gain less than `SLOW`, relative to the objective. */
const window = (variables: number) => 8 + Math.round(variables * (TUNE.window ?? 1));
const SLOW = TUNE.slow ?? 1e-4;
/** A criticality below this needs no confirmation by a fresh start of the solver. */
const SURELY_CRITICAL = TUNE.sure ?? 1e-6;
/** The solver starts afresh when the variables' scales have changed by this factor. */
const DRIFT = TUNE.drift ?? 3;
/** An objective that has fallen by this factor is on its way to zero. */
const VANISHED = 1e-10;

const hasVanished = (trial: Trial, from: Trial) =>
  Math.abs(trial.soft().worst) <= VANISHED * Math.abs(from.soft().worst);

const isFeasible = (trial: Trial) => trial.hard().met && trial.hard().worst <= 1 - CLEARANCE / 4;

/** From a stable loop: meets the hard goals, and then makes the worst soft goal as good as it can. */
export class Optimiser {
  /** The best iterate that meets the hard goals. */
  best?: Trial;
  private phase?: Phase;
  private remaining = 0;
  private readonly values: number[] = [];

  constructor(
    private readonly solver: Solver,
    private readonly rival = Infinity,
  ) {}

  /** See `Search.criticality`. */
  criticality(): number | undefined {
    return unlessDegenerate(() => this.phase?.search.criticality());
  }

  /** Called again with other goals, from the last iterate, it keeps the metric that it has learnt. */
  *run(task: Task, from: Trial): Generator<Iterate, [StopReason, Trial]> {
    this.best = undefined;
    this.remaining = 400 + 60 * from.values.length;
    const warm = this.phase?.trial.values.every((value, k) => value === from.values[k])
      ? this.phase
      : undefined;
    const hasSoft = from.soft().pieces.length > 0;
    let trial = from;
    if (!isFeasible(trial) && !(warm && hasSoft && trial.hard().worst < 1.05)) {
      trial = yield* this.meetHardGoals(task, trial, 1e-3);
      if (!trial.hard().met) return ['hard goals missed', trial];
    }
    if (!hasSoft) return ['satisfied', trial];

    let stop: StopReason;
    [stop, trial] = yield* this.improve(task, trial, trial === from ? warm : undefined);
    if (!isFeasible(trial)) {
      const phase = this.phase;
      trial = yield* this.meetHardGoals(task, trial, 2 * CLEARANCE);
      this.phase = phase;
    }
    this.keep(trial);
    if (hasVanished(trial, from)) stop = 'vanished';
    return this.best ? [stop, this.best] : [trial.hard().met ? stop : 'hard goals missed', trial];
  }

  /** Takes note of a new value, and says whether its recent pace leaves no hope of beating the rival. */
  private isOutpaced(value: number, span: number): boolean {
    const earlier = this.values.at(-Math.ceil(span * (TUNE.span ?? 0.5)));
    this.values.push(value);
    const hope = value - (TUNE.pace ?? 20) * ((earlier ?? Infinity) - value);
    return hope > this.rival - 5 * SLOW * Math.abs(this.rival) && value > this.rival;
  }

  private keep(trial: Trial): void {
    if (isFeasible(trial) && !(this.best && this.best.soft().worst < trial.soft().worst))
      this.best = trial;
  }

  private *meetHardGoals(task: Task, from: Trial, depth: number): Generator<Iterate, Trial> {
    const aim = meetingHardGoals(task, from, depth);
    const [, trial] = yield* this.rounds(task, aim, from, 'meeting hard goals', isFeasible);
    return trial;
  }

  private improve(task: Task, from: Trial, warm?: Phase): Generator<Iterate, [StopReason, Trial]> {
    this.keep(from);
    const vanished = (trial: Trial) => {
      this.keep(trial);
      return hasVanished(trial, from);
    };
    return this.rounds(task, improving(task, from), from, 'improving', vanished, warm);
  }

  /**
   * Runs the solver until `enough`, or until a fresh start of it, with new scales and metric,
   * gains nothing. Each round ends with the thorough checks, which may reveal a missed peak.
   */
  private *rounds(
    task: Task,
    aim: Aim,
    from: Trial,
    stage: Stage,
    enough: (trial: Trial) => boolean,
    warm?: Phase,
  ): Generator<Iterate, [StopReason, Trial]> {
    let [trial, stop]: [Trial, StopReason] = [from, 'converged'];
    for (let round = 0; ; round++) {
      const reuse = round === 0 && warm?.continueOn(task, aim, trial);
      const phase = reuse ? warm : Phase.begin(task, aim, trial, this.solver);
      if (!phase) break;
      this.phase = phase;
      this.remaining--;
      const first = phase.search.point;
      const ending = yield* this.iterate(
        phase,
        stage,
        enough,
        () => phase.drift(task, aim) > DRIFT,
      );
      if (ending !== 'drifted') stop = ending;
      const gain = (phase.search.merit(first) - phase.search.merit()) / phase.search.size;
      const checked = ending === 'drifted' ? phase.trial : this.check(task, phase.trial);
      const missed = checked !== phase.trial;
      trial = checked;
      if (enough(trial) || stop === 'iteration limit' || (stop === 'outpaced' && !missed)) break;
      if (missed || ending === 'drifted') continue;
      if ((!reuse && gain < 5 * SLOW) || (this.criticality() ?? 0) < SURELY_CRITICAL) break;
    }
    return [stop, trial];
  }

  /** The trial itself if the thorough checks confirm it, and otherwise what they found. */
  private check(task: Task, trial: Trial): Trial {
    const checked = task.trial(trial.values, true);
    const higher = (side: 'hard' | 'soft') =>
      checked && checked[side]().worst > trial[side]().worst + 1e-7 * Math.abs(trial[side]().worst);
    if (!checked || !unlessDegenerate(() => higher('hard') || higher('soft'))) return trial;
    this.best = undefined;
    return checked;
  }

  private *iterate(
    phase: Phase,
    stage: Stage,
    enough: (trial: Trial) => boolean,
    drifted: () => boolean,
  ): Generator<Iterate, StopReason | 'drifted'> {
    const { search } = phase;
    const length = window(search.x.length);
    const history = [search.point];
    for (let count = 1; this.remaining-- > 0; count++) {
      if (unlessDegenerate(() => search.step()) !== 'moved') return 'converged';
      const done = unlessDegenerate(() => enough(phase.trial));
      yield { stage, trial: phase.trial };
      if (done) return 'converged';
      if (stage === 'improving' && this.isOutpaced(search.merit(), length)) return 'outpaced';
      history.push(search.point);
      const earlier = history.length > length ? history.shift() : undefined;
      if (earlier && search.merit(earlier) - search.merit() < SLOW * search.size)
        return 'slow progress';
      if (count % length === 0 && drifted()) return 'drifted';
    }
    return 'iteration limit';
  }
}
