import type { Design } from '../design/design';
import { createRandom } from '../linalg/random';
import { drawStart } from '../tuning/draws';
import { familyToTune } from '../tuning/feedthrough';
import { advance } from '../tuning/method';
import { bestOf, type Outcome } from '../tuning/outcome';
import type { Progress } from '../tuning/run';
import { nextStarts } from '../tuning/startPolicy';
import { Task } from '../tuning/task';
import { begin, concludeWith, type SolverOptions } from '.';

export interface SolveOptions extends Pick<SolverOptions, 'seed' | 'solver'> {
  readonly starts?: number;
}

/** Milliseconds between two calls of `watch`. */
const SLICE = 30;

/** Tunes by any solver on this thread, one start after another, and shows `watch` the best result so far. If that resolves to `'stop'`, it ends early. */
export async function solve(
  design: Design,
  { starts, ...options }: SolveOptions,
  watch?: (best: Progress, results: readonly Progress[]) => unknown,
): Promise<Outcome> {
  const results: Progress[] = [];
  for (let batch; (batch = nextStarts(results, starts)).length > 0;) {
    for (const start of batch) {
      const run = await begin(design, { ...options, ...start });
      do {
        advance(run, SLICE);
        results[start.start] = run.progress(true);
        if ((await watch?.(bestOf(results), results)) === 'stop')
          return concludeWith(options.solver, design, results);
      } while (!run.done);
    }
  }
  return concludeWith(options.solver, design, results);
}

/** The design with random tuned numbers, so that no solver profits from the work of another. */
export function untuned(design: Design, seed = 0): Design {
  const family = familyToTune(design);
  const { blocks, parameters } = family.designAt(
    drawStart(family, new Task(family).frequencies, createRandom(seed)),
  );
  return { ...design, blocks, ...(parameters && { parameters }) };
}
