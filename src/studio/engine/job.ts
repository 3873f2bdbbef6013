import type { Advance, Order } from '../../../workers/engine';
import type { Design } from '../../design/design';
import { withTunedNumbers } from '../../design/tunedNumbers';
import type { SolverOptions } from '../../solvers';
import { bestOf, type Outcome } from '../../tuning/outcome';
import type { Progress } from '../../tuning/run';
import { nextStarts, type Start } from '../../tuning/startPolicy';
import type { Call } from './lane';
import type { Pool } from './pool';

export interface JobOptions extends Pick<SolverOptions, 'seed' | 'solver' | 'nominal'> {
  /** A live job continues from the design's numbers, and tries other starts only if it must. */
  readonly live: boolean;
  readonly starts?: number;
}

/** What it takes to run one start again. */
export type Recipe = Pick<Order, 'design' | 'options'>;

export interface JobState {
  readonly best: Progress;
  readonly done: number;
  readonly starts: number;
  /** Converged, and waiting for the drag to go on or to end. */
  readonly settled: boolean;
}

/** Milliseconds of work between two answers: short while a drag may change the goal. */
const LIVE_SLICE = 4;
const SLICE = 30;

const succeeded = ({ report }: Outcome) =>
  report.stable && report.goals.every(({ met }) => met !== false);

/** One tuning of a design, from one start or several. */
export class Job {
  /** While it is true, a converged live job waits for another target. */
  private held = false;
  private following: boolean;
  private readonly controller = new AbortController();
  /** By start, so that the result does not depend on which worker was quicker. */
  private readonly results: Progress[] = [];
  private readonly recipes: Recipe[] = [];
  private starts = 1;
  private order?: Order;
  private wake?: () => void;

  constructor(
    private readonly pool: Pool,
    private design: Design,
    private readonly options: JobOptions,
    /** While following, it may borrow the run's worker through `call` until it resolves. */
    private readonly report: (state: JobState, call?: Call) => void | Promise<void>,
  ) {
    this.following = options.live;
  }

  /** Rejects if it is cancelled, or if the design cannot be tuned. */
  async run(): Promise<Outcome> {
    const { signal } = this.controller;
    if (this.options.live) {
      await this.pool.perform((call) => this.follow(call), signal);
      const outcome = await this.conclude(this.results, signal);
      if (succeeded(outcome) || (this.options.nominal && this.results[0].met)) return outcome;
    }
    for (let batch; (batch = nextStarts(this.results, this.options.starts)).length > 0;) {
      this.starts = this.results.length + batch.length;
      await Promise.all(
        batch.map((start) => this.pool.perform((call) => this.descend(call, start), signal)),
      );
    }
    return this.conclude(this.results, signal);
  }

  /** Aims a live job at an edited design. False if it is too late for that. */
  retarget(design: Design, sameLoop: boolean): boolean {
    if (!this.following) return false;
    this.design = design;
    const first = this.recipes.at(0);
    this.order = this.orderFor({ start: 0 }, sameLoop && this.order?.keepRun !== false);
    // A drag is replayed as one run, from the numbers before it to the goals after it.
    if (first && sameLoop)
      this.recipes[0] = { ...first, design: { ...first.design, goals: design.goals } };
    this.wake?.();
    return true;
  }

  recipe(start: number): Recipe | undefined {
    return this.recipes[start];
  }

  hold(held: boolean): void {
    this.held = held;
    this.wake?.();
  }

  cancel(): void {
    this.following = false;
    this.controller.abort();
    this.wake?.();
  }

  /** The outcome of the starts so far, if any has answered. It counts as stopped early. */
  async interim(): Promise<Outcome | undefined> {
    const results = this.results.filter(Boolean).map(({ stop, ...unfinished }) => unfinished);
    return results.length > 0 ? this.conclude(results) : undefined;
  }

  private conclude(results: readonly Progress[], signal?: AbortSignal): Promise<Outcome> {
    return this.pool.perform(
      (call) => call((engine) => engine.conclude(this.options.solver, this.design, results)),
      signal,
    );
  }

  private orderFor(start: Start, keepRun: boolean): Order {
    const { seed, solver, nominal } = this.options;
    const recipe = { design: this.design, options: { seed, solver, nominal, ...start } };
    this.recipes[start.start] = recipe;
    return { ...recipe, keepRun };
  }

  private note({ numbers, ...progress }: Advance, call?: Call): void | Promise<void> {
    this.results[progress.start] = { ...progress, design: withTunedNumbers(this.design, numbers) };
    return this.report(
      {
        best: bestOf(this.results),
        done: this.results.filter(({ stop }) => stop).length,
        starts: this.starts,
        settled: this.following && this.held && Boolean(progress.stop) && !this.order,
      },
      call,
    );
  }

  private async follow(call: Call): Promise<void> {
    const pending = () => this.order;
    this.order = this.orderFor({ start: 0 }, false);
    for (;;) {
      const { order } = this;
      this.order = undefined;
      const slice = order && this.held ? LIVE_SLICE : SLICE;
      const progress = await call((engine) => engine.advance(order, slice, 'newest'));
      // Numbers tuned for another loop are stale; those for an earlier goal are a good start.
      if (pending()?.keepRun !== false) await this.note(progress, call);
      if (!progress.stop) continue;
      while (this.following && this.held && !pending()) {
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
      if (!pending()) break;
    }
    this.following = false;
  }

  private async descend(call: Call, start: Start): Promise<void> {
    for (let order: Order | undefined = this.orderFor(start, false); ; order = undefined) {
      const progress = await call((engine) => engine.advance(order, SLICE, 'best'));
      await this.note(progress);
      if (progress.stop) return;
    }
  }
}
