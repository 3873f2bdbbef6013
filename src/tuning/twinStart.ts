// A stabilising start for a plant without eigenvalues.
import type { Design } from '../design/design';
import { Family } from '../design/family';
import { closedLoops } from '../design/report';
import { fittedTwin } from '../design/twin';
import { hasTuning } from '../loop/blockType';
import { familyToTune } from './feedthrough';
import type { Method, Tuning } from './method';
import type { StartOptions } from './options';
import { reducedStarts } from './reducedStarts';
import type { Progress } from './run';
import { Task } from './task';
import { unlessDegenerate } from './trial';

/**
 * Runs a method, whose draws the Nyquist test alone judges. If none stabilises, it tunes a rational
 * twin of the design until an iterate passes the test on the true plant, and runs again from there.
 */
class TwinStart implements Tuning {
  private run: Tuning;
  private onTwin?: Tuning;
  private tried = false;
  private spent = { iteration: 0, evaluations: 0, work: 0 };

  constructor(
    private readonly method: Method,
    private design: Design,
    private readonly options: StartOptions,
  ) {
    const first = options.start ? undefined : unlessDegenerate(() => riccatiStart(design));
    this.run = method.begin(first ?? design, options);
  }

  get done(): boolean {
    return this.run.done && !this.onTwin;
  }

  step(): void {
    if (this.onTwin) return this.stepTwin(this.onTwin);
    this.run.step();
    if (!this.run.done || this.tried || this.run.progress().stop !== 'not stabilised') return;
    this.tried = true;
    const { seed, start } = this.options;
    this.onTwin = unlessDegenerate(() =>
      this.method.begin(fittedTwin(this.design).twin, { seed, start }),
    );
  }

  retarget(design: Design): boolean {
    if (this.onTwin || !this.run.retarget(design)) return false;
    [this.design, this.tried] = [design, false];
    return true;
  }

  progress(best?: boolean): Progress {
    const { stop, iteration, evaluations, work, ...rest } = this.run.progress(best);
    return {
      ...rest,
      ...(this.done && { stop }),
      start: this.options.start ?? 0,
      iteration: iteration + this.spent.iteration,
      evaluations: evaluations + this.spent.evaluations,
      work: work + this.spent.work,
    };
  }

  private stepTwin(onTwin: Tuning): void {
    onTwin.step();
    const reached = onTwin.progress();
    const { blocks, parameters } = reached.design;
    const candidate: Design = {
      ...this.design,
      ...(parameters && { parameters }),
      blocks: this.design.blocks.map(
        (block) => (hasTuning(block) && blocks.find(({ name }) => name === block.name)) || block,
      ),
    };
    const passes = reached.stable && unlessDegenerate(() => isStable(candidate));
    if (!passes && !onTwin.done) return;
    this.onTwin = undefined;
    this.spent = reached;
    if (passes) this.run = this.method.begin(candidate, { ...this.options, start: 0 });
  }
}

/** For a state-space block without numbers, the best of the twin's reduced Riccati controllers that stabilises the true plant. */
function riccatiStart(design: Design): Design | undefined {
  const task = new Task(familyToTune(design));
  const { family } = task;
  if (!family.variables.some(({ value, name }) => name === 'A' && Number.isNaN(value)))
    return undefined;
  const [best] = reducedStarts(familyToTune(fittedTwin(design).twin))
    .map((values) => task.trial(values))
    .flatMap((trial) => (trial?.stable() ? trial : []))
    .sort((a, b) => a.hard().worst - b.hard().worst || a.soft().worst - b.soft().worst);
  return best && family.designAt(best.values);
}

const isStable = (design: Design) =>
  closedLoops(new Family(design, 'fixed')).every((loop) => loop.modes().dynamics.stable());

export const withTwinStart = (method: Method): Method => ({
  ...method,
  begin: (design, options) => new TwinStart(method, design, options),
});
