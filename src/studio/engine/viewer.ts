import type { Inspection } from '../../../workers/engine';
import type { Design } from '../../design/design';
import type { Point } from '../../design/uncertainty';
import { Lane, type Call, type Connection } from './lane';

export interface ViewRequest {
  readonly design: Design;
  /** Whether to diagnose the design in full. */
  readonly check: boolean;
  /** Where the worst cases of an uncertain design were last seen. */
  readonly hints?: readonly Point[];
  /** An iterate of a long run, which must leave the processor to the run. */
  readonly unhurried: boolean;
  deliver(inspection: Inspection): void;
}

/** An analysis that has taken this many milliseconds is abandoned when an edit outdates it. */
const PATIENCE = 1000;

/** Analyses designs in a worker of its own, always the newest that was asked for. */
export class Viewer {
  private readonly lane: Lane;
  private next?: ViewRequest;
  private current?: { readonly since: number; readonly controller: AbortController };
  private restUntil = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(connect: () => Connection) {
    this.lane = new Lane(connect);
    this.lane.start();
  }

  show(request: ViewRequest): void {
    this.next = request;
    this.proceed();
  }

  /**
   * As `show`, but on a run's own worker, which waits meanwhile. For a small loop that is quicker:
   * one worker then has the processor and all the warm code, and the page keeps a core to draw with.
   */
  async showOn(call: Call, request: ViewRequest): Promise<void> {
    if (this.current) return this.show(request);
    this.next = undefined;
    this.current = { since: performance.now(), controller: new AbortController() };
    try {
      request.deliver(
        await call((engine) => engine.inspect(request.design, request.check, request.hints)),
      );
    } finally {
      this.current = undefined;
      this.proceed();
    }
  }

  /** Tells that the analysis under way is of no more use. */
  outdate(): void {
    const { current } = this;
    if (!current) return;
    const left = current.since + PATIENCE - performance.now();
    setTimeout(() => current.controller.abort(), Math.max(left, 0));
  }

  private proceed(): void {
    const request = this.next;
    clearTimeout(this.timer);
    if (this.current || !request) return;
    const rest = request.unhurried ? this.restUntil - performance.now() : 0;
    if (rest > 0) this.timer = setTimeout(() => this.proceed(), rest);
    else void this.analyse(request);
  }

  private async analyse({ design, check, hints, deliver }: ViewRequest): Promise<void> {
    const [since, controller] = [performance.now(), new AbortController()];
    this.next = undefined;
    this.current = { since, controller };
    const inspection = await this.lane
      .perform((call) => call((engine) => engine.inspect(design, check, hints)), controller.signal)
      .catch((error: Error) => {
        const message = `The design could not be analysed. ${error.message}`;
        return { problems: [{ message, place: {} }], untuned: false };
      });
    this.current = undefined;
    this.restUntil = performance.now() + Math.max(3 * (performance.now() - since), 100);
    this.proceed();
    if (!controller.signal.aborted) deliver(inspection);
  }
}
