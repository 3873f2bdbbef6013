import type { Design } from '../design/design';
import { Family } from '../design/family';
import type { Guarantee } from '../design/guarantee';
import type { Scenario } from '../design/uncertainty';
import { highest } from '../optim/pieces';
import { familyToTune } from './feedthrough';
import type { Tuning } from './method';
import { Optimiser, type Iterate, type Stage, type StopReason } from './optimiser';
import { SEARCHES, type RunOptions, type SearchType } from './options';
import { SLOW } from './pace';
import { agree, standInFor } from './standIn';
import { findStart } from './starting';
import { evaluationCost, Task } from './task';
import { unlessDegenerate, type Trial } from './trial';

/** The state of a run, as plain data. Its figures guide the search; only a report proves anything. */
export interface Progress {
  readonly design: Design;
  readonly start: number;
  readonly solver: string;
  readonly phase: Stage;
  readonly iteration: number;
  readonly evaluations: number;
  /** The effort so far, in a measure that is the same on every machine: about microseconds. */
  readonly work: number;
  /** Whether every goal with a limit is met. */
  readonly met: boolean;
  readonly stable: boolean;
  /** The worst ratios of the hard and the soft goals: 0 without any, and infinite while unstable. */
  readonly hard: number;
  readonly soft: number;
  /** The largest real part of a pole, while unstable. */
  readonly abscissa?: number;
  readonly stop?: StopReason;
  readonly criticality?: number;
  /** In robust tuning, the active scenarios beside the nominal one. */
  readonly scenarios?: readonly Scenario[];
  /** In IQC synthesis, what the multipliers show on a grid. It is yet to be proven. */
  readonly claim?: Guarantee;
}

/** One start of a nonsmooth search. */
export class Run implements Tuning {
  private task: Task;
  private standIn?: Task;
  private design: Design;
  private readonly solver: SearchType;
  private readonly optimiser: Optimiser;
  private steps: Generator<Iterate, [StopReason, Trial | undefined]>;
  private latest?: Iterate;
  private stop?: StopReason;
  private iteration = 0;

  constructor(
    design: Design,
    private readonly options: RunOptions = {},
  ) {
    this.design = design;
    this.task = new Task(familyToTune(design));
    this.solver = SEARCHES[options.solver ?? 'descent'];
    this.optimiser = new Optimiser(this.solver, options.rival?.soft);
    this.steps = this.fromScratch();
  }

  get done(): boolean {
    return this.stop !== undefined;
  }

  step(): void {
    if (this.done) return;
    const next = this.steps.next();
    this.iteration++;
    if (!next.done) this.latest = next.value;
    else {
      const [stop, trial] = next.value;
      this.stop = stop;
      if (trial) this.latest = { stage: this.latest?.stage ?? 'improving', trial };
    }
  }

  /**
   * Goes on from the present iterate towards the goals of `design`, keeping the compiled loop and
   * the metric. False if the design differs in more than its goals, views and tuned numbers.
   */
  retarget(design: Design): boolean {
    const { family } = this.task;
    const loopOf = (compiled: Family) => {
      const { blocks, parameters, models, widths } = compiled.designAt(
        compiled.variables.map(() => 1),
      );
      return JSON.stringify([blocks, parameters, models, widths]);
    };
    const parts = ['blocks', 'parameters', 'models', 'widths'] as const;
    const same = (a: Design, b: Design) =>
      parts.every((part) => JSON.stringify(a[part]) === JSON.stringify(b[part]));
    const known = [
      this.design,
      ...(this.latest ? [family.designAt(this.latest.trial.values)] : []),
    ];
    const fits =
      known.some((other) => same(design, other)) ||
      loopOf(new Family(design, 'tuned')) === loopOf(family);
    if (!fits || design.tolerance !== this.design.tolerance) return false;
    this.task = new Task(family, design.goals);
    [this.design, this.stop, this.iteration] = [design, undefined, 0];
    const last = this.latest?.trial;
    const trial = last && (this.standIn ? this.task.trial(last.values) : this.task.again(last));
    this.standIn = undefined;
    this.latest = trial && { stage: 'improving', trial };
    this.steps = trial?.stable() ? this.optimiser.run(this.task, trial) : this.fromScratch();
    return true;
  }

  /** With `best`, the best iterate that meets the hard goals in place of the newest: what Stop should keep. */
  progress(best = false): Progress {
    const trial = (best && !this.done && this.optimiser.best) || this.latest?.trial;
    const stable = trial?.stable() ?? false;
    const worst = (side: 'hard' | 'soft') =>
      (stable ? unlessDegenerate(() => trial?.[side]().worst) : undefined) ?? Infinity;
    const total = (of: (task: Task) => number) =>
      of(this.task) + (this.standIn ? of(this.standIn) : 0);
    const { blocks, parameters } = trial ? this.task.family.designAt(trial.values) : this.design;
    return {
      design: { ...this.design, blocks, ...(parameters && { parameters }) },
      start: this.options.start ?? 0,
      solver: this.options.solver ?? 'descent',
      phase: this.latest?.stage ?? 'stabilising',
      iteration: this.iteration,
      evaluations: total((task) => task.evaluations),
      work: total((task) => task.evaluations * evaluationCost(task.family)),
      met: stable && Boolean(unlessDegenerate(() => trial?.hard().met && trial.soft().met)),
      stable,
      hard: worst('hard'),
      soft: worst('soft'),
      ...(trial && !stable && { abscissa: unlessDegenerate(() => highest(trial.realParts(1))) }),
      ...(this.stop && { stop: this.stop, criticality: this.optimiser.criticality() }),
    };
  }

  private *fromScratch(): Generator<Iterate, [StopReason, Trial | undefined]> {
    const { task, options } = this;
    const search = findStart(task, options, this.solver);
    let found = search.next();
    for (; !found.done; found = search.next()) yield { stage: 'stabilising', trial: found.value };
    const trial = found.value;
    if (task.family.variables.length === 0) return ['nothing to tune', trial];
    if (!trial?.stable()) return ['not stabilised', trial];
    return yield* this.viaStandIn(trial);
  }

  /** Optimises on a reduced plant if one agrees with the true one, and on the true one unless it still does. */
  private *viaStandIn(from: Trial): Generator<Iterate, [StopReason, Trial]> {
    const { task, optimiser } = this;
    const standIn = (this.standIn = standInFor(task, this.design));
    const first = standIn?.trial(from.values);
    if (!standIn || !first || !agree(from, first, 1e-3)) return yield* optimiser.run(task, from);
    const [stop, last] = yield* optimiser.run(standIn, first);
    const reached = task.trial(last.values);
    const alike =
      reached && agree(reached, last, 2 * SLOW) && reached.hard().met === last.hard().met;
    if (alike) return [stop, reached];
    const usable = reached?.stable() && unlessDegenerate(() => reached.hard() && reached.soft());
    return yield* optimiser.run(task, reached && usable ? reached : from);
  }
}
