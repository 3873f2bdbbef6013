import type { Design } from '../design/design';
import type { StartOptions } from './options';
import type { Outcome } from './outcome';
import type { Progress } from './run';

/** One start of a method, advanced an iteration at a time so that it can be watched and stopped. */
export interface Tuning {
  readonly done: boolean;
  step(): void;
  /** Goes on towards the goals of an edited design. False if a new start is needed. */
  retarget(design: Design): boolean;
  /** With `best`, the iterate that Stop should keep in place of the newest. */
  progress(best?: boolean): Progress;
}

/** A way to tune a design. `src/solvers` lists them. */
export interface Method {
  /** Why the method does not apply to this design, with the cure. */
  obstacle?(design: Design): string | undefined;
  begin(design: Design, options: StartOptions): Tuning;
  /** Picks the best of the starts' results, which may be unfinished, and checks it from scratch. */
  conclude(original: Design, results: readonly Progress[]): Outcome;
}

/** Iterates for about `milliseconds`, and at least once unless it is done. */
export function advance(tuning: Tuning, milliseconds: number): void {
  const end = performance.now() + milliseconds;
  while (!tuning.done) {
    tuning.step();
    if (performance.now() >= end) break;
  }
}

export function runToEnd(tuning: Tuning): Progress {
  while (!tuning.done) tuning.step();
  return tuning.progress();
}
