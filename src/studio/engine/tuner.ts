import type { Inspection } from '../../../workers/engine';
import type { Design } from '../../design/design';
import { solverNamed } from '../../solvers';
import type { Outcome } from '../../tuning/outcome';
import { isLive, same, withNumbersOf, type Reach } from '../state/changes';
import { currentDesign, useDesign, type Cause } from '../state/designStore';
import { knownWorstCases, useRun } from '../state/runStore';
import { Job, type JobState } from './job';
import type { Call, Connection } from './lane';
import { Pool } from './pool';
import { obstacleToTuning, settingsOf } from './settings';
import { Viewer, type ViewRequest } from './viewer';

/** After this many milliseconds without an edit, a run is shown at a lower frame rate. */
const LONG_RUN = 600;
/** Below this work for each trial, the plots of a drag are computed by the worker that tunes. */
const SMALL_LOOP = 3000;
/** Milliseconds for which the worker is warmed up. */
const REHEARSAL = 1000;

/**
 * Keeps the state of runs in step with the design: analyses every design, and re-tunes after
 * edits. Opening, undo and redo never tune, so they show exactly the numbers that were stored.
 */
export class Tuner {
  readonly dispose: () => void;
  private readonly pool: Pool;
  private readonly viewer: Viewer;
  private job?: Job;
  private lastJob: Promise<unknown> = Promise.resolve();
  /** The job's best numbers, which may be ahead of those on show. */
  private newest?: Design;
  /** Counts changes of the design, and marks those before which analyses are of no use. */
  private revision = 0;
  private validFrom = 0;
  private editedAt = 0;
  /** The revision at which the loop last changed. Earlier iterates do not fit it. */
  private loopFrom = 0;
  /** Whether a slow solver waits for the drag to end. */
  private postponed = false;

  constructor(size: number, connect: () => Connection) {
    this.viewer = new Viewer(connect);
    this.pool = new Pool(size, connect);
    this.pool.warm();
    this.dispose = useDesign.subscribe(({ design, cause, gesture }, before) => {
      if (gesture !== before.gesture) this.hold(gesture !== 'none');
      if (design !== before.design || cause !== before.cause) this.onChange(cause, before.design);
      else if (gesture === 'none' && before.gesture === 'editing' && !this.job) this.show();
      if (gesture === 'none' && this.postponed) this.tune(true);
    });
  }

  /** Tunes as part of the last undo step. A live run stops at its first start if that will do. */
  tune(live: boolean): void {
    const design = currentDesign();
    this.cancel();
    if (obstacleToTuning(design)) return;
    const job: Job = new Job(this.pool, design, { ...settingsOf(design), live }, (state, call) =>
      this.job === job ? this.onProgress(state, call) : undefined,
    );
    job.hold(useDesign.getState().gesture !== 'none');
    this.job = job;
    this.editedAt = performance.now();
    useRun.setState({ status: 'tuning', outcome: undefined, failure: undefined });
    // Waiting for the cancelled job, which is brief, gets this one its warm worker.
    this.lastJob = this.lastJob
      .then(() => job.run())
      .then(
        (outcome) => this.job === job && this.finish(outcome),
        (error: Error) => this.job === job && this.finish(undefined, error.message),
      );
  }

  /** Ends the run, and keeps the best controller so far. */
  stop(): void {
    const { job, newest } = this;
    if (!job) return;
    const stable = useRun.getState().progress?.best?.stable;
    this.cancel();
    useDesign.getState().accept(stable ? newest : undefined);
    const { revision } = this;
    job.interim().then(
      (outcome) => outcome && revision === this.revision && !this.job && this.finish(outcome),
      (error: Error) => useRun.setState({ failure: error.message }),
    );
  }

  /** Warms up the worker on a small loop while the user looks at it. A cold one makes the first drag lag. */
  async rehearse(): Promise<void> {
    const { report, shown } = useRun.getState();
    const { revision } = this;
    const end = performance.now() + REHEARSAL;
    const idle = () => revision === this.revision && !this.job && performance.now() < end;
    for (let round = 0; shown && report?.stable && idle(); round++) {
      const done = this.pool.perform((call) => call((engine) => engine.rehearse(shown, round)));
      if (!(await (this.lastJob = done.catch(() => false)))) return;
    }
  }

  /** A job that has settled during a drag is busy again once it is let go: it has yet to conclude. */
  private hold(held: boolean): void {
    this.job?.hold(held);
    if (!held && this.job) useRun.setState({ status: 'tuning' });
  }

