import type { Design } from '../design/design';
import { range } from '../linalg/matrix';
import { defaultStarts, type RunOptions } from './options';
import { conclude, type Outcome } from './outcome';
import { Run, type Progress } from './run';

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
export function tune(
  design: Design,
  { starts = defaultStarts(design), ...options }: TuneOptions = {},
): Outcome {
  return conclude(
    design,
    range(starts).map((start) => runToEnd(design, { ...options, start })),
  );
}
