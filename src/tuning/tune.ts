import type { Design } from '../design/design';
import type { RunOptions } from './options';
import { conclude, type Outcome } from './outcome';
import { Run, type Progress } from './run';
import { startsWanted } from './startPolicy';

export interface TuneOptions extends Omit<RunOptions, 'start'> {
  readonly starts?: number;
}

/** Runs one start to its end. */
export function runToEnd(design: Design, options: RunOptions): Progress {
  const run = new Run(design, options);
  while (!run.done) run.step();
  return run.progress();
}

/** Tunes on this thread, one start after another. Pools of workers give the same result. */
export function tune(design: Design, { starts, ...options }: TuneOptions = {}): Outcome {
  const results: Progress[] = [];
  for (let wanted; (wanted = starts ?? startsWanted(design, results)) > results.length;) {
    while (results.length < wanted)
      results.push(runToEnd(design, { ...options, start: results.length }));
  }
  return conclude(design, results);
}
