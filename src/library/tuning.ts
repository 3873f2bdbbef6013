import { quoted } from '../design/checkFields';
import type { Design } from '../design/design';
import { InputError } from '../lti/inputError';
import { begin, concludeWith, SOLVERS } from '../solvers';
import { advance } from '../tuning/method';
import { bestOf } from '../tuning/outcome';
import type { Progress } from '../tuning/run';
import { MAX_STARTS, nextStarts } from '../tuning/startPolicy';
import type { Tuned, TuneOptions } from './types';

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 30;

function requireWhole(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new InputError(
    `"${name}" must be a whole number from ${least} to ${most}, but is ${quoted(value)}.`,
  );
}

function knownSolver(name: string = SOLVERS[0].name) {
  const found = SOLVERS.find((solver) => solver.name === name);
  if (found) return found.name;
  const names = SOLVERS.map((solver) => solver.name).join(', ');
  throw new InputError(`There is no solver ${quoted(name)}. Choose from ${names}.`);
}

/** Runs the starts one after another on this thread, in slices. */
export async function tuneWatched(design: Design, options: TuneOptions): Promise<Tuned> {
  const { seed, starts, signal, onProgress } = options;
  const solver = knownSolver(options.solver);
  requireWhole('seed', seed, 0, 2 ** 32 - 1);
  requireWhole('starts', starts, 1, MAX_STARTS);
  signal?.throwIfAborted();

  const results: Progress[] = [];
  const finish = async (aborted: boolean) => {
    const { design: tuned, report, message } = await concludeWith(solver, design, results);
    return { design: tuned, report, message, aborted };
  };
  for (let batch; (batch = nextStarts(results, starts)).length > 0;) {
    for (const start of batch) {
      const run = await begin(design, { seed, solver, ...start });
      do {
        advance(run, SLICE);
        results[start.start] = run.progress(true);
        const { design: best, hard, soft } = bestOf(results);
        const iterations = results.reduce((sum, { iteration }) => sum + iteration, 0);
        onProgress?.({ design: best, iterations, hard, soft });
        await new Promise((resolve) => setTimeout(resolve));
        if (signal?.aborted) return finish(true);
      } while (!run.done);
    }
  }
  return finish(false);
}