  private finish(outcome?: Outcome, failure?: string): void {
    this.cancel();
    useRun.setState({ outcome, failure });
    useDesign.getState().accept(outcome?.design);
  }

  private cancel(): void {
    this.job?.cancel();
    this.job = this.newest = undefined;
    this.postponed = false;
    useRun.setState({ status: 'idle', iterate: undefined, progress: undefined });
  }

  private async onProgress({ settled, ...progress }: JobState, call?: Call): Promise<void> {
    const { design, work, evaluations } = progress.best;
    const moved = !same(design, this.newest) || useRun.getState().pending;
    this.newest = design;
    useRun.setState({
      progress,
      recipe: this.job?.recipe(progress.best.start),
      status: settled ? 'settled' : 'tuning',
    });
    if (!moved) return;
    const { gesture, cause } = useDesign.getState();
    if (call && gesture !== 'none' && work < SMALL_LOOP * evaluations)
      return this.viewer.showOn(call, this.request());
    const lasting = cause.kind === 'open' || performance.now() - this.editedAt > LONG_RUN;
    this.show(lasting && !settled);
  }

  private onChange(cause: Cause, before: Design): void {
    const { design } = useDesign.getState();
    const reach = cause.kind === 'edit' ? cause.reach : undefined;
    if (reach === 'labels' && same(design.view, before.view)) return;
    this.revision++;
    if (reach === 'loop' || reach === 'goals' || reach === 'live') {
      this.onEdit(design, reach, cause.kind === 'edit' && cause.retune);
    } else if (cause.kind === 'open' || cause.kind === 'history') {
      this.cancel();
      this.validFrom = this.revision;
      useRun.setState({ outcome: undefined, failure: undefined });
    }
    const { views, ghost } = useRun.getState();
    const leavesGhost = cause.kind === 'edit' ? cause.newStep : cause.kind === 'history';
    useRun.setState({ pending: true, ghost: leavesGhost ? views : ghost });
    if (cause.kind === 'open') {
      useRun.setState({ shown: undefined, report: undefined, views: undefined, ghost: undefined });
    }
    this.viewer.outdate();
    // During a drag the next iterate follows at once, and is the better thing to show.
    const iterateFollows = reach === 'goals' && this.newest;
    if (!iterateFollows) this.show();
  }

  private onEdit(design: Design, reach: Reach, retune: boolean): void {
    const { gesture } = useDesign.getState();
    this.editedAt = performance.now();
    if (reach === 'live' && !isLive(design)) return this.cancel();
    if (reach === 'loop') {
      this.newest = undefined;
      this.loopFrom = this.revision;
    }
    useRun.setState({ outcome: undefined, failure: undefined });
    if (!isLive(design) || !(retune || this.job) || obstacleToTuning(design)) return this.cancel();
    if (gesture !== 'none' && solverNamed(settingsOf(design).solver).slow) {
      this.cancel();
      this.postponed = true;
      return;
    }
    if (gesture === 'none' || !this.job?.retarget(design, reach !== 'loop')) return this.tune(true);
    useRun.setState({ status: 'tuning' });
  }

  private show(unhurried = false): void {
    this.viewer.show(this.request(unhurried));
  }

  private request(unhurried = false): ViewRequest {
    const { design: edited, gesture } = useDesign.getState();
    const { revision, job, newest } = this;
    const design = withNumbersOf(edited, newest);
    const deliver = (inspection: Inspection) => {
      if (revision < this.validFrom) return;
      const latest = revision === this.revision;
      if ('problems' in inspection) return latest ? this.onProblems(inspection) : undefined;
      if (useDesign.getState().problems.length > 0) useDesign.setState({ problems: [] });
      const fits = newest && job === this.job && revision >= this.loopFrom;
      const iterate = fits ? design : useRun.getState().iterate;
      useRun.setState({ ...inspection, iterate, shown: design, stale: false, pending: !latest });
    };
    const check = !newest && gesture === 'none';
    return { design, check, hints: knownWorstCases(useRun.getState()), unhurried, deliver };
  }

  private onProblems({ problems, untuned }: Extract<Inspection, { problems: unknown }>): void {
    if (untuned && !this.job && useDesign.getState().cause.kind === 'open') this.tune(false);
    if (untuned && this.job) return;
    this.cancel();
    useDesign.setState({ problems });
    useRun.setState({ stale: true, pending: false });
  }
}
