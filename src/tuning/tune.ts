import type { Design } from '../design/design';
import { runToEnd } from './method';
import type { RunOptions } from './options';
import { conclude, type Outcome } from './outcome';
import { Run, type Progress } from './run';
import { nextStarts } from './startPolicy';

interface TuneOptions extends Pick<RunOptions, 'seed' | 'solver'> {
  readonly starts?: number;
}

/** Tunes by a nonsmooth search on this thread, one start after another. Pools of workers give the same result. */
export function tune(design: Design, { starts, ...options }: TuneOptions = {}): Outcome {
  const results: Progress[] = [];
  for (let batch; (batch = nextStarts(results, starts)).length > 0;) {
    results.push(...batch.map((start) => runToEnd(new Run(design, { ...options, ...start }))));
  }
  return conclude(design, results);
}
