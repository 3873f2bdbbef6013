import type { Design } from '../design/design';
import type { RunOptions } from './options';
import { conclude, type Outcome } from './outcome';
import { Run, type Progress } from './run';
import { nextStarts } from './startPolicy';

export interface TuneOptions extends Pick<RunOptions, 'seed' | 'solver'> {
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
  for (let batch; (batch = nextStarts(results, starts)).length > 0;) {
    results.push(...batch.map((start) => runToEnd(design, { ...options, ...start })));
  }
  return conclude(design, results);
}
