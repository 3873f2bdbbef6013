import { CLEARANCE, improving, meetingHardGoals } from './aims';
import type { SearchType } from './options';
import { Pace, SLOW } from './pace';
import { Phase, type Aim } from './phase';
import { evaluationCost, type Task } from './task';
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

/** A criticality below this needs no confirmation by a fresh start of the solver. */
const SURELY_CRITICAL = 1e-6;
/** The solver starts afresh when the variables' scales have changed by this factor. */
const DRIFT = 1.5;

/** Beyond its first 400 iterations, a run may do this much work: see `evaluationCost`. */
const WORK_LIMIT = 8e6;
const TRIALS_PER_ITERATION = 2.5;

const isFeasible = (trial: Trial) => trial.hard().met && trial.hard().worst <= 1 - CLEARANCE / 4;

/** From a stable loop: meets the hard goals, and then makes the worst soft goal as good as it can. */
export class Optimiser {
  /** The best iterate that meets the hard goals. */
  best?: Trial;
  private phase?: Phase;
  private remaining = 0;

  constructor(
    private readonly solver: SearchType,
    private readonly rival = Infinity,
  ) {}

  /** See `Search.criticality`. */
  criticality(): number | undefined {
    return unlessDegenerate(() => this.phase?.search.criticality());
  }

  /** Called again with other goals, from the last iterate, it keeps the metric that it has learnt. */
  *run(task: Task, from: Trial): Generator<Iterate, [StopReason, Trial]> {
    this.best = undefined;
    const affordable = WORK_LIMIT / (TRIALS_PER_ITERATION * evaluationCost(task.family));
    this.remaining = 400 + Math.min(60 * from.values.length, affordable);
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

    this.keep(trial);
    const aim = improving(task, trial);
    const [stop, last] = yield* this.rounds(
      task,
      aim,
      trial,
      'improving',
      trial === from ? warm : undefined,
    );
    trial = last;
    if (!isFeasible(trial)) {
      const phase = this.phase;
      trial = yield* this.meetHardGoals(task, trial, 2 * CLEARANCE);
      this.phase = phase;
    }
    this.keep(trial);
    return this.best ? [stop, this.best] : [trial.hard().met ? stop : 'hard goals missed', trial];
  }

  private keep(trial: Trial): void {
    if (isFeasible(trial) && !(this.best && this.best.soft().worst < trial.soft().worst))
      this.best = trial;
  }

  private *meetHardGoals(task: Task, from: Trial, depth: number): Generator<Iterate, Trial> {
    const aim = meetingHardGoals(task, from, depth);
    const [, trial] = yield* this.rounds(task, aim, from, 'meeting hard goals');
    return trial;
  }

  /**
   * Runs the solver until a fresh start of it, with new scales and metric, gains nothing. Each
   * round ends with the thorough checks, which may reveal a missed peak.
   */
  private *rounds(
    task: Task,
    aim: Aim,
    from: Trial,
    stage: Stage,
    warm?: Phase,
  ): Generator<Iterate, [StopReason, Trial]> {
    const newPace = () =>
      new Pace(from.values.length, stage === 'improving' ? this.rival : undefined);
    let [trial, pace] = [from, newPace()];
    let resumed = warm?.continueOn(task, aim, trial) ? warm : undefined;
    for (; ; resumed = undefined) {
      const phase = resumed ?? Phase.begin(task, aim, trial, this.solver);
      if (!phase) return ['converged', trial];
      this.phase = phase;
      const { search } = phase;
      const first = search.point;
      const stop = yield* this.iterate(phase, stage, pace, () => phase.drift(task, aim) > DRIFT);
      trial = stop === 'drifted' ? phase.trial : this.check(task, phase.trial);
      if (stop === 'drifted') continue;
      if (stop === 'iteration limit') return [stop, trial];
      const confirmed = () =>
        stop === 'vanished' ||
        stop === 'outpaced' ||
        stop === 'satisfied' ||
        (!resumed && search.merit(first) - search.merit() < 5 * SLOW * search.size) ||
        (this.criticality() ?? 0) < SURELY_CRITICAL;
      if (trial === phase.trial && confirmed()) return [stop, trial];
      pace = newPace();
    }
  }

  /** The trial itself if the thorough checks confirm it, and otherwise what they found. */
  private check(task: Task, trial: Trial): Trial {
    const checked = task.again(trial, true);
    const higher = (side: 'hard' | 'soft') =>
      checked && checked[side]().worst > trial[side]().worst + 1e-7 * Math.abs(trial[side]().worst);
    if (!checked || !unlessDegenerate(() => higher('hard') || higher('soft'))) return trial;
    this.best = undefined;
    return checked;
  }

  private *iterate(
    phase: Phase,
    stage: Stage,
    pace: Pace,
    drifted: () => boolean,
  ): Generator<Iterate, StopReason | 'drifted'> {
    const { search } = phase;
    for (let count = 1; this.remaining-- > 0; count++) {
      const moved = unlessDegenerate(() => search.step()) === 'moved';
      const { trial } = phase;
      if (stage === 'improving') this.keep(trial);
      if (moved) yield { stage, trial };
      if (stage === 'meeting hard goals' && isFeasible(trial)) return 'satisfied';
      const stop = moved ? pace.judge(search.merit(), search.size) : 'converged';
      if (stop) return stop;
      if (count % Math.ceil(pace.window / 2) === 0 && drifted()) return 'drifted';
    }
    return 'iteration limit';
  }
}
